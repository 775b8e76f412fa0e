//! The gateway's side of a connection, which behaves as a non-blocking socket.

use std::io::{self, ErrorKind};

use cedola_gateway::transport::SocketId;
use smoltcp::socket::tcp::RecvError;

use super::Tcp;
use super::connection::{Connection, Phase};
use crate::transmitter::Transmitter;

/// How long a closed connection has to deliver its last bytes, before it is reset.
const LINGER_NS: u64 = 2_000_000_000;

impl Tcp {
    #[inline]
    fn open(&mut self, socket: SocketId) -> &mut Connection {
        self.slots[socket.0].as_mut().expect("a socket is not used after it is closed")
    }

    #[inline]
    pub(crate) fn read(&mut self, socket: SocketId, buffer: &mut [u8]) -> io::Result<usize> {
        match self.open(socket).socket_mut().recv_slice(buffer) {
            Ok(0) => Err(ErrorKind::WouldBlock.into()),
            Ok(len) => {
                // The window may have opened.
                self.agenda.make_ready(socket.0);
                Ok(len)
            }
            Err(RecvError::Finished) => Ok(0),
            Err(RecvError::InvalidState) => Err(ErrorKind::ConnectionReset.into()),
        }
    }

    /// Queues the first segment at once. So of several members, each gets its first before any gets a second.
    #[inline]
    pub(crate) fn write(
        &mut self,
        socket: SocketId,
        bytes: &[u8],
        out: &mut Transmitter,
    ) -> io::Result<usize> {
        let (clock, connection) = (self.clock, self.open(socket));
        let len = connection.socket_mut().send_slice(bytes).map_err(|_| ErrorKind::BrokenPipe)?;
        if len == 0 && !bytes.is_empty() {
            connection.writer_waits = true;
            return Err(ErrorKind::WouldBlock.into());
        }
        if out.has_room() {
            connection.send_one(clock, out);
        }
        self.agenda.make_ready(socket.0);
        Ok(len)
    }

    pub(crate) fn finish(&mut self, socket: SocketId) {
        self.open(socket).socket_mut().close();
        self.agenda.make_ready(socket.0);
    }

    pub(crate) fn close(&mut self, socket: SocketId) {
        self.finish(socket);
        self.open(socket).phase = Phase::Lingering { until_ns: self.clock.now_ns + LINGER_NS };
    }
}
