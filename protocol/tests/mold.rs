//! MoldUDP64 packets and snapshot pages.

use cedola_protocol::mold::{Header, Packer, Packet, PacketError, Page, Session, Summary};

#[test]
fn a_packet_has_these_bytes() {
    let mut packer = Packer::with_capacity(0);
    packer.start(Session::Stream(12), 258, 28);
    assert_eq!([&b"abc"[..], b"d", b""].map(|message| packer.push(message)), [true, true, false]);
    let bytes = b"0000000012\0\0\0\0\0\0\x01\x02\0\x02\0\x03abc\0\x01d";
    assert_eq!(packer.as_bytes(), bytes);

    let packet = Packet::decode(bytes).unwrap();
    assert!(packet.seqs() == (258..260) && packet.messages().eq([&b"abc"[..], b"d"]));
    assert!((0..bytes.len()).all(|len| Packet::decode(&bytes[..len]).err() == Some(PacketError::Truncated)));
}

#[test]
fn a_page_has_these_bytes() {
    let (mut packer, summary) = (Packer::with_capacity(0), Summary { stream: 1, next_seq: 9, entries: 4 });
    packer.start_page(summary, 3, 0);
    assert_eq!([7, 8].map(|seq| packer.push_entry(seq, b"ab")), [true, false], "the first always fits");
    let parts: [&[u8]; 3] = [
        b"SNAPSHOT  \0\0\0\0\0\0\0\x03\0\x02",
        b"\0\x14\0\0\0\x01\0\0\0\0\0\0\0\x09\0\0\0\0\0\0\0\x04",
        b"\0\x0a\0\0\0\0\0\0\0\x07ab",
    ];
    assert_eq!(packer.as_bytes(), parts.concat());

    let page = Page::decode(Packet::decode(packer.as_bytes()).unwrap()).unwrap();
    assert!(page.summary() == summary && page.numbers() == (3..4) && page.entries().eq([(7, &b"ab"[..])]));
}

#[test]
fn a_bad_header_is_named() {
    let last = Header::end_of_session(u32::MAX, 1);
    assert_eq!(Header::decode(&last.encode()), Ok(last));
    for (bytes, error) in [
        (b"4294967296\0\0\0\0\0\0\0\x01\0\0", PacketError::UnknownSession),
        (b"         1\0\0\0\0\0\0\0\x01\0\0", PacketError::UnknownSession),
        (b"0000000001\0\0\0\0\0\0\0\0\0\0", PacketError::SeqOutOfRange),
        (b"0000000001\xff\xff\xff\xff\xff\xff\xff\xff\0\x01", PacketError::SeqOutOfRange),
    ] {
        assert_eq!(Header::decode(bytes), Err(error));
    }
}
