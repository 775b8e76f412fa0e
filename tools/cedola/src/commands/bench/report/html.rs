//! A report as one page that needs no other file.

use super::{Report, Table, escaped};

const STYLE: &str = "\
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 56rem; margin: 2rem auto; padding: 0 1rem }
h2 { font-size: 1.1rem; margin: 2rem 0 0.5rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.25rem 0.7rem; border-bottom: 1px solid #dde2e8; text-align: left; white-space: pre-wrap }
.number { text-align: right }
svg { max-width: 100%; height: auto; margin-top: 1.5rem }";

pub(super) fn page(report: &Report) -> String {
    let began = jiff::Timestamp::try_from(report.began).unwrap_or_default();
    let title = escaped(report.title);
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>Cedola: {title}</title>\n\
         <style>\n{STYLE}\n</style>\n<h1>Cedola: {title}</h1>\n<p>{began:.0}</p>\n"
    );
    page.extend(report.notes.iter().map(|note| format!("<p>{}</p>\n", escaped(note))));
    page.extend(report.tables.iter().map(table));
    page.extend(report.plots.iter().map(|plot| plot.svg()));
    page.extend(report.hardware.iter().map(|(_, title, facts)| {
        let rows = facts.iter().map(|(name, fact)| vec![name.clone(), fact.clone()]).collect();
        table(&Table { title: title.to_string(), headings: Vec::new(), rows })
    }));
    page + "</html>\n"
}

fn table(Table { title, headings, rows }: &Table) -> String {
    let row = |tag: &str, cells: &[String]| {
        let cell = |(column, text): (usize, &String)| {
            let is_number = headings.get(column).is_some_and(|heading| heading.starts_with('>'));
            format!("<{tag}{}>{}</{tag}>", if is_number { " class=\"number\"" } else { "" }, escaped(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let titles: Vec<_> = headings.iter().map(|heading| heading.trim_start_matches('>').to_owned()).collect();
    let head = if titles.is_empty() { String::new() } else { row("th", &titles) };
    let body: String = rows.iter().map(|cells| row("td", cells)).collect();
    format!("<h2>{}</h2>\n<table>\n{head}{body}</table>\n", escaped(title))
}
