//! Loading the program and attaching it, through bpf(2). The numbers and layouts are those of linux/bpf.h.

use std::os::fd::{AsFd, AsRawFd, BorrowedFd, FromRawFd, OwnedFd};

use rustix::io::Errno;

use super::{Steering, checked};
use crate::Error;

const MAP_CREATE: i32 = 0;
const MAP_UPDATE: i32 = 2;
const PROGRAM_LOAD: i32 = 5;
const LINK_CREATE: i32 = 28;
const SOCKET_MAP_TYPE: u32 = 17;
const XDP_PROGRAM_TYPE: u32 = 6;
const XDP_ATTACH_TYPE: u32 = 37;
const IN_GENERIC_MODE: u32 = 2;
const IN_DRIVER: u32 = 4;

#[repr(C)]
struct MapCreate {
    kind: u32,
    key_bytes: u32,
    value_bytes: u32,
    entries: u32,
}

#[repr(C)]
struct MapUpdate {
    map: u32,
    padding: u32,
    key: u64,
    value: u64,
    flags: u64,
}

#[repr(C)]
struct ProgramLoad {
    kind: u32,
    count: u32,
    instructions: u64,
    licence: u64,
    /// The verifier's log, the kernel's version and the flags.
    unused: [u32; 6],
    name: [u8; 16],
    offload_to: u32,
    attach_type: u32,
}

#[repr(C)]
struct LinkCreate {
    program: u32,
    interface: u32,
    attach_type: u32,
    flags: u32,
}

/// # Safety
/// `request` must have the layout that `command` reads, and each address in it must be of live data of the
/// size that the command reads there.
unsafe fn bpf<T>(command: i32, request: &T) -> Result<i64, Errno> {
    // SAFETY: the caller vouches for the request, and none of these commands writes to one so short.
    checked(unsafe { libc::syscall(libc::SYS_bpf, command, std::ptr::from_ref(request), size_of::<T>()) })
}

/// # Safety
/// As for [`bpf`], and the command must return a descriptor.
unsafe fn create<T>(command: i32, request: &T) -> Result<OwnedFd, Errno> {
    // SAFETY: the caller vouches for the request, and nothing else owns a new descriptor.
    unsafe { bpf(command, request).map(|fd| OwnedFd::from_raw_fd(fd as i32)) }
}

/// The program and its map of sockets.
#[derive(Debug)]
pub(crate) struct Redirect {
    sockets: OwnedFd,
    program: OwnedFd,
}

impl Redirect {
    pub(crate) fn load(steering: &Steering<'_>, queues: u32) -> Result<Self, Error> {
        let request = MapCreate { kind: SOCKET_MAP_TYPE, key_bytes: 4, value_bytes: 4, entries: queues };
        // SAFETY: the request holds no address.
        let sockets = unsafe { create(MAP_CREATE, &request) };
        let sockets = sockets.map_err(Error::privileged("make a map of AF_XDP sockets"))?;
        let code = steering.assemble(sockets.as_fd());
        let request = ProgramLoad {
            kind: XDP_PROGRAM_TYPE,
            count: code.len() as u32,
            instructions: code.as_ptr() as u64,
            licence: c"MIT OR Apache-2.0".as_ptr() as u64,
            unused: [0; 6],
            name: *b"cedola\0\0\0\0\0\0\0\0\0\0",
            offload_to: 0,
            attach_type: XDP_ATTACH_TYPE,
        };
        // SAFETY: `code` has `count` instructions and outlives the call, and the licence is a C string.
        let program = unsafe { create(PROGRAM_LOAD, &request) };
        Ok(Self { sockets, program: program.map_err(Error::privileged("load an XDP program"))? })
    }

    /// The program stays on the interface for just as long as the returned link is open.
    pub(crate) fn attach(&self, interface: u32, generic: bool) -> Result<OwnedFd, Errno> {
        let (program, flags) =
            (self.program.as_raw_fd() as u32, if generic { IN_GENERIC_MODE } else { IN_DRIVER });
        // SAFETY: the request holds no address.
        unsafe {
            create(LINK_CREATE, &LinkCreate { program, interface, attach_type: XDP_ATTACH_TYPE, flags })
        }
    }

    pub(crate) fn steer(&self, queue: u32, socket: BorrowedFd<'_>) -> Result<(), Error> {
        let (map, socket) = (self.sockets.as_raw_fd() as u32, socket.as_raw_fd());
        let (key, value) = (&raw const queue as u64, &raw const socket as u64);
        // SAFETY: the map's keys and values have four bytes, as `queue` and `socket` do.
        let updated = unsafe { bpf(MAP_UPDATE, &MapUpdate { map, padding: 0, key, value, flags: 0 }) };
        updated.map(drop).map_err(Error::privileged("give a queue its socket"))
    }
}
