//! The encodings in which files arrive.

use std::borrow::Cow;

use base64::Engine;

pub fn from_base64(encoded: &str) -> Option<Vec<u8>> {
    // A link turns a plus sign into a space, and mail breaks lines.
    base64::prelude::BASE64_STANDARD.decode(encoded.replace(' ', "+").replace(['\r', '\n'], "")).ok()
}

/// A text file in UTF-8, with line feeds and with no byte order mark.
pub fn plain_text(bytes: &[u8]) -> Cow<'_, [u8]> {
    let mut bytes = in_utf8(bytes);
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.to_mut().drain(..3);
    }
    // Old Macs end their lines with a carriage return alone.
    if !bytes.contains(&b'\n') {
        bytes.to_mut().iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    bytes
}

/// Converts UTF-16 to UTF-8. UTF-16 shows by its byte order mark, or by the zero byte beside a first character in ASCII.
fn in_utf8(bytes: &[u8]) -> Cow<'_, [u8]> {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => return bytes.into(),
    };
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect::<Vec<_>>())
        .into_bytes()
        .into()
}
