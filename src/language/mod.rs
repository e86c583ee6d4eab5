//! The language: from the text of a cell to what it displays.

mod argument;
mod assist;
mod brackets;
mod builtins;
mod by_cases;
mod call;
mod characters;
mod error;
mod evaluator;
mod expression;
mod extension;
mod field;
mod invocation;
mod json;
mod latex_input;
mod lexer;
mod limits;
mod logic;
mod operators;
mod output;
mod parser;
mod point;
mod scope;
mod session;
mod space;
mod suggest;
mod syntax;
mod traps;
mod value;

pub use assist::{Completeness, completeness};
pub use error::{Error, Warning};
pub use output::{Event, Formats, Output};
pub use session::Session;
