//! What the HTML pages share.

use crate::printable;

/// Users' text, safe between tags and in an attribute, with control and bidirectional characters as escapes.
pub fn escape(text: &str) -> String {
    html_escape::encode_double_quoted_attribute(&printable(text)).into_owned()
}

/// A page that loads nothing.
pub fn page(title: &str, body: &str, script: Option<&str>) -> String {
    let policy = if script.is_some() { "; script-src 'unsafe-inline'" } else { "" };
    let script = script.map(|script| format!("<script>\n{script}\n</script>\n")).unwrap_or_default();
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'{policy}\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n{body}{script}</body>\n</html>\n",
        include_str!("html.css")
    )
}
