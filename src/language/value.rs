//! Values, and the trait by which a topic adds its own kinds.

use std::any::Any;
use std::ops::Deref;
use std::sync::Arc;

use super::by_cases::Partition;
use super::error::{Error, Result};
use super::expression::Expression;
use super::field::{Field, Fields};
use super::logic::Logic;
use super::operators::Operator;
use super::space::Space;
use super::syntax::{Name, Node};
use crate::arith::Rational;
use crate::render::picture::Picture;
use crate::render::{Document, Math, Relation, Symbol};
use crate::work;

/// Cloning is cheap.
#[derive(Clone)]
pub enum Value {
    /// `none`, which is not displayed.
    Nothing,
    Boolean(bool),
    Text(Arc<str>),
    Expression(Expression),
    /// An equation, another comparison, or several joined.
    Condition(Arc<Logic>),
    /// Also a vector, and a matrix, which is a list of rows.
    List(List),
    Function(Arc<Function>),
    Object(Arc<dyn Object>),
    /// A value with a display of its own. Only a displayed or stored result has this form: as an argument, an operand
    /// or an item it is just the value.
    Shown(Arc<(Value, Document)>),
}

#[derive(Clone)]
pub struct List {
    items: Arc<[Value]>,
    depth: usize,
    /// With the items of inner lists, which may be shared and so be far more than memory holds.
    size: usize,
}

/// One that the user has defined.
pub struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Arc<Node>,
    /// The cell that the body's spans refer to.
    pub source: Arc<str>,
    pub definition: String,
}

/// A kind of value that a topic adds. Only the first three methods are needed.
pub trait Object: Any + Send + Sync {
    /// The `kind` in JSON, such as `basis`.
    fn kind(&self) -> &'static str;

    /// How it is displayed. For a picture, the text that stands in for it.
    fn document(&self) -> Document;

    /// Its JSON after `kind`, which is also what `value.name` gives.
    fn fields(&self) -> Fields<'_>;

    /// Fields for `value.name` that JSON leaves out, such as a large matrix.
    fn extra_field(&self, _name: &str) -> Option<Value> {
        None
    }

    /// For error messages, such as "a basis".
    fn describe(&self) -> String {
        let kind = self.kind().replace('_', " ");
        format!("{} {kind}", if kind.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
    }

    /// Its form within a list or a condition, if it fits in a line.
    fn math(&self) -> Option<Math> {
        self.plain_value().map(|value| value.math())
    }

    /// Asked for only by a front end that shows pictures.
    fn picture(&self) -> Option<Picture> {
        None
    }

    /// What it stands for as an operand or an argument: a basis for its list, a membership test for its boolean.
    fn plain_value(&self) -> Option<Value> {
        None
    }

    /// The unknowns, order and modulus that it was computed with, which a function that is given it starts from.
    fn space(&self) -> Option<&Space> {
        None
    }

    /// Whether `and`, `or` and `not` take it, as a [`Logic::Predicate`].
    fn is_predicate(&self) -> bool {
        false
    }

    /// `left operator right`, where this is one of the two. `None` if it has no meaning. `-a` arrives as `(-1)*a`.
    fn operate(&self, _left: &Value, _operator: Operator, _right: &Value) -> Option<Result<Value>> {
        None
    }

    /// `value(arguments)`, with the declared parameters.
    fn apply(&self, _arguments: &[Value], _params: &[Symbol]) -> Option<Result<Value>> {
        None
    }

    /// For `at(value, a=1)`.
    fn at(&self, _point: &[(Symbol, Rational)]) -> Option<Result<Value>> {
        None
    }

    /// What `value[i]`, `length` and `for` see, if that is not its plain value.
    fn items(&self) -> Option<Vec<Value>> {
        None
    }

    /// For a result by cases: its conditions and labels.
    fn partition(&self) -> Option<Partition> {
        None
    }

    /// For `verify`: what has been checked, or an error that says what is wrong. `None` leaves it to `verify`.
    fn verify(&self) -> Option<Result<Document>> {
        None
    }
}

impl Deref for List {
    type Target = [Value];
    fn deref(&self) -> &[Value] {
        &self.items
    }
}

impl Value {
    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Value {
        let items: Arc<[Value]> = items.into_iter().map(|item| item.into().bare()).collect();
        work::spend(items.len());
        let size = items.iter().fold(items.len(), |size, item| size.saturating_add(item.size()));
        Value::List(List { size, depth: 1 + items.iter().map(Value::depth).max().unwrap_or(0), items })
    }

