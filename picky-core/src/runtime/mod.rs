//! What a compiled program needs in order to run. Each module uses only those before it:
//!
//! ```text
//! error ─ values ─ library ─ native ─ code ─ host ─ eval ─ embed
//! ```

pub mod code;
pub mod embed;
pub mod error;
pub mod eval;
pub mod host;
pub mod library;
pub mod native;
pub mod values;
