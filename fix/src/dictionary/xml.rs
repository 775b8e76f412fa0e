//! The dictionary in the format that QuickFIX and its ports read.

use std::fmt::{self, Write};

use super::{Dictionary, Part, is_admin};

impl Dictionary {
    /// The dictionary as QuickFIX's XML.
    pub fn to_xml(&self) -> String {
        let mut out = String::new();
        self.write_xml(&mut out).expect("a string takes any text");
        out
    }

    fn write_xml(&self, out: &mut String) -> fmt::Result {
        writeln!(
            out,
            "<!-- Cedola's FIX 4.4 dictionary. Generated from fix/src/dictionary: do not edit. -->"
        )?;
        writeln!(out, r#"<fix type="FIX" major="4" minor="4" servicepack="0">"#)?;
        self.element(out, 1, "header", "", &self.header)?;
        writeln!(out, " <messages>")?;
        for message in &self.messages {
            let category = if is_admin(message.code) { "admin" } else { "app" };
            let attributes =
                format!(r#" name="{}" msgtype="{}" msgcat="{category}""#, message.name, message.code);
            self.element(out, 2, "message", &attributes, &message.parts)?;
        }
        writeln!(out, " </messages>")?;
        self.element(out, 1, "trailer", "", &self.trailer)?;
        writeln!(out, " <components>")?;
        for (name, parts) in &self.components {
            self.element(out, 2, "component", &format!(r#" name="{name}""#), parts)?;
        }
        writeln!(out, " </components>\n <fields>")?;
        let mut fields: Vec<_> = self.fields.iter().collect();
        fields.sort_by_key(|&(tag, _)| tag);
        for (tag, field) in fields {
            write!(out, r#"  <field number="{tag}" name="{}" type="{}""#, field.name, field.kind.xml_name())?;
            if field.codes.is_empty() {
                writeln!(out, "/>")?;
            } else {
                writeln!(out, ">")?;
                field.codes.iter().try_for_each(|code| writeln!(out, r#"   <value enum="{code}"/>"#))?;
                writeln!(out, "  </field>")?;
            }
        }
        writeln!(out, " </fields>\n</fix>")
    }

    fn element(
        &self,
        out: &mut String,
        depth: usize,
        kind: &str,
        attributes: &str,
        parts: &[Part],
    ) -> fmt::Result {
        let named = |name: &str, required| {
            format!(r#" name="{name}" required="{}""#, if required { 'Y' } else { 'N' })
        };
        writeln!(out, "{:depth$}<{kind}{attributes}>", "")?;
        for part in parts {
            match part {
                Part::Field { tag, required } => {
                    writeln!(out, "{:depth$} <field{}/>", "", named(self.fields[tag].name, *required))?;
                }
                Part::Component(name) => writeln!(out, "{:depth$} <component{}/>", "", named(name, false))?,
                Part::Group { counter, required, parts } => {
                    self.element(
                        out,
                        depth + 1,
                        "group",
                        &named(self.fields[counter].name, *required),
                        parts,
                    )?;
                }
            }
        }
        writeln!(out, "{:depth$}</{kind}>", "")
    }
}
