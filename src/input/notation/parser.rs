//! From tokens to a tree, by recursive descent.
//!
//! ```text
//! union   = list {("∪" | "∖") list}
//! list    = sum {("," | ".." | "...") sum}
//! sum     = product {("+" | "-" | "±") product}
//! product = signed {["*" | "/"] signed}
//! signed  = ("+" | "-" | "±") signed | atom ["^" signed]
//! atom    = number | name | function atom | "√" atom | "\frac" atom atom
//!         | bracket union ["\over" sum] bracket
//! ```

use num_bigint::BigInt;

use super::span::{Span, SpanError};
use super::token::{Function, Token, TokenKind};
use super::tree::{Dots, Expression, Item, Node};
use crate::input::error::InputError;

/// Keeps the recursion of the parser, and of whatever walks its tree, within a thread's stack.
const MAX_BRACKETS: usize = 64;
/// Each bracket takes two levels, `signed` and `atom`, and so does what stands innermost.
const MAX_DEPTH: usize = 2 * (MAX_BRACKETS + 1);

pub struct WholeText {
    /// For an equation, the difference of its sides.
    pub expression: Expression,
    pub is_equation: bool,
}

/// The tokens must end with `TokenKind::End`.
pub fn parse(mut tokens: Vec<Token>) -> Result<WholeText, SpanError> {
    tokens.reverse();
    let mut parser = Parser {
        tokens,
        last_span: 0..0,
        depth: 0,
    };
    parser.whole_text()
}

struct Parser {
    /// In reverse, so that the next one pops. `TokenKind::End` stays.
    tokens: Vec<Token>,
    /// That of the token that was read last.
    last_span: Span,
    depth: usize,
}

type Parsed = Result<Expression, SpanError>;
type Rule = fn(&mut Parser) -> Parsed;

impl Parser {
    fn peek(&self) -> &Token {
        self.tokens.last().expect("the end token stays")
    }

    fn advance(&mut self) -> TokenKind {
        let Some(token) = self.tokens.pop_if(|token| token.kind != TokenKind::End) else {
            return TokenKind::End;
        };
        self.last_span = token.span;
        token.kind
    }

    /// Reads the next token if it is of this kind.
    fn eat(&mut self, kind: &TokenKind) -> bool {
        let is_next = self.peek().kind == *kind;
        if is_next {
            self.advance();
        }
        is_next
    }

    fn error_at_next(&self, cause: &str) -> SpanError {
        SpanError::new(&self.peek().span, cause)
    }

    /// An expression from `start` to the end of the last token.
    fn finish(&self, start: usize, node: Node) -> Expression {
        let end = self.last_span.end;
        let span = start.min(end)..end;
        Expression { node, span }
    }

    /// One operand stands for itself.
    fn joined(
        &self,
        mut operands: Vec<Expression>,
        join: fn(Vec<Expression>) -> Node,
    ) -> Expression {
        if operands.len() == 1 {
            return operands.remove(0);
        }
        self.finish(operands[0].span.start, join(operands))
    }

    fn one_level_deeper(&mut self, rule: Rule) -> Parsed {
        if self.depth == MAX_DEPTH {
            let cause = format!("the nesting is past the limit of {MAX_BRACKETS} brackets");
            return Err(SpanError::from(InputError::past_limit(cause)).within(&self.peek().span));
        }
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }

    /// Applies the operator that was just read to the operand that follows it.
    fn prefixed(&mut self, operator: fn(Box<Expression>) -> Node, operand: Rule) -> Parsed {
        let start = self.last_span.start;
        let operand = operand(self)?;
        Ok(self.finish(start, operator(Box::new(operand))))
    }

    /// A sign and its operand, or `None` if no sign comes next.
    fn sign_and(&mut self, operand: Rule) -> Result<Option<Expression>, SpanError> {
        Ok(if self.eat(&TokenKind::Plus) {
            Some(operand(self)?)
        } else if self.eat(&TokenKind::Minus) {
            Some(self.prefixed(Node::Negative, operand)?)
        } else if self.eat(&TokenKind::PlusMinus) {
            Some(self.prefixed(Node::PlusMinus, operand)?)
        } else {
            None
        })
    }

    fn whole_text(&mut self) -> Result<WholeText, SpanError> {
        let mut expression = self.union(None)?;
        let is_equation = self.eat(&TokenKind::Equals);
        if is_equation {
            let right = self.prefixed(Node::Negative, Self::sum)?;
            expression = self.finish(expression.span.start, Node::Sum(vec![expression, right]));
        }
        match self.peek().kind {
            TokenKind::End => Ok(WholeText {
                expression,
                is_equation,
            }),
            TokenKind::Close(_) => Err(self.error_at_next("this bracket closes nothing")),
            _ => Err(self.error_at_next("expected an operator or a comma")),
        }
    }

