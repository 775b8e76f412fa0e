//! Writing an ISO 20022 document.

use std::fmt::Display;
use std::io::Write;

use super::escape;

/// Appends elements to a buffer. A path such as `Id/LEI` stands for elements inside each other.
#[derive(Debug)]
pub(crate) struct Xml<'a>(pub(crate) &'a mut Vec<u8>);

impl Xml<'_> {
    /// Begins a document of a message, such as `sese.023.001.11`. Close `Document` to end it.
    pub(crate) fn begin(&mut self, message: &str) {
        let _ = write!(
            self.0,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Document xmlns=\"urn:iso:std:iso:20022:tech:xsd:{message}\">"
        );
    }

    #[inline]
    pub(crate) fn open(&mut self, path: &str) {
        path.split('/').for_each(|name| self.raw(&["<", name, ">"]));
    }

    #[inline]
    pub(crate) fn close(&mut self, path: &str) {
        path.rsplit('/').for_each(|name| self.raw(&["</", name, ">"]));
    }

    /// Elements around whatever `content` writes.
    #[inline]
    pub(crate) fn within(&mut self, path: &str, content: impl FnOnce(&mut Self)) {
        self.open(path);
        content(self);
        self.close(path);
    }

    /// Elements around text.
    #[inline]
    pub(crate) fn text(&mut self, path: &str, text: impl Display) {
        self.within(path, |xml| xml.escaped(text));
    }

    /// An amount, whose innermost element has the attribute `Ccy`.
    pub(crate) fn amount(&mut self, path: &str, currency: impl Display, amount: impl Display) {
        self.open(path);
        self.0.pop();
        self.raw(&[" Ccy=\""]);
        self.escaped(currency);
        self.raw(&["\">"]);
        self.escaped(amount);
        self.close(path);
    }

    /// Markup that the program itself has written.
    #[inline]
    pub(crate) fn raw(&mut self, parts: &[&str]) {
        parts.iter().for_each(|part| self.0.extend_from_slice(part.as_bytes()));
    }

    fn escaped(&mut self, text: impl Display) {
        let start = self.0.len();
        let _ = write!(self.0, "{text}");
        if !self.0[start..].iter().all(|byte| byte.is_ascii_alphanumeric() || b".-:".contains(byte)) {
            let text = self.0.split_off(start);
            escape(&String::from_utf8_lossy(&text), self.0);
        }
    }
}
