//! TLS over any other transport.

use std::fmt;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::BorrowedFd;
use std::sync::Arc;
use std::task::Waker;

use rustls::pki_types::pem::{self, PemObject};
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::{ServerConfig, ServerConnection};

use super::{Activity, SocketId, Transport};
use crate::connections::Connections;

/// A server's certificate and key. Its `Debug` form shows neither.
#[derive(Clone)]
pub struct Identity(Arc<ServerConfig>);

/// Why a certificate and a key cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadIdentity {
    /// The fault is the certificate's.
    #[error("{0}")]
    Certificate(String),
    /// The fault is the key's.
    #[error("{0}")]
    Key(String),
}

impl Identity {
    /// Reads a chain of certificates, the server's first, and its private key. It serves TLS 1.2 and 1.3.
    pub fn from_pem(certificates: &[u8], key: &[u8]) -> Result<Self, BadIdentity> {
        let chain = match CertificateDer::pem_slice_iter(certificates).collect::<Result<Vec<_>, _>>() {
            Ok(chain) if chain.is_empty() => Err("it holds no certificate in PEM form".into()),
            chain => chain.map_err(|cause| format!("it is not PEM: {cause}")),
        };
        let chain = chain.map_err(BadIdentity::Certificate)?;
        // The parser's own words could quote the key.
        let key = PrivateKeyDer::from_pem_slice(key).map_err(|cause| match cause {
            pem::Error::NoItemsFound => {
                BadIdentity::Key("it holds no unencrypted private key in PEM form".into())
            }
            _ => BadIdentity::Key("it is not PEM".into()),
        })?;
        #[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds in seconds")]
        let builder = ServerConfig::builder_with_provider(rustls::crypto::ring::default_provider().into());
        let builder = builder.with_safe_default_protocol_versions().expect("the provider has them");
        match builder.with_no_client_auth().with_single_cert(chain, key) {
            Ok(config) => Ok(Self(config.into())),
            Err(rustls::Error::InconsistentKeys(_)) => {
                Err(BadIdentity::Key("it is not the key of the first certificate".into()))
            }
            Err(rustls::Error::InvalidCertificate(cause)) => {
                Err(BadIdentity::Certificate(format!("its first certificate cannot be used: {cause}")))
            }
            Err(cause) => Err(BadIdentity::Key(cause.to_string())),
        }
    }

    /// For a server that does its own I/O.
    pub fn server_config(&self) -> Arc<ServerConfig> {
        Arc::clone(&self.0)
    }

    /// `transport`, with every connection under TLS.
    pub fn protect(&self, transport: Box<dyn Transport>) -> Box<dyn Transport> {
        Box::new(Tls { identity: self.clone(), inner: transport, links: Connections::default() })
    }
}

impl fmt::Debug for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Identity")
    }
}

#[derive(Debug)]
struct Tls {
    identity: Identity,
    inner: Box<dyn Transport>,
    links: Connections<Link>,
}

#[derive(Debug)]
struct Link {
    tls: ServerConnection,
    /// Whether the outgoing half is to end once the last record has gone.
    finishing: bool,
}

/// One socket of the transport below.
struct Wire<'a>(&'a mut dyn Transport, SocketId);

impl Read for Wire<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(self.1, buffer)
    }
}

impl Write for Wire<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(self.1, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Link {
    /// Sends the records that wait.
    fn send(&mut self, wire: &mut Wire<'_>) -> io::Result<()> {
        while self.tls.wants_write() {
            self.tls.write_tls(wire)?;
        }
        if std::mem::take(&mut self.finishing) {
            wire.0.finish(wire.1);
        }
        Ok(())
    }

    /// Sends what the caller does not know of. A full socket reports again, and a broken one at its next use.
    fn send_own(&mut self, wire: &mut Wire<'_>) {
        if self.tls.wants_write() || self.finishing {
            let _ = self.send(wire);
            wire.0.flush();
        }
    }
}

impl Tls {
    fn link(&mut self, socket: SocketId) -> io::Result<(&mut Link, Wire<'_>)> {
        Ok((self.links.get(socket).ok_or(ErrorKind::NotConnected)?, Wire(&mut *self.inner, socket)))
    }
}

impl Transport for Tls {
    fn name(&self) -> &'static str {
        self.inner.name()
    }

    fn poll(&mut self, now_ns: u64, activity: &mut Vec<Activity>) {
        let first = activity.len();
        self.inner.poll(now_ns, activity);
        for seen in &activity[first..] {
            match *seen {
                // Without a link, its first read fails.
                Activity::Opened(socket, _) => {
                    if let Ok(tls) = ServerConnection::new(Arc::clone(&self.identity.0)) {
                        self.links.insert(socket, Link { tls, finishing: false });
                    }
                }
                Activity::Writable(socket) => {
                    if let Ok((link, mut wire)) = self.link(socket) {
                        link.send_own(&mut wire);
                    }
                }
                _ => {}
            }
        }
    }

    /// It reads the socket once, and gives `Interrupted` if that brought no whole record of data.
    fn read(&mut self, socket: SocketId, buffer: &mut [u8]) -> io::Result<usize> {
        let (link, mut wire) = self.link(socket)?;
        let plain = |tls: &mut ServerConnection, buffer: &mut [u8]| match tls.reader().read(buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => None,
            // Messages say where they end, so a close without notice can cut none short unseen.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Some(Ok(0)),
            result => Some(result),
        };
        if let Some(result) = plain(&mut link.tls, buffer) {
            return result;
        }
        link.tls.read_tls(&mut wire)?;
        let processed = link.tls.process_new_packets();
        link.send_own(&mut wire);
        processed.map_err(|cause| io::Error::new(ErrorKind::InvalidData, format!("TLS: {cause}")))?;
        plain(&mut link.tls, buffer).unwrap_or_else(|| Err(ErrorKind::Interrupted.into()))
    }

    fn write(&mut self, socket: SocketId, bytes: &[u8]) -> io::Result<usize> {
        let (link, mut wire) = self.link(socket)?;
        link.send(&mut wire)?;
        let len = link.tls.writer().write(bytes)?;
        match link.send(&mut wire) {
            Err(error) if error.kind() != ErrorKind::WouldBlock => Err(error),
            _ => Ok(len),
        }
    }

    fn flush(&mut self) {
        self.inner.flush();
    }

    fn finish(&mut self, socket: SocketId) {
        if let Ok((link, mut wire)) = self.link(socket) {
            link.tls.send_close_notify();
            link.finishing = true;
            link.send_own(&mut wire);
        }
    }

    fn close(&mut self, socket: SocketId) {
        if self.links.get(socket).is_some() {
            self.links.remove(socket);
        }
        self.inner.close(socket);
    }

    fn prepare_to_sleep(&mut self) -> u64 {
        self.inner.prepare_to_sleep()
    }

    fn wake_fd(&self) -> Option<BorrowedFd<'_>> {
        self.inner.wake_fd()
    }

    fn waker(&self) -> Waker {
        self.inner.waker()
    }
}
