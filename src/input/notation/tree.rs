//! An expression as a tree. Each stands for a list of numbers: `±1` for two, and `{0, 1} + {0, i}`
//! for four.

use std::fmt::Display;

use num_rational::BigRational;

use super::span::{Span, SpanError};
use super::token::{Constant, Function};

#[derive(Clone, Debug)]
pub struct Expression {
    pub node: Node,
    pub span: Span,
}

/// Sums, products and lists are flat, so that only brackets and signs make the tree deep.
#[derive(Clone, Debug)]
pub enum Node {
    Number(BigRational),
    Name(String),
    Constant(Constant),
    Negative(Box<Expression>),
    PlusMinus(Box<Expression>),
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    Inverse(Box<Expression>),
    Power(Box<Expression>, Box<Expression>),
    /// Radicand and index. Unlike a power, an odd root of a negative number is the real one.
    Radical(Box<Expression>, Box<Expression>),
    /// exp(2πi/n).
    Zeta(Box<Expression>),
    Call(Function, Vec<Expression>),
    /// With the bracket around it, if any.
    List(Vec<Item>, Option<char>),
    /// Unions and differences, taken from left to right.
    Union(Vec<Expression>),
    /// In a union: these are taken out.
    Without(Box<Expression>),
}

#[derive(Clone, Debug)]
pub enum Item {
    Value(Expression),
    Dots(Dots, Span),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dots {
    /// `..`: steps of one, upwards.
    Range,
    /// `...`: go on as the items before do.
    Ellipsis,
}

impl Expression {
    pub fn error(&self, cause: impl Display) -> SpanError {
        SpanError::new(&self.span, cause)
    }

    /// Whether this can bring in a number that is not a polynomial in ω as it stands.
    pub fn is_radical(&self) -> bool {
        match &self.node {
            Node::Power(_, exponent) => {
                !matches!(&exponent.node, Node::Number(n) if n.is_integer())
            }
            Node::Constant(_) | Node::Radical(..) | Node::Zeta(_) | Node::Call(..) => true,
            _ => false,
        }
    }

    /// Whether Python would read this as a list, for which `+` and `*` mean something else.
    pub fn is_python_list(&self) -> bool {
        matches!(
            self.node,
            Node::List(_, Some('[')) | Node::Call(Function::Range | Function::ClosedRange, _)
        )
    }

    pub fn is_list(&self) -> bool {
        matches!(self.node, Node::List(..) | Node::Union(_))
    }

    /// Whether this is a list written out with commas.
    pub fn is_tuple(&self) -> bool {
        let is_value = |item: &Item| matches!(item, Item::Value(_));
        matches!(&self.node, Node::List(items, _) if items.iter().all(is_value))
    }

    /// The items of a tuple, or else the expression itself.
    pub fn into_arguments(self) -> Vec<Self> {
        let is_tuple = self.is_tuple();
        match self.node {
            Node::List(items, _) if is_tuple => items.into_iter().filter_map(Item::value).collect(),
            _ => vec![self],
        }
    }
}

impl Item {
    fn value(self) -> Option<Expression> {
        match self {
            Self::Value(value) => Some(value),
            Self::Dots(..) => None,
        }
    }
}
