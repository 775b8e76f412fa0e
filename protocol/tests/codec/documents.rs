//! The schema, and the committed documents that are made from it.

use std::collections::BTreeSet;
use std::path::Path;
use std::{env, fs};

use cedola_protocol::commands::Command;
use cedola_protocol::events::Event;
use cedola_protocol::schema::{self, Route};
use roxmltree::{Document, Node};

use crate::samples::{attribute, children};

#[test]
fn the_committed_documents_are_current() {
    for (path, text) in
        [("schema/cedola.xml", schema::xml()), ("../docs/messages.md", schema::reference_page())]
    {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
        if env::var_os("CEDOLA_BLESS").is_some() {
            fs::write(&path, &text).unwrap();
        }
        let is_current = fs::read_to_string(&path).is_ok_and(|committed| committed == text);
        assert!(is_current, "{} is out of date: run this test with CEDOLA_BLESS=1", path.display());
    }
}

#[test]
fn ids_and_names_are_unique() {
    let xml = schema::xml();
    let document = Document::parse(&xml).unwrap();
    for parent in document.descendants() {
        let keys: [fn(Node) -> Option<String>; 3] = [
            |node| node.attribute("name").map(Into::into),
            |node| node.attribute("id").map(Into::into),
            |node| node.text().filter(|_| node.has_tag_name("validValue")).map(Into::into),
        ];
        for key in keys {
            let mut seen = BTreeSet::new();
            for key in parent.children().filter_map(key) {
                assert!(seen.insert(key.clone()), "`{key}` is used twice in {parent:?}");
            }
        }
    }
    for family in [Command::ALL, Event::ALL] {
        assert_eq!(family.iter().map(|info| info.name).collect::<BTreeSet<_>>().len(), family.len());
    }
}

/// Gateways and the feed route messages by these fields without decoding them.
#[test]
fn messages_open_with_the_fields_that_route_them() {
    let xml = schema::xml();
    let document = Document::parse(&xml).unwrap();
    for info in Command::ALL.iter().chain(Event::ALL) {
        let is_it = |message: &Node| attribute(*message, "id") == info.id.to_string();
        let message = children(document.root_element(), "message").find(is_it).unwrap();
        let fields: Vec<_> = children(message, "field")
            .map(|field| (attribute(field, "name"), attribute(field, "type")))
            .collect();
        assert_eq!(fields.iter().map(|field| field.0).collect::<Vec<_>>(), info.field_names());

        let at = ("at", "Timestamp");
        let names_instrument = fields.iter().any(|field| field.1 == "Symbol");
        let opening = match info.route {
            Route::FromMember => vec![("request", "U64")],
            Route::FromOperator | Route::FromVenue => vec![],
            Route::ToLogin => vec![at, ("login", "User")],
            Route::ToParticipant => vec![at, ("participant", "Code")],
            Route::ToEveryone | Route::ToFeed if names_instrument => vec![at, ("instrument", "Symbol")],
            _ => vec![at],
        };
        assert!(fields.starts_with(&opening), "`{}` must open with {opening:?}", info.name);
        if matches!(info.route, Route::ToEveryone | Route::ToFeed) {
            let is_anonymous = fields.iter().all(|field| !["Code", "User", "Lei"].contains(&field.1));
            assert!(is_anonymous, "`{}` is public and names somebody", info.name);
        }
    }
}
