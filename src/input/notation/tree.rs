//! An expression as a tree. Each stands for a list of numbers: `±1` for two, and `{0, 1} + {0, i}` for four.

use std::ops::Range;

use num_rational::BigRational;

use super::token::{Constant, Function};

#[derive(Clone, Debug)]
pub struct Expression {
    pub node: Node,
    pub span: Range<usize>,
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
    Union(Vec<Expression>),
}

#[derive(Clone, Debug)]
pub enum Item {
    Value(Expression),
    /// `..`: steps of one, upwards.
    To(Range<usize>),
    /// `...`: go on as the items before do.
    Ellipsis(Range<usize>),
}

impl Expression {
    /// Whether Python would read this as a list, for which `+` and `*` mean something else.
    pub fn is_python_list(&self) -> bool {
        matches!(
            self.node,
            Node::List(_, Some('[')) | Node::Call(Function::Range, _)
        )
    }

    /// Whether this is a list written out with commas.
    pub fn is_tuple(&self) -> bool {
        matches!(&self.node, Node::List(items, _) if items.iter().all(|item| matches!(item, Item::Value(_))))
    }
}
