//! A socket that never blocks, with the bytes that have come from it.

use std::io::{self, ErrorKind, Read, Write};
use std::net::TcpStream;

#[derive(Debug)]
pub(super) struct Pipe {
    socket: TcpStream,
    buffer: Box<[u8]>,
    input: Vec<u8>,
    consumed: usize,
}

impl Pipe {
    pub(super) fn new(socket: TcpStream) -> io::Result<Self> {
        socket.set_nodelay(true)?;
        socket.set_nonblocking(true)?;
        Ok(Self { socket, buffer: vec![0; 64 << 10].into(), input: Vec::new(), consumed: 0 })
    }

    pub(super) fn unread(&self) -> &[u8] {
        &self.input[self.consumed..]
    }

    pub(super) fn consume(&mut self, len: usize) {
        self.consumed += len;
    }

    /// Says whether any bytes came. The end of the input is an error.
    pub(super) fn read(&mut self) -> io::Result<bool> {
        let Some(len) = unless_idle(self.socket.read(&mut self.buffer))? else { return Ok(false) };
        self.input.drain(..std::mem::take(&mut self.consumed));
        self.input.extend_from_slice(&self.buffer[..len]);
        if len == 0 { Err(ErrorKind::UnexpectedEof.into()) } else { Ok(true) }
    }

    /// Reads while the socket is full, since the other end may be waiting for that.
    pub(super) fn write(&mut self, mut bytes: &[u8]) -> io::Result<()> {
        while !bytes.is_empty() {
            match unless_idle(self.socket.write(bytes))? {
                Some(len) => bytes = &bytes[len..],
                None => _ = self.read()?,
            }
        }
        Ok(())
    }
}

pub(super) fn unless_idle(result: io::Result<usize>) -> io::Result<Option<usize>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => Ok(None),
        result => result.map(Some),
    }
}
