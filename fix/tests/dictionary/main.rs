//! The published dictionary, and what the parser makes of good and bad messages.

mod framing;
mod published;
mod validation;
mod writing;

/// A message around `fields`, in which `|` stands for the delimiter. Length and checksum are worked out here.
fn sealed(fields: &str) -> Vec<u8> {
    let text = format!("8=FIX.4.4|9={}|{fields}", fields.len()).replace('|', "\x01");
    format!("{text}10={:03}\x01", text.bytes().map(u32::from).sum::<u32>() % 256).into()
}

/// A message of this type with a sound header.
fn message(msg_type: &str, fields: &str) -> Vec<u8> {
    sealed(&format!("35={msg_type}|34=2|49=BICL1|52=20270301-08:00:00|56=CEDOLA|{fields}"))
}
