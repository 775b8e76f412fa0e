//! The schema as a Markdown page.

use std::fmt::{self, Write};

use super::layout::block_len;
use super::{Column, Encoding, MessageInfo, SCHEMA_ID, SCHEMA_VERSION, messages, types};

/// The reference page of every message and type.
pub fn reference_page() -> String {
    let mut out = String::new();
    write_page(&mut out).expect("a string takes any text");
    out
}

fn write_page(out: &mut String) -> fmt::Result {
    writeln!(
        out,
        "# Messages\n\n\
         Schema {SCHEMA_ID}, version {SCHEMA_VERSION}. `cedola schema --markdown` writes this page from the \
         definitions in `protocol/src`.\n\n\
         Offsets count from the end of the 8-byte header. A type marked `?` may be null: the least signed \
         number, the greatest unsigned one, or empty text. JSON leaves a null field out, and nests `bid_price` \
         as `\"bid\":{{\"price\":…}}`; likewise `ask`, `today` and `previous`. \
         [The protocol page](protocol.md) says how messages travel.\n\n\
         | Id | Name | JSON | Route |\n|---|---|---|---|"
    )?;
    for info in messages() {
        let (id, name, route) = (info.id, info.type_name, info.route.describe());
        writeln!(out, "| {id} | [{name}](#{}) | `{}` | {route} |", name.to_lowercase(), info.name)?;
    }
    for info in messages() {
        write_message(info, out)?;
    }
    writeln!(out, "\n## Types\n\n| Type | Stored as | Meaning |\n|---|---|---|")?;
    for (kind, _) in types() {
        let length =
            if let Encoding::Text(length) = kind.encoding { format!("[{length}]") } else { "".into() };
        writeln!(out, "| {} | `{}{length}` | {} |", kind.name, kind.encoding.primitive(), kind.doc.trim())?;
    }
    for (kind, _) in types() {
        let Encoding::Words(_, words) = kind.encoding else { continue };
        writeln!(out, "\n### {}\n\n| Value | Name | Meaning |\n|---|---|---|", kind.name)?;
        for word in words {
            writeln!(out, "| {} | `{}` | {} |", word.number, word.name, word.doc.trim())?;
        }
    }
    Ok(())
}

fn write_message(info: &MessageInfo, out: &mut String) -> fmt::Result {
    let layout = (info.layout)();
    writeln!(out, "\n## {}\n\n{}", info.type_name, info.doc.trim())?;
    write_columns(&layout.columns, out)?;
    for group in &layout.groups {
        let bytes = block_len(&group.columns);
        writeln!(out, "\nGroup `{}`, with entries of length {bytes}. {}", group.name, group.doc.trim())?;
        write_columns(&group.columns, out)?;
    }
    Ok(())
}

fn write_columns(columns: &[Column], out: &mut String) -> fmt::Result {
    if !columns.is_empty() {
        writeln!(out, "\n| Offset | Field | Type | Meaning |\n|---|---|---|---|")?;
    }
    for (index, column) in columns.iter().enumerate() {
        let (offset, mark) = (block_len(&columns[..index]), if column.optional { "?" } else { "" });
        let since = if column.since == 0 { "".into() } else { format!(" Since version {}.", column.since) };
        writeln!(
            out,
            "| {offset} | `{}` | {}{mark} | {}{since} |",
            column.name, column.kind.name, column.doc
        )?;
    }
    Ok(())
}
