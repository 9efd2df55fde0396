//! A curve's points as bytes. They cross to the page's thread and back into wasm for every picture, and as lists of pairs took longer than painting.
//!
//! Each run is its number of points and then x and y of each, all as little-endian 64-bit floats.

use serde::de::{Error, Visitor};
use serde::{Deserializer, Serializer};

type Runs = Vec<Vec<[f64; 2]>>;

pub fn serialize<S: Serializer>(runs: &Runs, serializer: S) -> Result<S::Ok, S::Error> {
    let mut numbers = Vec::new();
    for run in runs {
        numbers.push((run.len() as f64).to_le_bytes());
        numbers.extend(run.as_flattened().iter().map(|x| x.to_le_bytes()));
    }
    serializer.serialize_bytes(numbers.as_flattened())
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Runs, D::Error> {
    deserializer.deserialize_bytes(Unpacker)
}

struct Unpacker;

impl Visitor<'_> for Unpacker {
    type Value = Runs;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(std::any::type_name::<Runs>())
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Runs, E> {
        let (mut runs, mut rest) = (Runs::new(), bytes.as_chunks().0);
        while let Some((&len, numbers)) = rest.split_first() {
            let parts = numbers.split_at_checked((2.0 * f64::from_le_bytes(len)) as usize);
            let (own, later) = parts.ok_or_else(|| E::invalid_length(bytes.len(), &self))?;
            runs.push(own.as_chunks().0.iter().map(|point| point.map(f64::from_le_bytes)).collect());
            rest = later;
        }
        Ok(runs)
    }
}