    pub fn object(object: impl Object) -> Value {
        Value::Object(Arc::new(object))
    }

    pub fn equation(left: Expression, right: Expression) -> Value {
        Logic::Compare(left, Relation::Equal, right).into()
    }

    /// The same value with another display, such as a determinant with its matrix, or a result after its steps.
    pub fn shown_as(self, document: Document) -> Value {
        Value::Shown(Arc::new((self.bare(), document)))
    }

    /// Without a display of its own.
    pub fn bare(self) -> Value {
        if let Value::Shown(shown) = self { shown.0.clone() } else { self }
    }

    pub(super) fn size(&self) -> usize {
        if let Value::List(list) = self { list.size } else { 0 }
    }

    pub(super) fn depth(&self) -> usize {
        match self {
            Value::List(list) => list.depth,
            Value::Condition(logic) => logic.depth(),
            _ => 0,
        }
    }

    pub fn as_object(&self) -> Option<&dyn Object> {
        match self {
            Value::Object(object) => Some(&**object),
            Value::Shown(shown) => shown.0.as_object(),
            _ => None,
        }
    }

    /// The object, if it has this type.
    pub fn downcast<T: Object>(&self) -> Option<&T> {
        (self.as_object()? as &dyn Any).downcast_ref()
    }

    /// What an object stands for, and any other value as it is.
    pub fn plain(&self) -> Value {
        self.as_object().and_then(Object::plain_value).map_or_else(|| self.clone().bare(), |value| value.plain())
    }

    pub fn as_expression(&self) -> Option<Expression> {
        if let Value::Expression(expression) = self.plain() { Some(expression) } else { None }
    }

    /// The items of a list, or of what stands for one.
    pub fn as_list(&self) -> Option<List> {
        if let Value::List(list) = self.plain() { Some(list) } else { None }
    }

    /// What `value[i]`, `length` and `for` see.
    pub fn items(&self) -> Option<List> {
        self.as_object().and_then(Object::items).map_or_else(|| self.clone(), Value::list).as_list()
    }

    /// The rows, if it is a list of equally long lists of expressions.
    pub fn as_matrix(&self) -> Option<Vec<Vec<Expression>>> {
        let row = |row: &Value| row.as_list()?.iter().map(Value::as_expression).collect::<Option<Vec<_>>>();
        let rows: Vec<_> = self.as_list()?.iter().map(row).collect::<Option<_>>()?;
        let width = rows.first()?.len();
        (width > 0 && rows.iter().all(|row| row.len() == width)).then_some(rows)
    }

    /// As a condition. A list means all of its items.
    pub fn as_logic(&self) -> Option<Logic> {
        if self.as_object().is_some_and(Object::is_predicate) {
            return Some(Logic::Predicate(self.clone()));
        }
        match self.plain() {
            Value::Boolean(truth) => Some(Logic::Constant(truth)),
            Value::Condition(logic) => Some((*logic).clone()),
            Value::List(items) => items.iter().map(Value::as_logic).collect::<Option<Vec<_>>>().map(Logic::all),
            _ => None,
        }
    }

    /// Every expression in it, in lists and conditions too.
    pub fn expressions(&self) -> Vec<Expression> {
        work::spend(1);
        match self.plain() {
            Value::Expression(expression) => vec![expression],
            Value::Condition(logic) => logic.expressions().into_iter().cloned().collect(),
            Value::List(items) => items.iter().flat_map(Value::expressions).collect(),
            _ => vec![],
        }
    }

    /// Applies a map to every expression in it, in lists and conditions too. Objects stay as they are.
    pub fn map(&self, map: &impl Fn(&Expression) -> Result<Expression>) -> Result<Value> {
        work::spend(1);
        Ok(match self {
            Value::Expression(expression) => map(expression)?.into(),
            Value::Condition(logic) => logic.map(map)?.into(),
            Value::List(items) => Value::list(items.iter().map(|item| item.map(map)).collect::<Result<Vec<_>>>()?),
            _ => self.clone(),
        })
    }

