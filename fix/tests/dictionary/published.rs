//! The XML file: that it is current, and that it departs from QuickFIX's FIX 4.4 only by leaving things out.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;
use std::{env, fs};

use cedola_fix::Dictionary;
use roxmltree::{Document, Node};

#[test]
fn the_published_dictionary_is_current() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("dictionary/cedola-FIX44.xml");
    let xml = Dictionary::get().to_xml();
    if env::var_os("CEDOLA_BLESS").is_some() {
        fs::write(&path, &xml).unwrap();
    }
    let is_current = fs::read_to_string(&path).is_ok_and(|committed| committed == xml);
    assert!(is_current, "{} is out of date: run this test with CEDOLA_BLESS=1", path.display());
}

type Element<'a> = Node<'a, 'a>;

/// The elements in a section of a dictionary, by one of their attributes.
fn section<'a>(document: &'a Document<'a>, name: &str, key: &str) -> BTreeMap<&'a str, Element<'a>> {
    let section = document.root_element().children().find(|node| node.has_tag_name(name)).unwrap();
    section.children().filter_map(|node| Some((node.attribute(key)?, node))).collect()
}

/// Each field under `parent` in order, as its path through groups, and whether its own level requires it.
fn paths(parent: Element, prefix: &str, is_binding: bool, out: &mut Vec<(String, bool)>) {
    for node in parent.children().filter(Node::is_element) {
        let name = node.attribute("name").unwrap();
        let required = is_binding && node.attribute("required") == Some("Y");
        if node.has_tag_name("component") {
            paths(section(parent.document(), "components", "name")[name], prefix, required, out);
        } else {
            out.push((format!("{prefix}{name}"), required));
            paths(node, &format!("{prefix}{name}/"), true, out);
        }
    }
}

fn layout(parent: Element) -> Vec<(String, bool)> {
    let mut out = Vec::new();
    paths(parent, "", true, &mut out);
    out
}

#[test]
fn it_agrees_with_the_dictionary_that_comes_with_quickfix() {
    let path = env::var_os("CEDOLA_PYTHON")
        .map(|python| Path::new(&python).with_file_name("../share/quickfix/FIX44.xml"));
    let Some(theirs) = path.and_then(|path| fs::read_to_string(path).ok()) else {
        let notice = "CEDOLA_PYTHON names no interpreter of a virtual environment with quickfix-ssl";
        assert!(env::var_os("CEDOLA_NO_SKIP").is_none(), "{notice}");
        return writeln!(std::io::stderr(), "skipping the comparison of dictionaries: {notice}").unwrap();
    };
    let ours = Dictionary::get().to_xml();
    let (ours, theirs) = (Document::parse(&ours).unwrap(), Document::parse(&theirs).unwrap());
    let mut differences = Vec::new();

    let standard = section(&theirs, "fields", "number");
    let mut custom = BTreeSet::new();
    for (number, field) in section(&ours, "fields", "number") {
        if number.parse::<u32>().unwrap() >= 5000 {
            custom.insert(field.attribute("name").unwrap());
            continue;
        }
        let other = standard[number];
        let codes = |field: Element| -> BTreeSet<String> {
            field.children().filter_map(|value| value.attribute("enum").map(Into::into)).collect()
        };
        // QuickFIX makes characters of MiscFeeType and MassCancelRejectReason, which have codes of two digits.
        let same_type =
            field.attribute("type") == other.attribute("type") || ["139", "532"].contains(&number);
        if field.attribute("name") != other.attribute("name") || !same_type {
            differences.push(format!("{number}: another name or type"));
        }
        if !codes(field).is_empty() && !codes(other).is_empty() && codes(field) != codes(other) {
            let odd: Vec<_> = codes(field).symmetric_difference(&codes(other)).cloned().collect();
            differences.push(format!("{number}: only one has the codes {odd:?}"));
        }
    }

    let standard = section(&theirs, "messages", "msgtype");
    for (msg_type, message) in section(&ours, "messages", "msgtype") {
        let (mut ours, theirs) = (layout(message), layout(standard[msg_type]));
        ours.retain(|(path, _)| !custom.contains(path.rsplit('/').next().unwrap()));
        let mut rest = theirs.iter();
        for (path, required) in &ours {
            match theirs.iter().find(|(other, _)| other == path) {
                None => differences.push(format!("{msg_type}: {path} is not standard")),
                Some((_, other)) if other != required => {
                    differences.push(format!("{msg_type}: {path} required"))
                }
                _ if !rest.any(|(other, _)| other == path) => {
                    differences.push(format!("{msg_type}: {path} order"))
                }
                _ => {}
            }
        }
        let has = |path: &str| ours.iter().any(|(other, _)| other == path);
        let mut previous = "";
        for (path, required) in &theirs {
            let group = path.rsplit_once('/').map(|(group, _)| group);
            if (*required || group == Some(previous)) && group.is_none_or(has) && !has(path) {
                differences.push(format!("{msg_type}: {path} is required or starts a group, and is missing"));
            }
            previous = path;
        }
    }
    // What `docs/fix-messages.md` lets members send besides.
    let additions = [
        r#"447: only one has the codes ["P"]"#,
        r#"452: only one has the codes ["122"]"#,
        r#"694: only one has the codes ["101", "102", "103"]"#,
        "AJ: QuoteReqID is not standard",
        "S: MaxShow is not standard",
        "S: OrderRestrictions is not standard",
        "i: NoQuoteSets/NoQuoteEntries/MaxShow is not standard",
        "i: OrderCapacity is not standard",
        "i: OrderRestrictions is not standard",
    ];
    assert_eq!(differences, additions);
}
