//! Changes to text, which often leave it readable, and to bytes, which seldom do.

use std::ops::Range;

use crate::Dice;

/// At the edges of what a count, an index, an angle or a float can be.
const NUMBERS: [&str; 26] = [
    "0",
    "1",
    "2",
    "3",
    "-1",
    "-0.0",
    "3.0",
    "90",
    "-90.0001",
    "180",
    "-180",
    "360",
    "1.5708",
    "1/3",
    "1/0",
    "1e-320",
    "1e308",
    "1e999",
    "1e-9999999",
    "nan",
    "inf",
    "1,5",
    "1.5D+00",
    "4294967296",
    "18446744073709551615",
    "123456789012345678901234567890123456789012",
];
const MARKS: [&str; 14] =
    [" ", "\n", "\t", "\r", ",", ";", "#", "//", "/* */", "\"", "\\\n", "[", "null", "é"];

/// The runs of characters that pass a test.
fn runs(text: &str, test: fn(u8) -> bool) -> Vec<Range<usize>> {
    let mut start = 0;
    let chunks = text.as_bytes().chunk_by(|&a, &b| test(a) == test(b)).filter_map(|chunk| {
        start += chunk.len();
        test(chunk[0]).then(|| start - chunk.len()..start)
    });
    chunks.collect()
}

/// Changes one number, word or line.
pub fn token(dice: &mut Dice, text: &mut String) {
    let action = dice.below(10);
    let mut tokens = match action {
        0..=6 => runs(text, |byte| byte.is_ascii_alphanumeric() || b"+-._".contains(&byte)),
        7 => runs(text, |byte| byte.is_ascii_digit()),
        _ => runs(text, |byte| byte != b'\n'),
    };
    if action < 4 {
        tokens.retain(|token| text[token.clone()].ends_with(|last: char| last.is_ascii_digit()));
    }
    if tokens.is_empty() {
        return;
    }
    let place = dice.pick(&tokens);
    let (old, other) = (&text[place.clone()], &text[dice.pick(&tokens)]);
    let new = match action {
        0..=2 => dice.pick(&NUMBERS).to_owned(),
        3 | 4 => other.to_owned(),
        5 => old.to_uppercase(),
        6 => format!("{old}{}", dice.pick(&MARKS)),
        7 => dice.below(100).to_string(),
        8 => format!("{old}\n{other}"),
        _ => String::new(),
    };
    text.replace_range(place, &new);
}

/// The same text, with any line ends and in any encoding.
pub fn encoded(dice: &mut Dice, text: &str) -> Vec<u8> {
    let text = text.replace('\n', dice.pick(&["\n", "\n", "\r\n", "\r"]));
    let marked = format!("\u{feff}{text}");
    match dice.below(10) {
        0..=6 => text.into_bytes(),
        7 => marked.into_bytes(),
        8 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

pub fn bytes(dice: &mut Dice, mut bytes: Vec<u8>, changes: usize) -> Vec<u8> {
    for _ in 0..changes {
        let place = dice.below(bytes.len());
        match dice.below(8) {
            _ if bytes.is_empty() => {}
            0..=2 => bytes[place] ^= 1 << dice.below(8),
            3 | 4 => bytes[place] = dice.pick(&[0, 1, 0x7f, 0x80, 0xff]),
            5 => bytes.insert(place, dice.below(256) as u8),
            6 => drop(bytes.remove(place)),
            _ => bytes.truncate(place),
        }
    }
    bytes
}

/// One of these files, with changes to its tokens if it is text and otherwise to its bytes.
pub fn sample(dice: &mut Dice, samples: &[&[u8]], changes: usize) -> Vec<u8> {
    match String::from_utf8(dice.pick(samples).to_vec()) {
        Ok(mut text) => {
            (0..changes).for_each(|_| token(dice, &mut text));
            text.into_bytes()
        }
        Err(binary) => bytes(dice, binary.into_bytes(), changes),
    }
}
