//! Reads numbers from a mesh file, as text or as bytes, and knows where it is.

use crate::words::{say, text};

pub type Read<T> = Result<T, String>;

#[derive(Clone)]
pub struct Cursor<'a> {
    bytes: &'a [u8],
    position: usize,
    /// For numbers in binary: whether the most significant byte comes first.
    pub big_endian: Option<bool>,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0, big_endian: None }
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> String {
        match self.big_endian {
            None => say!(
                "fault.mesh.at-line",
                line = 1 + self.bytes[..self.position].iter().filter(|&&byte| byte == b'\n').count(),
                cause
            ),
            Some(_) => say!("fault.mesh.at-byte", byte = self.position, cause),
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.bytes[self.position..]
    }

    pub fn word(&mut self) -> Option<&'a [u8]> {
        let start = self.rest().iter().position(|byte| !byte.is_ascii_whitespace())?;
        let word = self.rest()[start..].split(u8::is_ascii_whitespace).next()?;
        self.position += start + word.len();
        Some(word)
    }

    /// Moves to the start of the next line.
    pub fn end_line(&mut self) {
        self.position +=
            self.rest().iter().position(|&byte| byte == b'\n').map_or(self.rest().len(), |end| end + 1);
    }

    /// Returns the rest of this line, and moves to the start of the next.
    pub fn rest_of_line(&mut self) -> std::borrow::Cow<'a, str> {
        let start = self.position;
        self.end_line();
        String::from_utf8_lossy(&self.bytes[start..self.position])
    }

    /// Whether only blanks are left on this line.
    pub fn ends_line(&self) -> bool {
        self.rest().iter().take_while(|&&byte| byte != b'\n').all(u8::is_ascii_whitespace)
    }

    /// Moves past the next line that begins with one of the `headings`, and returns that one. A heading in the middle
    /// of a line is part of a name or a comment.
    pub fn seek(&mut self, headings: &[&'static str]) -> Read<&'static str> {
        while let Some(word) = self.word() {
            self.end_line();
            if let Some(heading) = headings.iter().find(|heading| word == heading.as_bytes()) {
                return Ok(heading);
            }
        }
        Err(say!("fault.mesh.no-section", heading = headings[0]))
    }

    /// Reads a number in text. `what` is the id of the words for what is expected here.
    pub fn text<T: std::str::FromStr>(&mut self, what: &str) -> Read<T> {
        let word =
            self.word().ok_or_else(|| self.fault(say!("fault.mesh.ends-before", what = text(what))))?;
        let word = String::from_utf8_lossy(word);
        // Fortran writes the exponent of a double with a D.
        word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse()).map_err(|_| {
            self.fault(say!(
                "fault.mesh.misplaced",
                word = word.chars().take(24).collect::<String>(),
                what = text(what)
            ))
        })
    }

    /// The next `N` bytes, least significant first.
    pub fn binary<const N: usize>(&mut self) -> Read<[u8; N]> {
        let mut bytes = *self.rest().first_chunk::<N>().ok_or_else(|| self.fault(text("fault.mesh.ends")))?;
        self.position += N;
        if self.big_endian == Some(true) {
            bytes.reverse();
        }
        Ok(bytes)
    }

    /// Reads a whole number that takes `width` bytes in binary.
    pub fn whole(&mut self, width: usize, what: &str) -> Read<i64> {
        match self.big_endian {
            None => self.text(what),
            Some(_) if width == 4 => Ok(i32::from_le_bytes(self.binary()?).into()),
            Some(_) => Ok(i64::from_le_bytes(self.binary()?)),
        }
    }

    /// Reads a count of items, which the rest of the file must have room for.
    pub fn count(&mut self, width: usize, what: &str) -> Read<usize> {
        let count = self.whole(width, what)?;
        usize::try_from(count)
            .ok()
            .filter(|&n| n <= self.rest().len())
            .ok_or_else(|| self.fault(say!("fault.mesh.count", what = text(what), count)))
    }

    pub fn coordinate(&mut self) -> Read<f64> {
        let x = if self.big_endian.is_none() {
            self.text("fault.mesh.item.coordinate")?
        } else {
            f64::from_le_bytes(self.binary()?)
        };
        if x.is_finite() { Ok(x) } else { Err(self.fault(text("fault.mesh.coordinate"))) }
    }
}
