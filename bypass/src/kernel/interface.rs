//! Finding the card that has an address, and asking about it.

use std::ffi::CStr;
use std::io;
use std::net::Ipv4Addr;
use std::os::fd::{AsRawFd, OwnedFd};

use rustix::io::Errno;
use rustix::net::{AddressFamily, SocketFlags, SocketType, netdevice, socket_with};

use super::checked;
use crate::Error;
use crate::frame::Mac;

// From linux/ethtool.h: each command, and the words of its answer.
const DRIVER_INFO: (u32, usize) = (0x03, 49);
const CHANNELS: (u32, usize) = (0x3c, 9);

#[derive(Debug)]
pub(crate) struct Interface {
    /// Questions go through it, so they reach its network namespace from any thread.
    socket: OwnedFd,
    pub(crate) index: u32,
    pub(crate) name: String,
}

/// What may change while the venue runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub(crate) mac: Mac,
    pub(crate) mtu: u32,
    pub(crate) queues: u32,
    pub(crate) is_up: bool,
}

impl Interface {
    pub(crate) fn with_address(address: Ipv4Addr) -> Result<(Self, Facts), Error> {
        let name = name_with(address).map_err(Error::io("list the interfaces"))?;
        let name = name.ok_or(Error::NoInterface(address))?;
        let failed = format!("ask about {name}");
        let socket = socket_with(AddressFamily::INET, SocketType::DGRAM, SocketFlags::CLOEXEC, None);
        let socket = socket.map_err(Error::io(&failed))?;
        let index = netdevice::name_to_index(&socket, &name).map_err(Error::io(&failed))?;
        let interface = Self { socket, index, name };
        match interface.facts() {
            Ok(facts) => Ok((interface, facts)),
            Err(Errno::AFNOSUPPORT) => Err(Error::NoInterface(address)),
            Err(cause) => Err(Error::io(failed)(cause)),
        }
    }

    pub(crate) fn facts(&self) -> Result<Facts, Errno> {
        // SAFETY: each of these commands takes no address, and fills the field that is then read.
        let (hardware, mtu, flags) = unsafe {
            (
                self.ask(libc::SIOCGIFHWADDR, None)?.ifr_ifru.ifru_hwaddr,
                self.ask(libc::SIOCGIFMTU, None)?.ifr_ifru.ifru_mtu,
                self.ask(libc::SIOCGIFFLAGS, None)?.ifr_ifru.ifru_flags,
            )
        };
        if hardware.sa_family != libc::ARPHRD_ETHER {
            return Err(Errno::AFNOSUPPORT);
        }
        let queues = match self.ethtool(CHANNELS)?[..] {
            [.., receiving, _, _, combined] => (receiving + combined).max(1),
            _ => 1,
        };
        let mac = std::array::from_fn(|index| hardware.sa_data[index] as u8);
        Ok(Facts { mac, mtu: mtu as u32, queues, is_up: i32::from(flags) & libc::IFF_RUNNING != 0 })
    }

    pub(crate) fn is_veth(&self) -> bool {
        let info = self.ethtool(DRIVER_INFO).unwrap_or_default();
        info.into_iter().skip(1).flat_map(u32::to_ne_bytes).take(5).eq(*b"veth\0")
    }

    /// The answer is empty if the driver lacks the command.
    fn ethtool(&self, (command, words): (u32, usize)) -> Result<Vec<u32>, Errno> {
        let mut answer = vec![0; words];
        answer[0] = command;
        // SAFETY: `answer` has all the words that the command writes.
        match unsafe { self.ask(libc::SIOCETHTOOL, Some(&mut answer)) } {
            Ok(_) => Ok(answer),
            Err(Errno::OPNOTSUPP) => Ok(Vec::new()),
            Err(cause) => Err(cause),
        }
    }

    /// # Safety
    /// The command must take an `ifreq`, and write only to that and within `data`.
    unsafe fn ask(&self, command: libc::c_ulong, data: Option<&mut [u32]>) -> Result<libc::ifreq, Errno> {
        let name = netdevice::index_to_name(&self.socket, self.index)?;
        // SAFETY: it holds only integers and pointers, for which zero is valid.
        let mut request: libc::ifreq = unsafe { std::mem::zeroed() };
        request.ifr_name.iter_mut().zip(name.bytes()).for_each(|(slot, byte)| *slot = byte as libc::c_char);
        request.ifr_ifru.ifru_data = data.map_or(std::ptr::null_mut(), |data| data.as_mut_ptr().cast());
        // SAFETY: the caller vouches for the command.
        checked(unsafe { libc::ioctl(self.socket.as_raw_fd(), command as _, &raw mut request) })?;
        Ok(request)
    }
}

fn name_with(address: Ipv4Addr) -> io::Result<Option<String>> {
    let (mut first, mut found) = (std::ptr::null_mut(), None);
    // SAFETY: the list is read only until it is freed. Each entry has a C string for a name, and either no
    // address or one of the type that its family names.
    unsafe {
        checked(libc::getifaddrs(&raw mut first))?;
        for entry in std::iter::successors(first.as_ref(), |entry| entry.ifa_next.as_ref()) {
            if entry.ifa_addr.as_ref().is_some_and(|own| i32::from(own.sa_family) == libc::AF_INET)
                && (*entry.ifa_addr.cast::<libc::sockaddr_in>()).sin_addr.s_addr.to_ne_bytes()
                    == address.octets()
            {
                // A further address may have a label such as `eth0:1`.
                found = CStr::from_ptr(entry.ifa_name).to_string_lossy().split(':').next().map(String::from);
            }
        }
        libc::freeifaddrs(first);
    }
    Ok(found)
}