    fn union(&mut self, bracket: Option<char>) -> Parsed {
        let mut lists = vec![self.list(bracket)?];
        loop {
            if self.eat(&TokenKind::Union) {
                lists.push(self.list(bracket)?);
            } else if self.eat(&TokenKind::Difference) {
                // In `A \ {0}, 2` the comma would leave it open whether 2 is taken out.
                lists.push(self.prefixed(Node::Without, Self::sum)?);
            } else {
                return Ok(self.joined(lists, Node::Union));
            }
        }
    }

    fn list(&mut self, bracket: Option<char>) -> Parsed {
        let first = self.sum()?;
        let mut items = Vec::new();
        loop {
            let has_comma = self.eat(&TokenKind::Comma);
            let is_at_end = matches!(self.peek().kind, TokenKind::Close(_) | TokenKind::End);
            if let Some(dots) = self.dots(has_comma) {
                items.push(dots);
            } else if is_at_end || !has_comma {
                break;
            }
            items.push(Item::Value(self.sum()?));
        }
        if items.is_empty() {
            return Ok(first);
        }
        let start = first.span.start;
        items.insert(0, Item::Value(first));
        Ok(self.finish(start, Node::List(items, bracket)))
    }

    /// Reads dots and any comma after them. After a comma, two dots are an ellipsis too.
    fn dots(&mut self, follows_comma: bool) -> Option<Item> {
        let dots = match self.peek().kind {
            TokenKind::To if !follows_comma => Dots::Range,
            TokenKind::To | TokenKind::Ellipsis => Dots::Ellipsis,
            _ => return None,
        };
        self.advance();
        let item = Item::Dots(dots, self.last_span.clone());
        self.eat(&TokenKind::Comma);
        Some(item)
    }

    fn sum(&mut self) -> Parsed {
        let mut terms = vec![self.product()?];
        loop {
            if let [first] = &terms[..] {
                self.refuse_missing_comma(first)?;
            }
            match self.sign_and(Self::product)? {
                Some(term) => terms.push(term),
                None => return Ok(self.joined(terms, Node::Sum)),
            }
        }
    }

    /// `1 -1` is far more likely two digits than 0.
    fn refuse_missing_comma(&self, first: &Expression) -> Result<(), SpanError> {
        use TokenKind::{Close, Comma, Ellipsis, End, Minus, Number, Plus, PlusMinus, To};
        let is_number = match &first.node {
            Node::Negative(x) | Node::PlusMinus(x) => matches!(x.node, Node::Number(_)),
            node => matches!(node, Node::Number(_)),
        };
        if let [.., after, number, sign] = &self.tokens[..]
            && is_number
            && matches!(sign.kind, Plus | Minus | PlusMinus)
            && matches!(number.kind, Number(_))
            && matches!(
                after.kind,
                Comma | Close(_) | End | To | Ellipsis | Number(_)
            )
            && self.last_span.end < sign.span.start
            && sign.span.end == number.span.start
        {
            return Err(
                self.error_at_next("put a comma before this number, or a space after its sign")
            );
        }
        Ok(())
    }

    fn product(&mut self) -> Parsed {
        let mut factors = vec![self.signed()?];
        loop {
            if self.eat(&TokenKind::Divide) {
                factors.push(self.prefixed(Node::Inverse, Self::signed)?);
            } else if self.peek().kind == TokenKind::Open('{')
                && factors.last().is_some_and(Expression::is_list)
            {
                return Err(self.error_at_next("put `∪`, `\\`, `+` or `*` between two sets"));
            } else if self.eat(&TokenKind::Times) || self.factor_follows()? {
                factors.push(self.signed()?);
            } else {
                return Ok(self.joined(factors, Node::Product));
            }
        }
    }

    /// Whether a factor follows with no `*` before it, as in `2i`.
    fn factor_follows(&self) -> Result<bool, SpanError> {
        use TokenKind::{
            Bar, Constant, Fraction, Function, LatexRoot, Name, Number, Open, Radical,
        };
        match self.peek().kind {
            // A PDF loses the raising of exponents, and a list may lack its commas.
            Number(_) | Bar => {
                Err(self.error_at_next("put a comma, `*` or `^` before this number"))
            }
            Name(_) | Constant(_) | Function(_) | Open(_) => Ok(true),
            Radical(_) | LatexRoot | Fraction => Ok(true),
            _ => Ok(false),
        }
    }

    fn signed(&mut self) -> Parsed {
        self.one_level_deeper(|parser| match parser.sign_and(Self::signed)? {
            Some(signed) => Ok(signed),
            None => parser.power(),
        })
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        if !self.eat(&TokenKind::Caret) {
            return Ok(base);
        }
        let exponent = self.signed()?;
        let start = base.span.start;
        Ok(self.finish(start, Node::Power(Box::new(base), Box::new(exponent))))
    }

