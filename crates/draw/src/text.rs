//! Makes any text safe to place in XML or HTML, and breaks it into lines.

/// The text as markup. Characters that XML forbids, or that would hide or reorder their
/// neighbours, are spelt out, as in `\u{1b}`.
pub(crate) fn escape(text: &str) -> String {
    spell_out(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn spell_out(text: &str) -> String {
    let mut spelt = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || reorders || matches!(c, '\u{fffe}' | '\u{ffff}') {
            spelt.extend(c.escape_default());
        } else {
            spelt.push(c);
        }
    }
    spelt
}

/// An estimate of the width in a sans-serif font of `size`, erring on the wide side.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    let ems = text.chars().map(|c| match c {
        ' ' | 'i' | 'j' | 'l' | 'f' | 't' | 'r' | '.' | ',' | ':' | '/' | '-' => 0.38,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{2e80}'.. => 1.0,
        'A'..='Z' => 0.76,
        _ => 0.64,
    });
    ems.sum::<f64>() * size
}

/// Unescaped lines no wider than `room`, broken at spaces where there are any.
pub(crate) fn wrap(text: &str, size: f64, room: f64) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for c in spell_out(text).chars() {
        line.push(c);
        if width(&line, size) > room {
            let at = line.rfind(' ').map_or(line.len() - c.len_utf8(), |space| space + 1);
            let rest = line.split_off(at);
            lines.push(std::mem::replace(&mut line, rest));
        }
    }
    lines.extend((!line.is_empty()).then_some(line));
    lines
}
