//! Problems that several laboratories solve: their keys, their words and their pictures.

pub mod domain;
pub mod periodic;
pub mod rectangle;
pub mod stated;
