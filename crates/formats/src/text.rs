//! From bytes to text, and from text to lines.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::memmem;

use crate::error::{Cause, Error, Place};
use crate::foreign;

/// The text of a file, without its byte-order mark.
///
/// UTF-8 is borrowed. UTF-16 is recognised with or without a mark. Anything else is taken for the
/// code page Windows-1252. That may garble a name, but every number and keyword is ASCII.
///
/// ```
/// use laguerre_formats::decode_text;
///
/// assert_eq!(decode_text(b"\xff\xfeO\0F\0F\0")?, "OFF");
/// assert_eq!(decode_text(b"\xef\xbb\xbfOFF")?, "OFF");
/// # Ok::<(), laguerre_formats::Error>(())
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    decode(bytes).map(|(text, _)| text)
}

/// The text, and whether its encoding is only a guess.
pub(crate) fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, bool), Error> {
    if let Some(refusal) = foreign::by_signature(bytes) {
        return Err(refusal);
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let body = &bytes[mark..];
    let (text, is_guess) = match encoding.decode_without_bom_handling_and_without_replacement(body)
    {
        Some(text) => (text, false),
        None if encoding == UTF_8 => (WINDOWS_1252.decode_without_bom_handling(body).0, true),
        None => return Err(Cause::Malformed.error("the file is binary, or damaged UTF-16 text")),
    };
    // Some editors add a second mark, and DOS ends a file with Ctrl-Z.
    let kept = text.trim_end_matches(['\0', '\u{1a}']);
    let (start, end) = (kept.len() - kept.trim_start_matches('\u{feff}').len(), kept.len());
    if let Some(at) = memchr::memchr(0, kept.as_bytes()) {
        let error = Cause::Malformed.error("a zero byte: the file is binary or damaged");
        return Err(error.at(Place::Line(line_number(kept, at))));
    }
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(&text[start..end]),
        Cow::Owned(mut text) => {
            text.truncate(end);
            text.drain(..start);
            Cow::Owned(text)
        }
    };
    Ok((text, is_guess))
}

/// Mostly-ASCII UTF-16 has a zero in every other byte.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let (pairs, _) = bytes[..bytes.len().min(512)].as_chunks::<2>();
    let mostly_zero = |side: usize| {
        2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count() > pairs.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else {
        UTF_8
    }
}

/// The lines, numbered from 1. LF, CRLF and a lone CR each end one.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut rest = text;
    (1..).map_while(move |number| {
        if rest.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        let (line, after) = rest.split_at(end);
        rest = after.strip_prefix("\r\n").or(after.get(1..)).unwrap_or("");
        Some((number, line))
    })
}

/// The number of the line that holds a byte.
pub(crate) fn line_number(text: &str, offset: usize) -> usize {
    let before = &text[..text.floor_char_boundary(offset)];
    lines(before).count() + usize::from(before.is_empty() || before.ends_with(['\n', '\r']))
}

/// The lines that hold something, trimmed and without their `#` comments.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    lines(text)
        .map(|(number, line)| (number, line.split_once('#').map_or(line, |parts| parts.0).trim()))
        .filter(|(_, line)| !line.is_empty())
}

/// The name of the first element, if the bytes start as XML or HTML does.
pub(crate) fn root_element(bytes: &[u8]) -> Option<&str> {
    let mut rest = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    loop {
        rest = rest.trim_ascii_start().strip_prefix(b"<")?;
        let end: &[u8] = match rest {
            [b'!', b'-', b'-', ..] => b"-->",
            [b'!' | b'?', ..] => b">",
            _ => break,
        };
        rest = &rest[memmem::find(rest, end)? + end.len()..];
    }
    let ends_name = |byte: &u8| byte.is_ascii_whitespace() || b"/>".contains(byte);
    str::from_utf8(rest.split(ends_name).next()?).ok()
}
