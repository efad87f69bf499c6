//! Picky.
