//! Files that appear whole or not at all, in which text stays text.

mod table;
mod whole;
mod xml;

pub(crate) use table::{Cell, Table, row};
pub(crate) use whole::WholeFile;
pub(crate) use xml::Xml;

/// Makes text safe between tags and in quoted attributes, in XML and HTML. What XML cannot hold is replaced.
fn escape(text: &str, out: &mut Vec<u8>) {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte) && !b"<>&\"'".contains(&byte)) {
        return out.extend_from_slice(text.as_bytes());
    }
    let is_illegal = |it: char| (it.is_control() && !"\t\n".contains(it)) || "\u{fffe}\u{ffff}".contains(it);
    out.extend_from_slice(quick_xml::escape::escape(text.replace(is_illegal, "\u{fffd}")).as_bytes());
}

/// A name as part of a file's name: letters, digits and `-` stay, and any other byte becomes `_` and its code.
pub(crate) fn file_part(name: impl std::fmt::Display) -> String {
    let part = |byte: u8| match byte {
        b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'-' => char::from(byte).to_string(),
        _ => format!("_{byte:02X}"),
    };
    name.to_string().bytes().map(part).collect()
}
