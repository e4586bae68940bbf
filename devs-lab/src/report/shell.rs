//! What every page has: its head, its style sheet, and tables of text.

use crate::support::as_html;

const STYLE: &str = include_str!("assets/page.css");
/// The page can load nothing, so it works offline and tells nobody that it was opened.
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// A whole page. `title` is text; `style` adds to the common style sheet; `body` is HTML.
pub(crate) fn page(title: &str, style: &str, body: &str) -> String {
    let title = as_html(title);
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">\n\
         <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n\
         <style>\n{STYLE}{style}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
    )
}

/// A table whose cells are all text. With no `head`, it has no header row.
pub(crate) fn table(head: &[String], rows: &mut dyn Iterator<Item = Vec<String>>) -> String {
    let head = if head.is_empty() { String::new() } else { row("th", head) };
    let rows: String = rows.map(|cells| row("td", &cells)).collect();
    format!("<table>\n<thead>{head}</thead>\n<tbody>\n{rows}</tbody>\n</table>\n")
}

fn row(tag: &str, cells: &[String]) -> String {
    let cells = cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", as_html(cell)));
    format!("<tr>{}</tr>\n", cells.collect::<String>())
}
