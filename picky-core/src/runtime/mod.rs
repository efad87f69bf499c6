//! What a compiled program needs in order to run. Each module uses only those before it:
//!
//! ```text
//! error ─ tariff ─ probe ─ json_text ─ extension ─ values ─ native ─ library ─ code ─ host ─ eval ─ embed
//! ```

pub mod code;
pub mod embed;
pub mod error;
pub mod eval;
pub mod extension;
pub mod host;
#[cfg(feature = "json")]
pub mod json_text;
pub mod library;
pub mod native;
pub mod probe;
pub mod tariff;
pub mod values;
