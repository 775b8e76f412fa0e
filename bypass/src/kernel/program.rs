//! The redirect program, assembled for one address and its ports. RFC 9669 gives the instructions.
//!
//! It takes whole IPv4 packets for those ports, with or without options. ARP, ICMP, IPv6, frames with a VLAN tag
//! and fragments go on to the kernel.

use std::net::SocketAddrV4;
use std::os::fd::{AsRawFd, BorrowedFd};

use crate::frame::{ETHERNET_BYTES, IPV4_TYPE};

const LOAD_8: u8 = 0x71;
const LOAD_16: u8 = 0x69;
const LOAD_32: u8 = 0x61;
const LOAD_WIDE_VALUE: u8 = 0x18;
const STORE_32: u8 = 0x63;
const SET: u8 = 0xb7;
const COPY: u8 = 0xbf;
const ADD: u8 = 0x07;
const ALWAYS: u8 = 0x05;
const IF_ABOVE_REGISTER: u8 = 0x2d;
// These three compare 32 bits with a value.
const IF_EQUAL: u8 = 0x16;
const IF_UNEQUAL: u8 = 0x56;
const IF_ANY_BIT: u8 = 0x46;
const CALL: u8 = 0x85;
const EXIT: u8 = 0x95;

// From linux/bpf.h.
const VALUE_IS_MAP: u8 = 1;
const KTIME_GET_NS: i32 = 5;
const REDIRECT_MAP: i32 = 51;
const XDP_DROP: i32 = 1;
const XDP_PASS: i32 = 2;
const CONTEXT_DATA: i16 = 0;
const CONTEXT_DATA_END: i16 = 4;
const CONTEXT_QUEUE: i16 = 16;

// Registers. A call takes its arguments from 1 to 5, and keeps only those above.
const RESULT: u8 = 0;
const PORT: u8 = 2;
const END: u8 = 3;
const FIELD: u8 = 4;
const LENGTH: u8 = 5;
const CONTEXT: u8 = 6;
const FRAME: u8 = 7;

const IP: i16 = ETHERNET_BYTES as i16;

/// Which packets the program takes.
pub(crate) struct Steering<'a> {
    pub(crate) tcp: SocketAddrV4,
    /// At the same address.
    pub(crate) udp_ports: &'a [u16],
    /// Whether each frame begins with the low 32 bits of the nanosecond of its arrival. They replace part of
    /// the card's own address, because not every driver has room for metadata.
    pub(crate) stamps: bool,
}

/// The jumps that wait to learn where one place is.
type Label = Vec<usize>;

#[derive(Default)]
struct Code(Vec<[u8; 8]>);

impl Code {
    fn put(&mut self, operation: u8, target: u8, source: u8, offset: i16, value: i32) {
        let registers =
            if cfg!(target_endian = "little") { source << 4 | target } else { target << 4 | source };
        let ([o0, o1], [v0, v1, v2, v3]) = (offset.to_ne_bytes(), value.to_ne_bytes());
        self.0.push([operation, registers, o0, o1, v0, v1, v2, v3]);
    }

    fn load(&mut self, size: u8, target: u8, offset: i16) {
        self.put(size, target, FRAME, offset, 0);
    }

    fn jump(&mut self, condition: u8, register: u8, value: i32, to: &mut Label) {
        to.push(self.0.len());
        self.put(condition, register, 0, 0, value);
    }

    fn jump_if_shorter(&mut self, len: i16, to: &mut Label) {
        self.put(COPY, FIELD, FRAME, 0, 0);
        self.put(ADD, FIELD, 0, 0, len.into());
        to.push(self.0.len());
        self.put(IF_ABOVE_REGISTER, FIELD, END, 0, 0);
    }

    fn place(&mut self, label: Label) {
        for jump in label {
            let distance = (self.0.len() - jump - 1) as i16;
            self.0[jump][2..4].copy_from_slice(&distance.to_ne_bytes());
        }
    }
}

/// What a load of these bytes gives.
fn loaded(bytes: [u8; 2]) -> i32 {
    u16::from_ne_bytes(bytes).into()
}

impl Steering<'_> {
    /// `sockets` is the map from each queue to its socket.
    pub(super) fn assemble(&self, sockets: BorrowedFd<'_>) -> Vec<[u8; 8]> {
        let (mut code, mut pass, mut take) = (Code::default(), Label::new(), Label::new());
        code.put(COPY, CONTEXT, 1, 0, 0);
        code.put(LOAD_32, FRAME, CONTEXT, CONTEXT_DATA, 0);
        code.put(LOAD_32, END, CONTEXT, CONTEXT_DATA_END, 0);
        self.match_address(&mut code, &mut pass);
        find_port(&mut code, &mut pass);
        self.match_port(&mut code, &mut take);

        code.place(pass);
        code.put(SET, RESULT, 0, 0, XDP_PASS);
        code.put(EXIT, 0, 0, 0, 0);

        code.place(take);
        if self.stamps {
            code.put(CALL, 0, 0, 0, KTIME_GET_NS);
            code.put(STORE_32, FRAME, RESULT, 0, 0);
        }
        code.put(LOAD_WIDE_VALUE, 1, VALUE_IS_MAP, 0, sockets.as_raw_fd());
        code.put(0, 0, 0, 0, 0);
        code.put(LOAD_32, 2, CONTEXT, CONTEXT_QUEUE, 0);
        // For a queue that has no socket. The kernel would answer with a reset.
        code.put(SET, 3, 0, 0, XDP_DROP);
        code.put(CALL, 0, 0, 0, REDIRECT_MAP);
        code.put(EXIT, 0, 0, 0, 0);
        code.0
    }

    fn match_address(&self, code: &mut Code, pass: &mut Label) {
        code.jump_if_shorter(IP + 20, pass);
        code.load(LOAD_16, FIELD, IP - 2);
        code.jump(IF_UNEQUAL, FIELD, loaded(IPV4_TYPE), pass);
        code.load(LOAD_32, FIELD, IP + 16);
        code.jump(IF_UNEQUAL, FIELD, i32::from_ne_bytes(self.tcp.ip().octets()), pass);
        // More Fragments, and the fragment's offset.
        code.load(LOAD_16, FIELD, IP + 6);
        code.jump(IF_ANY_BIT, FIELD, loaded([0x3f, 0xff]), pass);
    }

    /// Falls through if none matches.
    fn match_port(&self, code: &mut Code, take: &mut Label) {
        code.load(LOAD_8, FIELD, IP + 9);
        for (protocol, ports) in
            [(libc::IPPROTO_TCP, &[self.tcp.port()][..]), (libc::IPPROTO_UDP, self.udp_ports)]
        {
            let mut other = Label::new();
            code.jump(IF_UNEQUAL, FIELD, protocol, &mut other);
            ports.iter().for_each(|port| code.jump(IF_EQUAL, PORT, loaded(port.to_be_bytes()), take));
            code.place(other);
        }
    }
}

/// Each length of header has its own branch, since adding a register to a pointer would take CAP_PERFMON.
fn find_port(code: &mut Code, pass: &mut Label) {
    let mut found = Label::new();
    code.load(LOAD_8, LENGTH, IP);
    for words in 5..=15 {
        let mut longer = Label::new();
        code.jump(IF_UNEQUAL, LENGTH, 0x40 | i32::from(words), &mut longer);
        code.jump_if_shorter(IP + 4 * words + 4, pass);
        code.load(LOAD_16, PORT, IP + 4 * words + 2);
        code.jump(ALWAYS, 0, 0, &mut found);
        code.place(longer);
    }
    code.jump(ALWAYS, 0, 0, pass);
    code.place(found);
}