    fn atom(&mut self) -> Parsed {
        self.one_level_deeper(|parser| {
            let start = parser.peek().span.start;
            let node = parser.atom_node()?;
            Ok(parser.finish(start, node))
        })
    }

    fn atom_node(&mut self) -> Result<Node, SpanError> {
        let span = self.peek().span.clone();
        match self.advance() {
            TokenKind::Open(bracket) => self.bracketed(bracket, &span),
            TokenKind::Number(number) => Ok(Node::Number(number)),
            TokenKind::Constant(constant) => Ok(Node::Constant(constant)),
            TokenKind::Name(name) if name == "zeta" && self.peek().kind.starts_index() => {
                self.eat(&TokenKind::Underscore);
                Ok(Node::Zeta(Box::new(self.atom()?)))
            }
            TokenKind::Name(name) => Ok(Node::Name(name)),
            TokenKind::Bar => self.barred(),
            TokenKind::Radical(index) => self.radical(self.integer(index)),
            TokenKind::LatexRoot if self.peek().kind == TokenKind::Open('[') => {
                let index = self.atom()?;
                self.radical(index)
            }
            TokenKind::LatexRoot => self.radical(self.integer(2)),
            TokenKind::Fraction => {
                let numerator = self.latex_argument()?;
                let inverse = self.prefixed(Node::Inverse, Self::latex_argument)?;
                Ok(Node::Product(vec![numerator, inverse]))
            }
            TokenKind::Function(function) => self.call(function),
            TokenKind::End => {
                Err(self.error_at_next("the text ends where a number or a name should follow"))
            }
            _ => Err(SpanError::new(&span, "expected a number or a name")),
        }
    }

    fn bracketed(&mut self, bracket: char, opening: &Span) -> Result<Node, SpanError> {
        let mut inside = self.union(Some(bracket))?;
        if !inside.is_list() && self.eat(&TokenKind::Over) {
            let inverse = self.prefixed(Node::Inverse, Self::sum)?;
            inside = self.joined(vec![inside, inverse], Node::Product);
        }
        if self.eat(&TokenKind::Close(bracket)) {
            return Ok(inside.node);
        }
        Err(match self.peek().kind {
            TokenKind::Close(_) => self.error_at_next(&format!(
                "this bracket does not match the `{bracket}` before it"
            )),
            TokenKind::End => SpanError::new(opening, "this bracket is never closed"),
            _ => self.error_at_next("expected an operator, a comma or a closing bracket"),
        })
    }

    /// An integer that the last token implies.
    fn integer(&self, n: u32) -> Expression {
        Expression {
            node: Node::Number(BigInt::from(n).into()),
            span: self.last_span.clone(),
        }
    }

    fn barred(&mut self) -> Result<Node, SpanError> {
        let digit = self.atom()?;
        if !matches!(digit.node, Node::Number(_)) {
            let cause = "a bar may stand only over a number, for its negative; write it out";
            return Err(digit.error(cause));
        }
        Ok(Node::Negative(Box::new(digit)))
    }

    fn radical(&mut self, index: Expression) -> Result<Node, SpanError> {
        let radicand = if self.eat(&TokenKind::Minus) {
            self.prefixed(Node::Negative, Self::atom)?
        } else {
            self.atom()?
        };
        Ok(Node::Radical(Box::new(radicand), Box::new(index)))
    }

    /// Without braces LaTeX takes one figure, so `\frac12` is a half.
    fn latex_argument(&mut self) -> Parsed {
        if let Some(next) = self.tokens.last_mut()
            && let TokenKind::Number(number) = &mut next.kind
            && number.is_integer()
            && let Ok(two_figures @ 10..100) = u32::try_from(number.numer())
        {
            *number = BigInt::from(two_figures % 10).into();
            self.last_span = next.span.clone();
            return Ok(self.integer(two_figures / 10));
        }
        self.atom()
    }

    fn call(&mut self, function: Function) -> Result<Node, SpanError> {
        let has_brackets = matches!(self.peek().kind, TokenKind::Open(_));
        let argument = self.atom()?;
        let is_operator = matches!(
            self.peek().kind,
            TokenKind::Times | TokenKind::Divide | TokenKind::Caret
        );
        if !has_brackets && (is_operator || self.factor_follows()?) {
            return Err(argument.error("put the whole argument in brackets, as in cos(pi/2)"));
        }
        if function == Function::Identity {
            return Ok(argument.node);
        }
        let span = argument.span.clone();
        let arguments = argument.into_arguments();
        let counts = function.argument_counts();
        if !counts.contains(&arguments.len()) {
            let (least, most) = counts.into_inner();
            let bound = if least < most { "at most " } else { "" };
            let cause = format!("the number of arguments must be {bound}{most}");
            return Err(SpanError::new(&span, cause));
        }
        Ok(Node::Call(function, arguments))
    }
}
