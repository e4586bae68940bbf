//! Text inside HTML and SVG.

pub(crate) fn as_html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// For an attribute in double quotes.
pub(crate) fn as_attribute(text: &str) -> String {
    as_html(text).replace('"', "&quot;")
}
