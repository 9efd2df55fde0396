//! NumPy's `.npy` files, in versions 1 to 3.

use super::listing::{self, Listing, Read, Size, excerpt};
use super::number;
use crate::words::say;

pub const SIGNATURE: &[u8] = b"\x93NUMPY";

pub fn read(bytes: &[u8], shape: Option<Size>) -> Read<Listing> {
    let damaged = || say!("fault.table.npy.damaged");
    let (header, data) = split(bytes).ok_or_else(damaged)?;
    let Header { dtype, is_by_columns, axes } = Header::parse(header).ok_or_else(damaged)?;
    let dtype = Dtype::parse(dtype).ok_or_else(|| say!("fault.table.npy.type", name = excerpt(dtype)))?;
    let long = listing::long_axes(&axes)?;
    let count = listing::count_within_limit(&axes)?;
    if data.len() < count * dtype.bytes {
        return Err(say!("fault.table.npy.short"));
    }
    let (size, is_by_columns) = match (long.as_slice(), axes.as_slice()) {
        (&[rows, columns], _) => (Some([columns, rows]), is_by_columns),
        (_, &[rows, columns]) if shape.is_none() => (Some([columns, rows]), false),
        _ => {
            listing::check_count(count, shape)?;
            (shape, false)
        }
    };
    let value = |index: usize| {
        let stored = size
            .filter(|_| is_by_columns)
            .map_or(index, |[columns, rows]| index % columns * rows + index / columns);
        listing::checked(dtype.value(&data[stored * dtype.bytes..][..dtype.bytes]))
            .map_err(|cause| listing::at_value(index, size, None, &cause))
    };
    Ok(Listing { size, values: (0..count).map(value).collect::<Read<_>>()? })
}

/// The header and the data of a file.
fn split(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let (length, rest) = match bytes.strip_prefix(SIGNATURE)? {
        [1, _, a, b, rest @ ..] => ([*a, *b, 0, 0], rest),
        [2 | 3, _, a, b, c, d, rest @ ..] => ([*a, *b, *c, *d], rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(u32::from_le_bytes(length) as usize)?;
    Some((str::from_utf8(header).ok()?, data))
}

/// The entries of a header, such as `{'descr': '<f8', 'fortran_order': False, 'shape': (60, 220), }`.
struct Header<'a> {
    dtype: &'a str,
    is_by_columns: bool,
    axes: Vec<usize>,
}

impl<'a> Header<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let after = |key: &str| Some(text.split_once(key)?.1.split_once(':')?.1.trim_start());
        let descr = after("descr")?;
        // The type of a structured array is a list, and not a string.
        let dtype = descr
            .strip_prefix(['\'', '"'])
            .map_or(descr.split_inclusive(']').next(), |rest| rest.split(['\'', '"']).next())?;
        let order = after("fortran_order")?;
        let is_by_columns = order.starts_with("True");
        let axes = after("shape")?.strip_prefix('(')?.split_once(')')?.0.split(',').map(str::trim);
        // Python 2 wrote 60L.
        let axes = axes.filter(|axis| !axis.is_empty()).map(|axis| number::count(axis.trim_end_matches('L')));
        (is_by_columns || order.starts_with("False")).then_some(Self {
            dtype,
            is_by_columns,
            axes: axes.collect::<Option<_>>()?,
        })
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Float,
    Signed,
    Unsigned,
}

#[derive(Clone, Copy)]
struct Dtype {
    kind: Kind,
    bytes: usize,
    is_big_endian: bool,
}

impl Dtype {
    fn parse(name: &str) -> Option<Self> {
        let (kind, bytes) = match name.trim_start_matches(['<', '>', '|', '=']).as_bytes() {
            [b'f', bytes @ (b'2' | b'4' | b'8')] => (Kind::Float, bytes),
            [b'i', bytes @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Signed, bytes),
            [b'u', bytes @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Unsigned, bytes),
            _ => return None,
        };
        Some(Self { kind, bytes: usize::from(bytes - b'0'), is_big_endian: name.starts_with('>') })
    }

    fn value(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits =
            if self.is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) };
        let spare = 64 - 8 * self.bytes;
        match (self.kind, self.bytes) {
            (Kind::Unsigned, _) => bits as f64,
            (Kind::Signed, _) => ((bits << spare) as i64 >> spare) as f64,
            (Kind::Float, 2) => half(bits as u16),
            (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
            (Kind::Float, _) => f64::from_bits(bits),
        }
    }
}

/// A float of 16 bits: a sign, 5 bits of exponent and 10 of fraction.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let magnitude = match exponent {
        0 => libm::scalbn(fraction, -24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => libm::scalbn(1024.0 + fraction, exponent - 25),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}
