//! The fields of a result, declared once for JSON and for `value.name`.

use super::expression::Expression;
use super::logic::Logic;
use super::value::{Object, Value};
use crate::cases::Condition;
use crate::poly::{Fraction, Poly};
use crate::render::{Document, Math, Notation, Symbol};

pub type Fields<'a> = Vec<(&'static str, Field<'a>)>;

/// Integers, booleans, strings, values, and `Vec`s and `Option`s of fields convert into it. Polynomials go straight
/// from an engine's ring to JSON.
pub enum Field<'a> {
    Integer(i64),
    Value(Value),
    Polys(&'a [Poly], &'a Notation),
    Fraction(Fraction, Notation),
    /// In JSON, a union of regions.
    When(Condition, Notation),
    List(Vec<Field<'a>>),
    /// In JSON, an object.
    Map(Vec<(String, Field<'a>)>),
}

impl<'a> Field<'a> {
    pub fn poly(f: &Poly, notation: &Notation) -> Field<'a> {
        Field::Fraction(f.clone().into(), notation.clone())
    }

    pub fn fraction(f: &Fraction, notation: &Notation) -> Field<'a> {
        Field::Fraction(f.clone(), notation.clone())
    }

    pub fn symbols(symbols: &[Symbol]) -> Field<'a> {
        Value::list(symbols.iter().cloned().map(Expression::symbol)).into()
    }

    pub fn map(fields: Fields<'a>) -> Field<'a> {
        Field::Map(fields.into_iter().map(|(name, field)| (name.to_owned(), field)).collect())
    }

    /// The value of the field with this name.
    pub fn find(fields: Fields, name: &str) -> Option<Value> {
        fields.into_iter().find(|field| field.0 == name).map(|field| field.1.value())
    }

    pub fn value(&self) -> Value {
        match self {
            Field::Integer(integer) => Expression::integer(*integer).into(),
            Field::Value(value) => value.clone(),
            Field::Polys(polys, notation) => Value::list(polys.iter().map(|f| Expression::from_poly(f, notation))),
            Field::Fraction(f, notation) => Expression::from_fraction(f, notation).into(),
            Field::When(condition, notation) => Logic::from_condition(condition, notation).into(),
            Field::List(items) => Value::list(items.iter().map(Field::value)),
            Field::Map(entries) => {
                Value::object(Record(entries.iter().map(|(name, field)| (name.clone(), field.value())).collect()))
            }
        }
    }
}

/// A map as a value, such as a solution: `.x` gives an entry, and as an argument it is a list of equations.
pub struct Record(pub Vec<(String, Value)>);

impl Object for Record {
    fn kind(&self) -> &'static str {
        "record"
    }

    fn document(&self) -> Document {
        self.math().unwrap_or_default().into()
    }

    fn fields(&self) -> Fields<'_> {
        vec![("value", Field::Map(self.0.iter().map(|(name, value)| (name.clone(), value.clone().into())).collect()))]
    }

    fn extra_field(&self, name: &str) -> Option<Value> {
        self.0.iter().find(|entry| entry.0 == name).map(|entry| entry.1.clone())
    }

    fn math(&self) -> Option<Math> {
        Some(Math::list(self.0.iter().map(|(name, value)| Math::name(name).equals(value.math()))))
    }

    fn plain_value(&self) -> Option<Value> {
        let equation = |(name, value): &(String, Value)| {
            let stem = name.trim_end_matches('\'');
            let symbol = Symbol::new(stem).with_order((name.len() - stem.len()) as u32);
            Some(Value::equation(Expression::symbol(symbol), value.as_expression()?))
        };
        self.0.iter().map(equation).collect::<Option<Vec<_>>>().map(Value::from)
    }
}

macro_rules! field_from {
    ($($source:ty => |$name:ident| $field:expr),* $(,)?) => {$(
        impl From<$source> for Field<'_> {
            fn from($name: $source) -> Self {
                $field
            }
        }
    )*};
}

field_from! {
    i32 => |integer| Field::Integer(integer.into()),
    u32 => |integer| Field::Integer(integer.into()),
    i64 => |integer| Field::Integer(integer),
    usize => |integer| Field::Integer(integer as i64),
    bool => |truth| Field::Value(truth.into()),
    &str => |text| Field::Value(Value::Text(text.into())),
    String => |text| Field::Value(Value::Text(text.into())),
    Expression => |expression| Field::Value(expression.into()),
    Value => |value| Field::Value(value),
}

impl<'a, T: Into<Field<'a>>> From<Vec<T>> for Field<'a> {
    fn from(items: Vec<T>) -> Self {
        Field::List(items.into_iter().map(Into::into).collect())
    }
}

impl<'a, T: Into<Field<'a>>> From<Option<T>> for Field<'a> {
    fn from(item: Option<T>) -> Self {
        item.map_or(Field::Value(Value::Nothing), Into::into)
    }
}
