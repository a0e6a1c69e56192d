//! From tokens to a tree, by recursive descent.
//!
//! ```text
//! union   = list {"∪" list}
//! list    = sum {("," | ".." | "...") sum}
//! sum     = product {("+" | "-" | "±") product}
//! product = signed {["*" | "/"] signed}
//! signed  = ("+" | "-" | "±") signed | atom ["^" signed]
//! atom    = number | name | bracket union bracket | function atom | "√" atom | "\frac" atom atom
//! ```

use std::ops::Range;

use num_bigint::BigInt;

use super::Fault;
use super::token::{Function, Kind, Token};
use super::tree::{Expression, Item, Node};

const MAX_DEPTH: usize = 64;

pub struct Parser {
    /// In reverse, so that the next one pops. `Kind::End` stays.
    tokens: Vec<Token>,
    last: Range<usize>,
    depth: usize,
}

type Parsed = Result<Expression, Fault>;

impl Parser {
    pub fn new(mut tokens: Vec<Token>) -> Self {
        tokens.reverse();
        Self {
            tokens,
            last: 0..0,
            depth: 0,
        }
    }

    /// The whole text, and whether it is an equation. An equation becomes the difference of its sides.
    pub fn whole(mut self) -> Result<(Expression, bool), Fault> {
        let mut expression = self.union(None)?;
        let is_equation = self.eat(&Kind::Equals);
        if is_equation {
            let right = self.signed_by(Node::Negative, Self::sum)?;
            expression = self.node(expression.span.start, Node::Sum(vec![expression, right]));
        }
        match self.peek().kind {
            Kind::End => Ok((expression, is_equation)),
            Kind::Close(_) => self.fail("this bracket closes nothing"),
            _ => self.fail("expected an operator or a comma"),
        }
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1]
    }

    fn advance(&mut self) -> Kind {
        let Some(token) = self.tokens.pop_if(|token| token.kind != Kind::End) else {
            return Kind::End;
        };
        self.last = token.span;
        token.kind
    }

    fn eat(&mut self, kind: &Kind) -> bool {
        self.peek().kind == *kind && self.advance() == *kind
    }

    fn fail<T>(&self, cause: &str) -> Result<T, Fault> {
        Err(Fault::at(self.peek().span.clone(), cause))
    }

    fn node(&self, start: usize, node: Node) -> Expression {
        Expression {
            node,
            span: start.min(self.last.end)..self.last.end,
        }
    }

    /// One operand stands for itself.
    fn joined(
        &self,
        mut operands: Vec<Expression>,
        join: fn(Vec<Expression>) -> Node,
    ) -> Expression {
        if operands.len() == 1 {
            operands.remove(0)
        } else {
            self.node(operands[0].span.start, join(operands))
        }
    }

    fn deeper(&mut self, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        // Each bracket takes two levels, and so does what stands innermost.
        if self.depth == 2 * (MAX_DEPTH + 1) {
            return self.fail(&format!(
                "the nesting is past the limit of {MAX_DEPTH} brackets"
            ));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Wraps what follows the sign that was just read.
    fn signed_by(
        &mut self,
        sign: fn(Box<Expression>) -> Node,
        parse: fn(&mut Self) -> Parsed,
    ) -> Parsed {
        let start = self.last.start;
        parse(self).map(|operand| self.node(start, sign(Box::new(operand))))
    }

    fn union(&mut self, bracket: Option<char>) -> Parsed {
        let mut lists = vec![self.list(bracket)?];
        while self.eat(&Kind::Union) {
            lists.push(self.list(bracket)?);
        }
        Ok(self.joined(lists, Node::Union))
    }

    fn list(&mut self, bracket: Option<char>) -> Parsed {
        let first = self.sum()?;
        let (start, mut rest) = (first.span.start, Vec::new());
        loop {
            let comma = self.eat(&Kind::Comma);
            let span = self.peek().span.clone();
            match self.peek().kind {
                Kind::To | Kind::Ellipsis => {
                    let is_to = self.advance() == Kind::To && !comma;
                    rest.push(if is_to {
                        Item::To(span)
                    } else {
                        Item::Ellipsis(span)
                    });
                    self.eat(&Kind::Comma);
                }
                Kind::Close(_) | Kind::End => break,
                _ if comma => {}
                _ => break,
            }
            rest.push(Item::Value(self.sum()?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        rest.insert(0, Item::Value(first));
        Ok(self.node(start, Node::List(rest, bracket)))
    }

    fn sum(&mut self) -> Parsed {
        let mut terms = vec![self.product()?];
        while matches!(self.peek().kind, Kind::Plus | Kind::Minus | Kind::PlusMinus) {
            terms.push(match self.advance() {
                Kind::Plus => self.product()?,
                Kind::Minus => self.signed_by(Node::Negative, Self::product)?,
                _ => self.signed_by(Node::PlusMinus, Self::product)?,
            });
        }
        Ok(self.joined(terms, Node::Sum))
    }

    fn product(&mut self) -> Parsed {
        let mut factors = vec![self.signed()?];
        loop {
            factors.push(match self.peek().kind {
                Kind::Times | Kind::Divide => match self.advance() {
                    Kind::Times => self.signed()?,
                    _ => self.signed_by(Node::Inverse, Self::signed)?,
                },
                // A PDF loses the raising of exponents, and a list may lack its commas.
                Kind::Number(_) | Kind::Bar => {
                    return self.fail("put a comma, `*` or `^` before this number");
                }
                Kind::Name(_) | Kind::Constant(_) | Kind::Function(_) | Kind::Open(_) => {
                    self.signed()?
                }
                Kind::Radical(_) | Kind::LatexRoot | Kind::Fraction => self.signed()?,
                _ => return Ok(self.joined(factors, Node::Product)),
            });
        }
    }

    fn signed(&mut self) -> Parsed {
        self.deeper(|parser| match parser.peek().kind {
            Kind::Plus | Kind::Minus | Kind::PlusMinus => match parser.advance() {
                Kind::Plus => parser.signed(),
                Kind::Minus => parser.signed_by(Node::Negative, Self::signed),
                _ => parser.signed_by(Node::PlusMinus, Self::signed),
            },
            _ => {
                let base = parser.atom()?;
                if !parser.eat(&Kind::Caret) {
                    return Ok(base);
                }
                let exponent = parser.signed()?;
                Ok(parser.node(
                    base.span.start,
                    Node::Power(Box::new(base), Box::new(exponent)),
                ))
            }
        })
    }

    fn atom(&mut self) -> Parsed {
        self.deeper(|parser| {
            let span = parser.peek().span.clone();
            let node = match parser.advance() {
                Kind::Open(bracket) => parser.bracketed(bracket, span.clone())?,
                Kind::Number(number) => Node::Number(number),
                Kind::Constant(constant) => Node::Constant(constant),
                Kind::Name(name) if name == "zeta" && parser.index_follows() => {
                    Node::Zeta(Box::new(parser.atom()?))
                }
                Kind::Name(name) => Node::Name(name),
                Kind::Bar => parser.barred()?,
                Kind::Radical(index) => parser.radical(parser.integer(index))?,
                Kind::LatexRoot if parser.peek().kind == Kind::Open('[') => {
                    parser.atom().and_then(|n| parser.radical(n))?
                }
                Kind::LatexRoot => parser.radical(parser.integer(2))?,
                Kind::Fraction => {
                    let above = parser.latex_argument()?;
                    Node::Product(vec![
                        above,
                        parser.signed_by(Node::Inverse, Self::latex_argument)?,
                    ])
                }
                Kind::Function(function) => parser.call(function)?,
                Kind::End => {
                    return Err(Fault::at(
                        span,
                        "the text ends where a number or a name should follow",
                    ));
                }
                _ => return Err(Fault::at(span, "expected a number or a name")),
            };
            Ok(parser.node(span.start, node))
        })
    }

    fn bracketed(&mut self, bracket: char, opening: Range<usize>) -> Result<Node, Fault> {
        let inside = self.union(Some(bracket))?;
        match self.peek().kind {
            Kind::Close(closes) if closes == bracket => self.advance(),
            Kind::Close(_) => {
                return self.fail(&format!(
                    "this bracket does not match the `{bracket}` before it"
                ));
            }
            Kind::End => return Err(Fault::at(opening, "this bracket is never closed")),
            _ => return self.fail("expected an operator, a comma or a closing bracket"),
        };
        Ok(inside.node)
    }

    fn integer(&self, n: u32) -> Expression {
        Expression {
            node: Node::Number(BigInt::from(n).into()),
            span: self.last.clone(),
        }
    }

    fn index_follows(&mut self) -> bool {
        self.eat(&Kind::Underscore) || matches!(self.peek().kind, Kind::Number(_) | Kind::Open('('))
    }

    fn barred(&mut self) -> Result<Node, Fault> {
        let digit = self.atom()?;
        if !matches!(digit.node, Node::Number(_)) {
            return Err(Fault::at(
                digit.span,
                "a bar may stand only over a number, for its negative; write it out",
            ));
        }
        Ok(Node::Negative(Box::new(digit)))
    }

    fn radical(&mut self, index: Expression) -> Result<Node, Fault> {
        let radicand = if self.eat(&Kind::Minus) {
            self.signed_by(Node::Negative, Self::atom)
        } else {
            self.atom()
        };
        Ok(Node::Radical(Box::new(radicand?), Box::new(index)))
    }

    /// Without braces LaTeX takes one digit, so `\frac12` is a half.
    fn latex_argument(&mut self) -> Parsed {
        if let Some(Token {
            kind: Kind::Number(number),
            span,
        }) = self.tokens.last_mut()
            && let Some(digits @ 10..100) = u32::try_from(number.numer())
                .ok()
                .filter(|_| number.is_integer())
        {
            *number = BigInt::from(digits % 10).into();
            self.last = span.clone();
            return Ok(self.integer(digits / 10));
        }
        self.atom()
    }

    fn call(&mut self, function: Function) -> Result<Node, Fault> {
        let argument = self.atom()?;
        let span = argument.span.clone();
        let (is_tuple, count) = (
            argument.is_tuple(),
            match function {
                Function::Same => return Ok(argument.node),
                Function::Exp | Function::Cos | Function::Sin => 1..=1,
                Function::Range => 1..=3,
                _ => 2..=2,
            },
        );
        let arguments = match argument.node {
            Node::List(items, _) if is_tuple => items
                .into_iter()
                .filter_map(|item| {
                    if let Item::Value(value) = item {
                        Some(value)
                    } else {
                        None
                    }
                })
                .collect(),
            _ => vec![argument],
        };
        if !count.contains(&arguments.len()) {
            let wanted = if count.start() == count.end() {
                ""
            } else {
                "at most "
            };
            return Err(Fault::at(
                span,
                format!("the number of arguments must be {wanted}{}", count.end()),
            ));
        }
        Ok(Node::Call(function, arguments))
    }
}