    /// For error messages, such as "a 2×3 matrix".
    pub fn describe(&self) -> String {
        match self {
            Value::Nothing => "none".to_owned(),
            Value::Boolean(_) => "a boolean".to_owned(),
            Value::Text(_) => "a text".to_owned(),
            Value::Expression(expression) => match (expression.as_symbol(), expression.symbols()) {
                (Some(symbol), _) => format!("the symbol `{symbol}`, which has no value"),
                (None, []) => "a number".to_owned(),
                _ => if expression.is_polynomial() { "a polynomial" } else { "a quotient" }.to_owned(),
            },
            Value::Condition(logic) => match **logic {
                Logic::Compare(_, Relation::Equal, _) => "an equation",
                Logic::Compare(_, Relation::NotEqual, _) => "an inequation",
                Logic::Compare(..) => "an inequality",
                _ => "a condition",
            }
            .to_owned(),
            Value::List(items) => match self.as_matrix() {
                Some(rows) => format!("a {}×{} matrix", rows.len(), rows[0].len()),
                None => format!("a list of {} item{}", items.len(), if items.len() == 1 { "" } else { "s" }),
            },
            Value::Function(_) => "a function".to_owned(),
            Value::Object(object) => object.describe(),
            Value::Shown(shown) => shown.0.describe(),
        }
    }

    /// Its form within a line.
    pub fn math(&self) -> Math {
        work::spend(20);
        match self {
            Value::Nothing => "none".into(),
            Value::Boolean(truth) => truth.to_string().into(),
            Value::Text(text) => format!("\"{text}\"").into(),
            Value::Expression(expression) => expression.math(),
            Value::Condition(logic) => logic.math(),
            Value::List(items) => match self.as_matrix() {
                Some(rows) => Math::matrix(rows.iter().map(|row| row.iter().map(Expression::math).collect())),
                None => Math::list(items.iter().map(Value::math)),
            },
            Value::Function(function) => function.definition.as_str().into(),
            Value::Object(object) => object.math().unwrap_or_else(|| format!("({})", object.describe()).into()),
            Value::Shown(shown) => shown.0.math(),
        }
    }

    pub fn document(&self) -> Document {
        let needs_room = |item: &Value| item.as_object().is_some_and(|object| object.math().is_none());
        match self {
            Value::Text(text) => Document::verbatim(&**text),
            Value::Function(function) => Document::verbatim(&function.definition),
            Value::Object(object) => object.document(),
            Value::Shown(shown) => shown.1.clone(),
            Value::List(items) if items.iter().any(needs_room) => {
                let mut document = Document::new();
                for (index, item) in items.iter().enumerate() {
                    document.heading(format!("Item {}", index + 1)).append(item.document());
                }
                document
            }
            _ => self.math().into(),
        }
    }

    /// What may follow a dot.
    pub fn field_names(&self) -> Vec<&'static str> {
        match self {
            Value::Object(object) => object.fields().iter().map(|field| field.0).collect(),
            Value::Condition(logic) if matches!(**logic, Logic::Compare(..)) => vec!["left", "right"],
            Value::Shown(shown) => shown.0.field_names(),
            _ => vec![],
        }
    }

    pub fn field(&self, name: &str) -> Result<Value> {
        let found = match (self, name) {
            (Value::Object(object), "kind") => Some(Value::Text(object.kind().into())),
            (Value::Object(object), _) => object.extra_field(name).or_else(|| Field::find(object.fields(), name)),
            (Value::Condition(logic), "left" | "right") => match &**logic {
                Logic::Compare(left, _, right) => Some(if name == "left" { left } else { right }.clone().into()),
                _ => None,
            },
            (Value::Expression(expression), "value") if expression.as_symbol().is_none() => Some(self.clone()),
            (Value::Boolean(_) | Value::Text(_) | Value::List(_), "value") => Some(self.clone()),
            _ => None,
        };
        found.ok_or_else(|| {
            let error = Error::unknown(format!("there is no field `{name}` in {}", self.describe()));
            let (names, first) = (self.field_names(), self.as_object().and_then(Object::items));
            if first.is_some_and(|items| items.first().is_some_and(|item| item.field_names().contains(&name))) {
                error.with_hint(format!("choose a case first, as in G[1].{name} or at(G, a=1).{name}"))
            } else if super::builtins::find(name).is_some() && names.is_empty() {
                error.with_hint(format!("`{name}` is a function: write {name}(…)"))
            } else if names.is_empty() {
                error
            } else {
                error.with_hint(format!("its fields are {}", names.join(", ")))
            }
        })
    }
}

impl From<Expression> for Value {
    fn from(expression: Expression) -> Value {
        Value::Expression(expression)
    }
}

impl From<Logic> for Value {
    fn from(logic: Logic) -> Value {
        if let Logic::Constant(truth) = logic { Value::Boolean(truth) } else { Value::Condition(Arc::new(logic)) }
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Boolean(truth)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Value {
        Value::list(items)
    }
}
