//! `docs/coverage.md` lists every article, and names only tests that exist.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The number of articles in each chapter. Chapter 5 is not divided.
const DOMESTIC: [u32; 8] = [2, 2, 7, 12, 0, 5, 6, 1];
const BV_EUROPE: [u32; 8] = [2, 2, 6, 9, 2, 5, 8, 1];
const HEADINGS: [&str; 5] = ["Italy Rules", "Italy Provisions", "Domestic", "BV Europe", "BV Italia"];

/// The articles and the evidence of each row under a heading.
fn rows(heading: &str) -> Vec<(String, String)> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/coverage.md")).unwrap();
    let section = page.split("\n## ").find(|section| section.starts_with(heading)).expect(heading);
    let row = |line: &str| match line.split('|').map(str::trim).collect::<Vec<_>>()[..] {
        ["", articles, _, evidence, ""] => (articles.to_owned(), evidence.to_owned()),
        _ => panic!("not a row of three cells: {line}"),
    };
    section.lines().filter(|line| line.starts_with('|')).skip(2).map(row).collect()
}

#[test]
fn the_table_lists_every_article_once_and_in_order() {
    for (heading, last) in [("Italy Rules", 55), ("Italy Provisions", 20), ("BV Italia", 15)] {
        let range = |(articles, _): (String, _)| {
            let (first, last) = articles.split_once(" to ").unwrap_or((&articles, &articles));
            first.parse::<u32>().unwrap()..=last.parse().unwrap()
        };
        assert_eq!(Vec::from_iter(rows(heading).into_iter().flat_map(range)), Vec::from_iter(1..=last));
    }
    let chapter = |(chapter, count): (u32, u32)| match count {
        0 => vec![chapter.to_string()],
        _ => (1..=count).map(|article| format!("{chapter}.{article}")).collect(),
    };
    for (heading, chapters) in [("Domestic", DOMESTIC), ("BV Europe", BV_EUROPE)] {
        let listed: Vec<_> = rows(heading).into_iter().map(|(article, _)| article).collect();
        assert_eq!(listed, Vec::from_iter((1..).zip(chapters).flat_map(chapter)));
    }
}

#[test]
fn no_article_is_open() {
    let open = HEADINGS.into_iter().flat_map(rows).filter(|(_, evidence)| evidence.contains("not built"));
    assert_eq!(Vec::from_iter(open), []);
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { rust_files(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn the_table_names_only_tests_and_scenarios_that_exist() {
    let files = ["engine/tests", "tools/reports/tests", "tools/cedola/tests"].into_iter();
    let files = files.flat_map(|folder| rust_files(&Path::new(ROOT).join(folder)));
    let source: String = files.map(|path| fs::read_to_string(path).unwrap()).collect();
    let source = source.split_whitespace().collect::<Vec<_>>().join(" ");
    for (article, evidence) in HEADINGS.into_iter().flat_map(rows) {
        let names: Vec<_> = evidence.split('`').skip(1).step_by(2).collect();
        let has_no_test = evidence.contains("legal text, nothing to run");
        assert!(has_no_test || !names.is_empty(), "article {article} has no evidence");
        for name in names {
            let is_scenario = Path::new(crate::player::SCENARIOS).join(name).is_file();
            assert!(
                is_scenario || source.contains(&format!("#[test] fn {name}(")),
                "{article}: there is no `{name}`"
            );
        }
    }
}
