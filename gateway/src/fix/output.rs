//! From sessions to sockets, as far as the FIX journal allows.

use std::io::ErrorKind;

use super::connection::State;
use super::ending::Cause;
use super::{Acceptor, Application, Connection};
use crate::Ending;
use crate::transport::SocketId;

impl<A: Application> Acceptor<A> {
    /// Writes each connection's output, as far as its socket takes it.
    pub(super) fn write_all(&mut self) -> bool {
        while let Some(socket) = self.to_release.call() {
            self.desk.to_write.join(socket);
        }
        let mut worked = false;
        while let Some(socket) = self.desk.to_write.call() {
            match self.write(socket) {
                Ok(wrote) => worked |= wrote,
                Err(kind) => {
                    self.end(socket, Ending::Broken(kind));
                    self.drop_socket(socket);
                    worked = true;
                }
            }
        }
        if worked {
            self.transport.flush();
        }
        worked
    }

    #[inline]
    fn write(&mut self, socket: SocketId) -> Result<bool, ErrorKind> {
        let Some(Connection { state, gate, stalled_ns, .. }) = self.connections.get(socket) else {
            return Ok(false);
        };
        let (mark, released) = (self.desk.log.mark(), self.desk.log.released());
        let output = match state {
            State::Serving(serving) => {
                let member = &mut self.desk.members[serving.member];
                member.session.output(&member.ledger.with(&mut self.desk.log, false))
            }
            State::Closing { farewell, .. } => farewell,
            _ => return Ok(false),
        };
        let (open, mut sent) = (gate.admit(output.len(), mark, released), 0);
        while sent < open {
            match self.transport.write(socket, &output[sent..open]).map_err(|error| error.kind()) {
                Ok(len) => sent += len,
                Err(ErrorKind::Interrupted) => {}
                Err(ErrorKind::WouldBlock) => break,
                Err(kind) => return Err(kind),
            }
        }
        gate.sent(sent);
        *stalled_ns = (sent < open).then(|| stalled_ns.filter(|_| sent == 0).unwrap_or(self.now.ns));
        if gate.is_holding() {
            self.to_release.join(socket);
        }
        match state {
            State::Serving(serving) => {
                let member = &mut self.desk.members[serving.member];
                member.session.consume(sent);
                if let Some(cause) = member.session.ended().map(Cause::of_session) {
                    self.end(socket, cause);
                    return Ok(true);
                }
                // A resend goes on as there is room for it.
                if sent > 0 && member.is_due(self.now.wall) {
                    self.to_read.join(socket);
                }
            }
            State::Closing { farewell, input_ended, output_ended, .. } => {
                farewell.drain(..sent);
                if farewell.is_empty() && !std::mem::replace(output_ended, true) {
                    self.transport.finish(socket);
                    sent += 1;
                }
                if farewell.is_empty() && *input_ended {
                    self.drop_socket(socket);
                }
            }
            _ => {}
        }
        Ok(sent > 0)
    }
}
