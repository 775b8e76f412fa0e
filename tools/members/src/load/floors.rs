//! What no venue can beat: a bare TCP echo, and a bare write to the disk.

use std::fs::File;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::os::unix::fs::FileExt;

use cedola_protocol::commands::Quote;
use cedola_protocol::{Message, soup};

use super::Target;
use super::pipe::{Pipe, unless_idle};
use crate::Error;

const PAGE: [u8; 4096] = [1; 4096];
const PAGES: u64 = 256;

/// The client's end of an echo on loopback. Its requests are as long as a quote.
#[derive(Debug)]
pub struct Echo {
    pipe: Pipe,
    request: Vec<u8>,
}

/// The other end of an [`Echo`].
#[derive(Debug)]
pub struct EchoServer(TcpStream);

impl Echo {
    /// A connected pair.
    pub fn pair() -> io::Result<(Self, EchoServer)> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let (socket, server) = (TcpStream::connect(listener.local_addr()?)?, listener.accept()?.0);
        server.set_nodelay(true)?;
        server.set_nonblocking(true)?;
        let request = vec![1; soup::HEADER_LEN + Quote::default().encoded_len()];
        Ok((Self { pipe: Pipe::new(socket)?, request }, EchoServer(server)))
    }
}

impl Target for Echo {
    fn send(&mut self) -> Result<(), Error> {
        Ok(self.pipe.write(&self.request)?)
    }

    fn answered(&mut self) -> Result<bool, Error> {
        if self.pipe.unread().len() < self.request.len() {
            self.pipe.read()?;
        }
        let whole = self.pipe.unread().len() >= self.request.len();
        self.pipe.consume(if whole { self.request.len() } else { 0 });
        Ok(whole)
    }
}

impl EchoServer {
    /// Spins, sending back what it reads, until the other end is dropped.
    pub fn run(mut self, shares_core: bool) -> io::Result<()> {
        let mut buffer = vec![0; 64 << 10];
        loop {
            let mut unsent = match unless_idle(self.0.read(&mut buffer))? {
                Some(0) => return Ok(()),
                read => &buffer[..read.unwrap_or(0)],
            };
            while !unsent.is_empty() {
                unsent = &unsent[unless_idle(self.0.write(unsent))?.unwrap_or(0)..];
            }
            if shares_core {
                std::thread::yield_now();
            }
        }
    }
}

/// Each request overwrites one page of a file and waits for `fdatasync`.
#[derive(Debug)]
pub struct SyncedFile {
    file: File,
    writes: u64,
}

impl SyncedFile {
    /// Fills the file first, so that no sync has to allocate.
    pub fn new(file: File) -> io::Result<Self> {
        (0..PAGES).try_for_each(|page| file.write_all_at(&PAGE, page * PAGE.len() as u64))?;
        file.sync_all()?;
        Ok(Self { file, writes: 0 })
    }
}

impl Target for SyncedFile {
    fn send(&mut self) -> Result<(), Error> {
        self.writes += 1;
        self.file.write_all_at(&PAGE, self.writes % PAGES * PAGE.len() as u64)?;
        Ok(self.file.sync_data()?)
    }

    fn answered(&mut self) -> Result<bool, Error> {
        Ok(true)
    }
}
