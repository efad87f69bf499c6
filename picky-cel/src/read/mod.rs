//! From CEL's text to its [`syntax`], by recursive descent over the grammar of its language definition.

mod lexer;
mod macros;
pub mod syntax;

use bumpalo::Bump;
use bumpalo::collections::Vec as Row;
use picky_core::compiler::rule::{Part, Role};
use picky_core::runtime::error::Span;

use self::lexer::{Lexer, Token};
use self::syntax::{Arithmetic, Binder, Call, Element, Expr, Key, Kind, Literal, Macro, Name, Relation};
use crate::mistake::{Limit, Mistake, Refused, Unsupported};

/// They may name a field or a method, and nothing else.
const RESERVED: [&str; 17] = [
    "as",
    "break",
    "const",
    "continue",
    "else",
    "for",
    "function",
    "if",
    "import",
    "let",
    "loop",
    "package",
    "namespace",
    "return",
    "var",
    "void",
    "while",
];

/// Reads an expression whose parts nest at most `deepest` levels. Later stages recurse to that depth.
pub fn parse<'a>(text: &'a str, deepest: usize, arena: &'a Bump) -> Refused<(Expr<'a>, Vec<Part>)> {
    if text.len() > Limit::BYTES {
        return Err(Mistake::TooLarge(Limit::Bytes).at(Span::default()));
    }
    let mut lexer = Lexer::new(text, arena);
    let (token, span) = lexer.next()?;
    let (parts, heights) = (Vec::with_capacity(32), Row::with_capacity_in(32, arena));
    let mut parser = Parser { lexer, arena, token, span, last: span, room: deepest, deepest, parts, heights };
    let expr = parser.expr()?;
    if parser.token == Token::End { Ok((expr, parser.parts)) } else { Err(parser.unexpected("an operator")) }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    arena: &'a Bump,
    token: Token<'a>,
    span: Span,
    /// That of the token before.
    last: Span,
    /// How many more brackets may be opened.
    room: usize,
    deepest: usize,
    parts: Vec<Part>,
    /// How deeply each part nests.
    heights: Row<'a, usize>,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Refused<Token<'a>> {
        let token = self.token;
        (self.last, (self.token, self.span)) = (self.span, self.lexer.next()?);
        Ok(token)
    }

    fn eat(&mut self, mark: &'static str) -> Refused<bool> {
        if self.token == Token::Mark(mark) { self.advance().map(|_| true) } else { Ok(false) }
    }

    fn expect(&mut self, mark: &'static str) -> Refused<()> {
        if self.eat(mark)? { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    fn unexpected(&self, expected: &str) -> Box<(Span, Mistake)> {
        Mistake::Expected(expected.to_owned()).at(self.span)
    }

    /// An expression from `start` to the last token.
    fn finish(&mut self, start: Span, kind: Kind<'a>) -> Refused<Expr<'a>> {
        let (span, part, mut height) = (start.to(self.last), self.parts.len(), 0);
        kind.for_each_child(|child| {
            self.parts[child.part].whole = Some(part);
            height = height.max(self.heights[child.part] + 1);
        });
        if height > self.deepest {
            return Err(Mistake::TooLarge(Limit::Nesting).at(span));
        }
        self.parts.push(Part { span, role: self.role(&kind), whole: None });
        self.heights.push(height);
        Ok(Expr { kind: self.arena.alloc(kind), span, part })
    }

    /// What its reasons are.
    fn role(&self, kind: &Kind<'a>) -> Role {
        let mut is_literal = matches!(kind, Kind::Literal(_) | Kind::List(_) | Kind::Map(_));
        kind.for_each_child(|child| is_literal &= self.parts[child.part].role == Role::Literal);
        match *kind {
            _ if is_literal => Role::Literal,
            Kind::Variable(_) => Role::Path,
            Kind::Access { of, key, .. }
                if self.parts[of.part].role == Role::Path && key.text().is_some() =>
            {
                Role::Path
            }
            Kind::Has(of, _) if self.parts[of.part].role == Role::Path => Role::Path,
            Kind::Logic { decisive, .. } => Role::Logic { decisive },
            Kind::Macro(Macro { binder: Binder::Quantifier { decisive }, .. }) => {
                Role::Quantifier { decisive }
            }
            _ => Role::Operation,
        }
    }

    fn expr(&mut self) -> Refused<Expr<'a>> {
        self.room =
            self.room.checked_sub(1).ok_or_else(|| Mistake::TooLarge(Limit::Nesting).at(self.span))?;
        let (start, mut arms) = (self.span, Row::new_in(self.arena));
        let mut last = self.logic(true)?;
        while self.eat("?")? {
            arms.push([last, self.logic(true)?]);
            self.expect(":")?;
            last = self.logic(true)?;
        }
        self.room += 1;
        if arms.is_empty() {
            Ok(last)
        } else {
            self.finish(start, Kind::Choice(arms.into_bump_slice(), last))
        }
    }

    fn logic(&mut self, decisive: bool) -> Refused<Expr<'a>> {
        let operand = |parser: &mut Self| if decisive { parser.logic(false) } else { parser.relation() };
        let (start, first, mark) = (self.span, operand(self)?, if decisive { "||" } else { "&&" });
        if self.token != Token::Mark(mark) {
            return Ok(first);
        }
        let mut operands = bumpalo::vec![in self.arena; first];
        while self.eat(mark)? {
            operands.push(operand(self)?);
        }
        self.finish(start, Kind::Logic { decisive, operands: operands.into_bump_slice() })
    }

    fn relation(&mut self) -> Refused<Expr<'a>> {
        use Relation::{AtLeast, AtMost, Equal, Greater, In, Less, NotEqual};
        let (start, mut left) = (self.span, self.sum()?);
        let all = [Equal, NotEqual, Less, AtMost, Greater, AtLeast, In];
        while let Some(relation) = all.into_iter().find(|it| self.token == Token::Mark(it.sign())) {
            self.advance()?;
            let right = self.sum()?;
            left = self.finish(start, Kind::Relation(relation, left, right))?;
        }
        Ok(left)
    }

    fn sum(&mut self) -> Refused<Expr<'a>> {
        use Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
        self.arithmetic(&[Add, Subtract], |parser| {
            parser.arithmetic(&[Multiply, Divide, Remainder], Self::unary)
        })
    }

    fn arithmetic(
        &mut self,
        operators: &[Arithmetic],
        operand: fn(&mut Self) -> Refused<Expr<'a>>,
    ) -> Refused<Expr<'a>> {
        let (start, mut left) = (self.span, operand(self)?);
        while let Some(&operator) = operators.iter().find(|it| self.token == Token::Mark(it.sign())) {
            self.advance()?;
            let operands = self.arena.alloc([left, operand(self)?]);
            left = self.finish(start, Kind::Arithmetic(operator, operands))?;
        }
        Ok(left)
    }

    /// Two signs cancel, and a minus before a number is part of it.
    fn unary(&mut self) -> Refused<Expr<'a>> {
        let (start, mut is_odd) = (self.span, false);
        let sign = if self.token == Token::Mark("!") { "!" } else { "-" };
        while self.eat(sign)? {
            is_odd = !is_odd;
        }
        if is_odd && sign == "-" && matches!(self.token, Token::Int(_) | Token::Double(_)) {
            return self.number(start, true).and_then(|number| self.members(start, number));
        }
        let (inner, primary) = (self.span, self.primary()?);
        let operand = self.members(inner, primary)?;
        match sign {
            _ if !is_odd => Ok(operand),
            "!" => self.finish(start, Kind::Not(operand)),
            _ => self.finish(start, Kind::Arithmetic(Arithmetic::Subtract, self.arena.alloc([operand]))),
        }
    }

    fn number(&mut self, start: Span, is_negative: bool) -> Refused<Expr<'a>> {
        let literal = match self.token {
            Token::Double(double) => Literal::Double(if is_negative { -double } else { double }),
            Token::Int(digits) => {
                let int =
                    if is_negative { 0_i64.checked_sub_unsigned(digits) } else { digits.try_into().ok() };
                Literal::Int(int.ok_or_else(|| Mistake::OutOfRange.at(self.span))?)
            }
            _ => return Err(self.unexpected("a number")),
        };
        self.advance()?;
        self.finish(start, Kind::Literal(literal))
    }

    fn members(&mut self, start: Span, mut of: Expr<'a>) -> Refused<Expr<'a>> {
        loop {
            let kind = if self.eat("[")? {
                let (is_optional, index) = (self.eat("?")?, self.expr()?);
                self.expect("]")?;
                Kind::Access { of, key: Key::Index(index), is_optional }
            } else if self.eat(".")? {
                self.member(of)?
            } else if self.token == Token::Mark("{") && self.parts[of.part].role == Role::Path {
                return Err(Mistake::Unsupported(Unsupported::Message).at(of.span));
            } else {
                return Ok(of);
            };
            of = self.finish(start, kind)?;
        }
    }

    fn member(&mut self, of: Expr<'a>) -> Refused<Kind<'a>> {
        let is_optional = self.eat("?")?;
        let (Token::Name(text) | Token::Quoted(text)) = self.token else {
            return Err(self.unexpected("a field's name"));
        };
        let (name, may_be_called) = (Name { text, span: self.span }, self.advance()? == Token::Name(text));
        if may_be_called && !is_optional && self.eat("(")? {
            return self.call(name, Some(of));
        }
        Ok(Kind::Access { of, key: Key::Field(name), is_optional })
    }

    fn call(&mut self, name: Name<'a>, receiver: Option<Expr<'a>>) -> Refused<Kind<'a>> {
        let mut arguments = Row::from_iter_in(receiver, self.arena);
        let mut has_more = self.token != Token::Mark(")");
        while has_more {
            arguments.push(self.expr()?);
            has_more = self.eat(",")?;
        }
        self.expect(")")?;
        macros::recognise(Call {
            name,
            is_method: receiver.is_some(),
            arguments: arguments.into_bump_slice(),
        })
    }

    fn primary(&mut self) -> Refused<Expr<'a>> {
        let start = self.span;
        let kind = match self.token {
            Token::Int(_) | Token::Double(_) => return self.number(start, false),
            Token::Mark("-") => return self.advance().and_then(|_| self.number(start, true)),
            Token::Mark("(") => {
                let inner = self.advance().and_then(|_| self.expr())?;
                return self.expect(")").map(|()| inner);
            }
            Token::Mark("[") => Kind::List(self.separated("]", |parser| {
                Ok(Element { is_optional: parser.eat("?")?, value: parser.expr()? })
            })?),
            Token::Mark("{") => Kind::Map(self.separated("}", |parser| {
                let (is_optional, key) = (parser.eat("?")?, parser.expr()?);
                parser.expect(":")?;
                Ok((key, Element { is_optional, value: parser.expr()? }))
            })?),
            Token::String(text) => self.advance().map(|_| Kind::Literal(Literal::String(text)))?,
            _ => self.eat(".").and_then(|_| self.named())?,
        };
        self.finish(start, kind)
    }

    fn named(&mut self) -> Refused<Kind<'a>> {
        let Token::Name(text) = self.token else { return Err(self.unexpected("an expression")) };
        let name = Name { text, span: self.span };
        self.advance()?;
        match text {
            "null" => Ok(Kind::Literal(Literal::Null)),
            "true" | "false" => Ok(Kind::Literal(Literal::Bool(text == "true"))),
            _ if RESERVED.contains(&text) => Err(Mistake::Reserved.at(name.span)),
            _ if self.eat("(")? => self.call(name, None),
            _ => Ok(Kind::Variable(text)),
        }
    }

    /// What stands between the opening bracket that is next and `end`.
    fn separated<T>(&mut self, end: &'static str, item: fn(&mut Self) -> Refused<T>) -> Refused<&'a [T]> {
        let mut items = Row::new_in(self.arena);
        self.advance()?;
        while self.token != Token::Mark(end) {
            items.push(item(self)?);
            if !self.eat(",")? {
                break;
            }
        }
        self.expect(end).map(|()| items.into_bump_slice())
    }
}
