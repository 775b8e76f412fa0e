//! The schema as SBE 1.0 XML.
//!
//! It keeps to what simple generators read: named types, explicit block lengths, and no composites
//! beyond the two headers.

use std::fmt::{self, Write};

use super::layout::block_len;
use super::{Column, Encoding, SCHEMA_ID, SCHEMA_VERSION, TypeInfo, messages, types};

const HEADERS: &str = r#"    <composite name="messageHeader" description="Opens every message.">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16"/>
    </composite>
    <composite name="groupSizeEncoding" description="Opens every repeating group.">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint16"/>
    </composite>
"#;

/// The schema as XML, from which any SBE tool generates a codec.
pub fn xml() -> String {
    let mut out = String::new();
    write_schema(&mut out).expect("a string takes any text");
    out
}

fn write_schema(out: &mut String) -> fmt::Result {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(
        out,
        r#"<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="cedola" id="{SCHEMA_ID}" version="{SCHEMA_VERSION}" byteOrder="littleEndian" description="The messages of the Cedola bond venue.">"#
    )?;
    write!(out, "  <types>\n{HEADERS}")?;
    for (kind, optional) in types() {
        write_type(kind, optional, out)?;
    }
    writeln!(out, "  </types>")?;
    for info in messages() {
        let layout = (info.layout)();
        let (name, id, block) = (info.type_name, info.id, block_len(&layout.columns));
        let doc = description(&format!("{} It {}.", info.doc.trim(), info.route.describe()));
        writeln!(out, r#"  <sbe:message name="{name}" id="{id}" blockLength="{block}" {doc}>"#)?;
        write_fields(&layout.columns, 0, "    ", out)?;
        // Each group has a hundred ids of its own, so that adding a field renumbers nothing.
        for (group, id) in layout.groups.iter().zip((100..).step_by(100)) {
            let (name, block, doc) = (group.name, block_len(&group.columns), description(group.doc));
            let since = since(group.since);
            writeln!(
                out,
                r#"    <group name="{name}" id="{id}" dimensionType="groupSizeEncoding" blockLength="{block}"{since} {doc}>"#
            )?;
            write_fields(&group.columns, id, "      ", out)?;
            writeln!(out, "    </group>")?;
        }
        writeln!(out, "  </sbe:message>")?;
    }
    writeln!(out, "</sbe:messageSchema>")
}

fn write_type(kind: &TypeInfo, optional: bool, out: &mut String) -> fmt::Result {
    let (name, primitive, doc) = (kind.name, kind.encoding.primitive(), description(kind.doc));
    match kind.encoding {
        // Not every library knows an enumeration's null, so the optional form lists it as a value.
        Encoding::Words(_, words) => {
            [None].into_iter().chain(optional.then(|| kind.encoding.null())).try_for_each(|null| {
                let prefix = if null.is_some() { "Optional" } else { "" };
                writeln!(out, r#"    <enum name="{prefix}{name}" encodingType="{primitive}" {doc}>"#)?;
                let values = words.iter().map(|word| (word.name, word.doc, i128::from(word.number)));
                for (name, doc, number) in values.chain(null.map(|null| ("absent", "Null.", null))) {
                    let doc = description(doc);
                    writeln!(out, r#"      <validValue name="{name}" {doc}>{number}</validValue>"#)?;
                }
                writeln!(out, "    </enum>")
            })
        }
        Encoding::Text(length) => {
            writeln!(out, r#"    <type name="{name}" primitiveType="char" length="{length}" {doc}/>"#)
        }
        Encoding::Signed64 | Encoding::Unsigned(_) => {
            writeln!(out, r#"    <type name="{name}" primitiveType="{primitive}" {doc}/>"#)?;
            let Some(null) = kind.encoding.null().filter(|_| optional) else { return Ok(()) };
            writeln!(
                out,
                r#"    <type name="Optional{name}" primitiveType="{primitive}" presence="optional" nullValue="{null}" {doc}/>"#
            )
        }
    }
}

fn write_fields(columns: &[Column], first_id: usize, indent: &str, out: &mut String) -> fmt::Result {
    for (column, id) in columns.iter().zip(first_id + 1..) {
        let has_null = column.kind.encoding.null().is_some();
        let prefix = if column.optional && has_null { "Optional" } else { "" };
        let (name, kind) = (&column.name, column.kind.name);
        let (since, doc) = (since(column.since), description(&column.doc));
        writeln!(out, r#"{indent}<field name="{name}" id="{id}" type="{prefix}{kind}"{since} {doc}/>"#)?;
    }
    Ok(())
}

fn since(version: u16) -> String {
    if version == 0 { String::new() } else { format!(r#" sinceVersion="{version}""#) }
}

fn description(doc: &str) -> String {
    let text = doc.trim().replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;").replace('`', "");
    format!(r#"description="{text}""#)
}
