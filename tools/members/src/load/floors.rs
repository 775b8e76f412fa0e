//! What no venue can beat: a bare TCP echo, and a bare write to the disk.

use std::fs::File;
use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::os::unix::fs::FileExt;
use std::time::{Duration, Instant};

use cedola_protocol::commands::{MassQuote, Quote};
use cedola_protocol::{Group, Message, QuoteEntry, soup};

use super::pipe::{Pipe, unless_idle};
use super::{QUOTES_PER_MESSAGE, Target};
use crate::{Error, PATIENCE};

const PAGE: [u8; 4096] = [1; 4096];
const PAGES: u64 = 256;
/// An echo server looks at the clock only after this many empty reads in a row.
const READS_PER_LOOK: u64 = 1 << 16;

/// The client's end of an echo.
#[derive(Debug)]
pub struct Echo {
    pipe: Pipe,
    request_len: usize,
    held: Vec<u8>,
}

/// The other end of an [`Echo`].
#[derive(Debug)]
pub struct EchoServer(TcpListener);

impl Echo {
    /// Its requests are as long as a quote.
    pub fn of_quotes(server: SocketAddr) -> io::Result<Self> {
        Self::connect(server, Quote::default().encoded_len())
    }

    /// Its requests are as long as a mass quote.
    pub fn of_mass_quotes(server: SocketAddr) -> io::Result<Self> {
        let quotes = [QuoteEntry::default(); QUOTES_PER_MESSAGE];
        Self::connect(server, MassQuote { quotes: Group::new(&quotes), ..Default::default() }.encoded_len())
    }

    fn connect(server: SocketAddr, message_len: usize) -> io::Result<Self> {
        let pipe = Pipe::new(TcpStream::connect_timeout(&server, PATIENCE)?)?;
        Ok(Self { pipe, request_len: soup::HEADER_LEN + message_len, held: Vec::new() })
    }
}

impl Target for Echo {
    fn send(&mut self) -> Result<(), Error> {
        self.held.resize(self.held.len() + self.request_len, 1);
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.pipe.write(&self.held)?;
        self.held.clear();
        Ok(())
    }

    fn answered(&mut self) -> Result<bool, Error> {
        if self.pipe.unread().len() < self.request_len {
            self.pipe.read()?;
        }
        let whole = self.pipe.unread().len() >= self.request_len;
        self.pipe.consume(if whole { self.request_len } else { 0 });
        Ok(whole)
    }
}

impl EchoServer {
    /// It will serve the first connection to `listener`.
    pub fn new(listener: TcpListener) -> io::Result<Self> {
        listener.set_nonblocking(true).map(|()| Self(listener))
    }

    fn accept(self) -> io::Result<TcpStream> {
        let start = Instant::now();
        loop {
            match self.0.accept() {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock && start.elapsed() < PATIENCE => {
                    std::thread::sleep(Duration::from_micros(100));
                }
                accepted => return accepted.map(|(socket, _)| socket),
            }
        }
    }

    /// Spins, sending back what it reads, until the other end is dropped or has long been silent.
    pub fn run(self, shares_core: bool) -> io::Result<()> {
        let (mut socket, mut buffer) = (self.accept()?, vec![0; 64 << 10]);
        socket.set_nodelay(true)?;
        socket.set_nonblocking(true)?;
        let (mut unsent, mut idle_turns, mut idle_since) = (0..0, 0, None);
        loop {
            let moved = match unsent.is_empty() {
                true => unless_idle(socket.read(&mut buffer))?.inspect(|&len| unsent = 0..len),
                false => {
                    unless_idle(socket.write(&buffer[unsent.clone()]))?.inspect(|len| unsent.start += len)
                }
            };
            match moved {
                Some(0) => return Ok(()),
                Some(_) => (idle_turns, idle_since) = (0, None),
                None => idle_turns += 1,
            }
            if idle_turns % READS_PER_LOOK == READS_PER_LOOK - 1
                && idle_since.get_or_insert_with(Instant::now).elapsed() > PATIENCE
            {
                return Err(io::ErrorKind::TimedOut.into());
            }
            if shares_core && moved.is_none() {
                std::thread::yield_now();
            }
        }
    }
}

/// Each request overwrites one page of a file and waits for `fdatasync`. Those due together share one.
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
        Ok(self.file.write_all_at(&PAGE, self.writes % PAGES * PAGE.len() as u64)?)
    }

    fn flush(&mut self) -> Result<(), Error> {
        Ok(self.file.sync_data()?)
    }

    fn answered(&mut self) -> Result<bool, Error> {
        Ok(true)
    }
}
