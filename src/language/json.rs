//! Values as JSON. The text is written as it is made, since a tree of a large result would double its memory.

use serde_json::Value as Json;

use super::field::Field;
use super::value::Value;
use crate::poly::Poly;
use crate::render::Notation;
use crate::work;

/// Long lists of polynomials are written by all threads, this many at a time.
const POLYS_AT_ONCE: usize = 32;
/// Fewer terms are written sooner than a thread wakes.
const PARALLEL_FROM_TERMS: usize = 20_000;

/// A displayed value: an object with a `kind`, on one line.
pub fn json(value: &Value) -> String {
    let mut writer = Writer(String::new());
    writer.displayed(value);
    writer.0
}

struct Writer(String);

impl Writer {
    fn displayed(&mut self, value: &Value) {
        let (kind, fields) = match value {
            Value::Nothing => ("none", vec![]),
            Value::Boolean(_) => ("boolean", vec![("value", value.clone().into())]),
            Value::Text(_) => ("text", vec![("value", value.clone().into())]),
            Value::Expression(_) => ("expression", vec![("value", value.clone().into())]),
            Value::Condition(logic) => return self.atom(logic.json()),
            Value::List(_) if value.as_matrix().is_some() => ("matrix", vec![("value", value.clone().into())]),
            Value::List(_) => ("list", vec![("value", value.clone().into())]),
            Value::Function(function) => ("function", vec![("value", function.definition.as_str().into())]),
            Value::Object(object) => (object.kind(), object.fields()),
            Value::Shown(shown) => return self.displayed(&shown.0),
        };
        self.field(&Field::map([("kind", kind.into())].into_iter().chain(fields).collect()));
    }

    fn value(&mut self, value: &Value) {
        work::spend(1);
        match value {
            Value::Nothing => self.atom(Json::Null),
            Value::Boolean(truth) => self.atom(*truth),
            Value::Text(text) => self.atom(&**text),
            Value::Expression(expression) => self.atom(expression.plain()),
            Value::Condition(logic) => self.atom(logic.plain()),
            Value::List(items) => self.list(['[', ']'], items.iter(), Writer::value),
            _ => self.displayed(value),
        }
    }

    fn field(&mut self, field: &Field) {
        match field {
            Field::Integer(integer) => self.atom(*integer),
            Field::Value(value) => self.value(value),
            Field::Polys(polys, notation) => self.polys(polys, notation),
            Field::Fraction(f, notation) => self.atom(notation.plain_fraction(f)),
            Field::When(condition, notation) => self.atom(notation.plain_condition(condition)),
            Field::List(items) => self.list(['[', ']'], items.iter(), Writer::field),
            Field::Map(entries) => {
                self.list(['{', '}'], entries.iter().enumerate(), |writer, (index, (name, field))| {
                    debug_assert!(
                        entries[..index].iter().all(|earlier| earlier.0 != *name),
                        "two fields are named {name}"
                    );
                    writer.atom(name.as_str());
                    writer.0.push(':');
                    writer.field(field);
                })
            }
        }
    }

    fn polys(&mut self, polys: &[Poly], notation: &Notation) {
        let is_large = polys.iter().map(Poly::len).sum::<usize>() >= PARALLEL_FROM_TERMS;
        let quoted =
            |batch: &[Poly]| work::parallel_map_if(is_large, batch.iter().collect(), |f| quoted(notation.plain(f)));
        work::among_threads_if(is_large, || {
            self.list(['[', ']'], polys.chunks(POLYS_AT_ONCE).flat_map(quoted), |writer, text| writer.0 += &text)
        });
    }

    fn list<T>(&mut self, [open, close]: [char; 2], items: impl Iterator<Item = T>, write: impl Fn(&mut Writer, T)) {
        self.0.push(open);
        for (index, item) in items.enumerate() {
            self.0.extend((index > 0).then_some(','));
            write(self, item);
        }
        self.0.push(close);
    }

    fn atom(&mut self, atom: impl Into<Json>) {
        self.0 += &quoted(atom);
    }
}

fn quoted(atom: impl Into<Json>) -> String {
    serde_json::to_string(&atom.into()).expect("a JSON value can be written")
}
