//! Grey PNG pictures.

use std::io::Cursor;

use png::{BitDepth, Decoder, DecodingError, Transformations};

use super::listing::{self, Listing, Read, Size};
use crate::words::say;

pub const SIGNATURE: &[u8] = b"\x89PNG";

/// The pixels of a picture, from 0 for black to 1 for white.
pub struct Greys {
    pub size: Size,
    levels: Vec<f64>,
}

impl Greys {
    /// The values on a logarithmic scale, on which black and white have exactly the given ones.
    pub fn with_range(self, [black, white]: [f64; 2]) -> Listing {
        let value = |level: f64| match level {
            1.0 => white,
            _ => (black * libm::pow(white / black, level)).clamp(black.min(white), black.max(white)),
        };
        Listing { size: Some(self.size), values: self.levels.into_iter().map(value).collect() }
    }
}

pub fn read(bytes: &[u8]) -> Read<Greys> {
    let damaged = |_: DecodingError| say!("fault.table.png.damaged");
    let mut decoder = Decoder::new(Cursor::new(bytes));
    // Palettes and depths below 8 bits become plain channels.
    decoder.set_transformations(Transformations::EXPAND);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let size = [header.width, header.height].map(|side| side as usize);
    let count = listing::count_within_limit(&size)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    // The decoder would panic on a palette that is not a list of at most 256 colours.
    if reader
        .info()
        .palette
        .as_ref()
        .is_some_and(|palette| !palette.len().is_multiple_of(3) || palette.len() > 3 * 256)
    {
        return Err(say!("fault.table.png.damaged"));
    }
    let mut buffer = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut buffer).map_err(damaged)?;
    if frame.buffer_size() != buffer.len() {
        return Err(say!("fault.table.png.damaged"));
    }
    let samples: Vec<u16> = match frame.bit_depth {
        BitDepth::Sixteen => buffer.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect(),
        _ => buffer.iter().map(|&byte| u16::from_be_bytes([byte, byte])).collect(),
    };
    let level = |(index, pixel): (usize, &[u16])| {
        let id = match *pixel {
            [_, opacity] | [_, _, _, opacity] if opacity < u16::MAX => "fault.table.png.transparent",
            [red, green, blue, ..] if red != green || green != blue => "fault.table.png.coloured",
            _ => return Ok(f64::from(pixel[0]) / f64::from(u16::MAX)),
        };
        Err(listing::at_value(index, Some(size), None, &say!(id)))
    };
    let pixels = samples.chunks(frame.color_type.samples()).take(count);
    Ok(Greys { size, levels: pixels.enumerate().map(level).collect::<Read<_>>()? })
}
