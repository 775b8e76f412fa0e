//! Quotes to a real venue over FIX.

use std::net::{SocketAddr, TcpStream};
use std::time::{Instant, SystemTime};

use cedola_fix::{Body, Frame, Header, MAX_MESSAGE_BYTES, Message, frame, tag};
use cedola_protocol::Timestamp;
use cedola_protocol::events::Listing;

use super::Target;
use super::pipe::Pipe;
use super::venue::nth_quote;
use crate::{Error, PATIENCE};

/// The quotes of [`Quotes`](super::Quotes) as Quote (S), answered by QuoteStatusReport (AI).
#[derive(Debug)]
pub struct FixQuotes<'a> {
    pipe: Pipe,
    user: &'a str,
    listings: &'a [Listing],
    message: Vec<u8>,
    sent: usize,
}

impl<'a> FixQuotes<'a> {
    /// Logs on with both sequence numbers at 1. `listings` are quoted in price and not empty.
    pub fn log_on(
        address: SocketAddr,
        user: &'a str,
        password: &str,
        listings: &'a [Listing],
    ) -> Result<Self, Error> {
        let pipe = Pipe::new(TcpStream::connect(address)?)?;
        let (mut quotes, mut logon) =
            (Self { pipe, user, listings, message: Vec::new(), sent: 0 }, Body::new("A"));
        logon.field(tag::EncryptMethod, 0).field(tag::HeartBtInt, 300).field(tag::ResetSeqNumFlag, true);
        quotes.write(logon.field(tag::Username, user).field(tag::Password, password))?;
        quotes.wait_for("A")?;
        // The venue takes nothing more until its matcher knows of the login, which should not be timed.
        quotes.send()?;
        quotes.wait_for("AI").map(|()| quotes)
    }

    fn write(&mut self, body: &Body) -> Result<(), Error> {
        let time = Timestamp(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos() as i64);
        self.sent += 1;
        self.message.clear();
        body.encode(
            Header { sender: self.user, target: "CEDOLA", seq: self.sent as u64, time },
            &mut self.message,
        );
        Ok(self.pipe.write(&self.message)?)
    }

    fn wait_for(&mut self, wanted: &str) -> Result<(), Error> {
        let start = Instant::now();
        while !self.take(wanted)? {
            if start.elapsed() > PATIENCE {
                return Err(Error::NoAnswer);
            }
            std::thread::yield_now();
        }
        Ok(())
    }

    /// Takes messages until one is of the `wanted` type or there are no more. A refusal is an error.
    fn take(&mut self, wanted: &str) -> Result<bool, Error> {
        loop {
            let input = self.pipe.unread();
            let unexpected = |bytes: &[u8]| Error::Fix(String::from_utf8_lossy(bytes).replace('\x01', "|"));
            let bytes = match frame(input, MAX_MESSAGE_BYTES) {
                Frame::Message(len) => &input[..len],
                Frame::Incomplete => match self.pipe.read()? {
                    true => continue,
                    false => return Ok(false),
                },
                _ => return Err(unexpected(input)),
            };
            let message = Message::parse(bytes).map_err(|_| unexpected(bytes))?;
            let is_wanted = match message.msg_type() {
                "3" | "5" | "j" => return Err(unexpected(bytes)),
                "AI" if message.fields().required(tag::QuoteStatus) != Ok(0) => {
                    return Err(unexpected(bytes));
                }
                kind => kind == wanted,
            };
            self.pipe.consume(bytes.len());
            if is_wanted {
                return Ok(true);
            }
        }
    }
}

impl Target for FixQuotes<'_> {
    fn send(&mut self) -> Result<(), Error> {
        let ((instrument, [bid, ask]), mut quote) = (nth_quote(self.listings, self.sent), Body::new("S"));
        quote
            .field(tag::QuoteID, self.sent)
            .field(tag::SecurityID, &*instrument.to_str())
            .field(tag::SecurityIDSource, '4');
        quote
            .field(tag::BidPx, format_args!("{}", bid.price))
            .field(tag::OfferPx, format_args!("{}", ask.price));
        self.write(quote.field(tag::BidSize, bid.qty.0).field(tag::OfferSize, ask.qty.0))
    }

    fn answered(&mut self) -> Result<bool, Error> {
        self.take("AI")
    }
}
