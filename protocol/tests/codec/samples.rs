//! Messages made from the XML schema alone, so that each new one is tested with no change here, and
//! the codec is held against what is published rather than against itself.

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::record::Stamp;
use cedola_protocol::state::Saved;
use cedola_protocol::{DecodeError, JsonError, JsonObject, JsonWriter, Message, Timestamp, schema};
use fastrand::Rng;
use roxmltree::{Document, Node};

/// How a sample differs from one with every field set.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shape {
    /// Optional numbers are null, and groups are empty.
    pub(crate) is_bare: bool,
    /// Bytes that a later version has added to each block and each group entry.
    pub(crate) added_bytes: usize,
}

pub(crate) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> &'a str {
    node.attribute(name).unwrap_or_else(|| panic!("{node:?} has no `{name}`"))
}

pub(crate) fn children<'a, 'x>(node: Node<'a, 'x>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.tag_name().name() == tag)
}

/// The name and one binary form of every message. The same seed gives the same values.
pub(crate) fn samples(seed: u64, shape: Shape) -> Vec<(String, Vec<u8>)> {
    let xml = schema::xml();
    let document = Document::parse(&xml).unwrap();
    let root = document.root_element();
    let types = children(root, "types").next().unwrap();
    let number = |node, name| attribute(node, name).parse::<u16>().unwrap();
    let mut rng = Rng::with_seed(seed);
    let sample = |message| {
        let added = shape.added_bytes as u16;
        let version = number(root, "version") + u16::from(added > 0);
        let header =
            [number(message, "blockLength") + added, number(message, "id"), number(root, "id"), version];
        let mut bytes: Vec<_> = header.into_iter().flat_map(u16::to_le_bytes).collect();
        write_block(message, types, shape, &mut rng, &mut bytes);
        for group in children(message, "group") {
            let is_text = children(group, "field").any(|field| attribute(field, "name") == "byte");
            let (shape, added) =
                if is_text { (Shape { added_bytes: 0, ..shape }, 0) } else { (shape, added) };
            let count = if shape.is_bare { 0 } else { rng.u16(1..=5) };
            bytes
                .extend([number(group, "blockLength") + added, count].into_iter().flat_map(u16::to_le_bytes));
            (0..count).for_each(|_| write_block(group, types, shape, &mut rng, &mut bytes));
        }
        (attribute(message, "name").to_owned(), bytes)
    };
    children(root, "message").map(sample).collect()
}

fn write_block(block: Node, types: Node, shape: Shape, rng: &mut Rng, out: &mut Vec<u8>) {
    let start = out.len();
    for field in children(block, "field") {
        let kind = types.children().find(|kind| kind.attribute("name") == field.attribute("type")).unwrap();
        let primitive = kind.attribute("encodingType").unwrap_or_else(|| attribute(kind, "primitiveType"));
        if primitive == "char" {
            let length = attribute(kind, "length").parse().unwrap();
            let used = rng.usize(1..=length);
            out.extend((0..length).map(|at| if at < used { rng.u8(b'!'..=b'~') } else { 0 }));
            continue;
        }
        let bits: usize = primitive.trim_start_matches(char::is_alphabetic).parse().unwrap();
        let words: Vec<_> = children(kind, "validValue").collect();
        let value: i128 =
            match (kind.attribute("nullValue"), attribute(kind, "name").trim_start_matches("Optional")) {
                (Some(null), _) if shape.is_bare => null.parse().unwrap(),
                _ if !words.is_empty() => rng.choice(words).unwrap().text().unwrap().parse().unwrap(),
                (_, "Date") => rng.i128(1..=9_999) * 10_000 + rng.i128(1..=12) * 100 + rng.i128(1..=28),
                (_, "Timestamp") => rng.i64(0..=Timestamp::MAX.0).into(),
                _ if attribute(field, "name") == "byte" => rng.i128(1..128),
                _ if primitive == "int64" => rng.i64(i64::MIN + 1..).into(),
                _ => rng.i128(0..(1 << bits) - 1),
            };
        out.extend_from_slice(&value.to_le_bytes()[..bits / 8]);
    }
    assert_eq!((out.len() - start).to_string(), attribute(block, "blockLength"), "{block:?}");
    out.resize(out.len() + shape.added_bytes, 0xee);
}

/// A message of any kind.
#[derive(Debug, PartialEq)]
pub(crate) enum Any<'a> {
    Command(Box<Command<'a>>),
    Event(Box<Event<'a>>),
    Saved(Box<Saved<'a>>),
    Stamp(Stamp),
}

impl<'a> Any<'a> {
    pub(crate) fn decode(bytes: &'a [u8]) -> Result<Self, DecodeError> {
        if Command::identify(bytes).is_ok() {
            Command::decode(bytes).map(Box::new).map(Self::Command)
        } else if Event::identify(bytes).is_ok() {
            Event::decode(bytes).map(Box::new).map(Self::Event)
        } else if Saved::identify(bytes).is_ok() {
            Saved::decode(bytes).map(Box::new).map(Self::Saved)
        } else {
            Stamp::decode(bytes).map(Self::Stamp)
        }
    }

    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        match self {
            Self::Command(command) => command.encode(&mut bytes),
            Self::Event(event) => event.encode(&mut bytes),
            Self::Saved(saved) => saved.encode(&mut bytes),
            Self::Stamp(stamp) => stamp.encode(&mut bytes),
        }
        bytes
    }

    pub(crate) fn to_json(&self) -> String {
        let mut json = String::new();
        JsonWriter::write_object(&mut json, |out| match self {
            Self::Command(command) => command.write_json(out),
            Self::Event(event) => event.write_json(out),
            Self::Saved(saved) => saved.write_json(out),
            Self::Stamp(stamp) => stamp.write_json(out),
        });
        json
    }
}

pub(crate) fn json_to_bytes(json: &str) -> Result<Vec<u8>, JsonError> {
    let mut object = JsonObject::parse(json)?;
    let bytes = if let Some(name) = object.take_text("op")? {
        Command::json_to_bytes(&name, &mut object)?
    } else if let Some(name) = object.take_text("event")? {
        Event::json_to_bytes(&name, &mut object)?
    } else if let Some(name) = object.take_text("saved")? {
        Saved::json_to_bytes(&name, &mut object)?
    } else {
        Stamp::json_to_bytes(&mut object)?
    };
    object.finish().map(|()| bytes)
}

/// Full and bare samples of every message, from several seeds.
pub(crate) fn variety(seeds: u64) -> Vec<(String, Vec<u8>)> {
    (0..seeds).flat_map(|seed| samples(seed, Shape { is_bare: seed % 4 == 3, added_bytes: 0 })).collect()
}
