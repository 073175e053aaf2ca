//! The top level of a file: its header, signatures, facts, functions and commands.

use super::lexer::{Kind, tokens};
use super::parser::Parser;
use super::tree::{
    Command, Declaration, Expr, File, Function, Goal, Macro, Multiplicity, Name, Open, Parents,
    Signature, TypeScope,
};
use crate::error::Result;

/// Parses the text of the file with this number.
pub(crate) fn parse(file: u32, text: &str) -> Result<File> {
    let tokens = tokens(file, text)?;
    if let [end] = tokens[..] {
        return Err(end.span.error("the file is empty, or holds only comments"));
    }
    // The keyword `seq` brings in the functions on sequences.
    let sequence = tokens.windows(2).find(|pair| {
        pair[0].text == "seq" && !text[pair[1].span.start as usize..].starts_with("/Int")
    });
    let sequence = sequence.map(|pair| pair[0].span);
    let mut parser = Parser::new(tokens);
    if parser.eat("module") {
        parser.header()?;
    }
    while parser.peek().kind != Kind::End {
        parser.paragraph()?;
    }
    let mut file = parser.file;
    if let Some(span) = sequence {
        let name = |text: &str| Name { text: text.to_owned(), span };
        let (path, alias) = (name("util/sequniv"), Some(name("seq")));
        file.opens.push(Open { path, arguments: vec![], alias, private: false });
    }
    Ok(file)
}

impl Parser<'_> {
    fn header(&mut self) -> Result<()> {
        self.file.module = Some(self.name()?);
        if self.eat("[") {
            self.file.parameters = self.until("]", |parser| {
                let exact = parser.eat("exactly");
                Ok((parser.plain_name()?, exact))
            })?;
        }
        Ok(())
    }

    fn paragraph(&mut self) -> Result<()> {
        if self.peek().kind == Kind::Name && self.ahead(1).text == ":" {
            let label = self.plain_name()?;
            self.skip(1);
            return self.command(Some(label));
        }
        let private = self.eat("private");
        match self.peek().text {
            "sig" | "abstract" | "lone" | "one" | "some" => self.signatures(private),
            "pred" | "fun" => self.function(private),
            "run" | "check" if !private => self.command(None),
            "fact" | "assert" if !private => self.fact_or_assertion(),
            _ if self.eat("open") => self.open(private),
            _ if self.eat("enum") => self.enumeration(private),
            _ if self.eat("let") => self.macro_definition(private),
            _ => Err(self.expected("`sig`, `fact`, `pred`, `fun`, `assert`, `run` or `check`")),
        }
    }

    fn open(&mut self, private: bool) -> Result<()> {
        let path = self.name()?;
        let arguments = if self.eat("[") { self.until("]", Self::name)? } else { Vec::new() };
        let alias = if self.eat("as") { Some(self.plain_name()?) } else { None };
        self.file.opens.push(Open { path, arguments, alias, private });
        Ok(())
    }

    fn fact_or_assertion(&mut self) -> Result<()> {
        let is_fact = self.sees("fact");
        self.skip(1);
        let name = if self.peek().kind == Kind::Name { Some(self.name()?) } else { None };
        self.skip(usize::from(self.peek().kind == Kind::Text));
        let body = self.block()?;
        if is_fact {
            self.file.facts.push(body);
        } else {
            let unnamed = || Name { text: String::new(), span: self.previous().span };
            self.file.assertions.push((name.unwrap_or_else(unnamed), body));
        }
        Ok(())
    }

    fn signatures(&mut self, mut private: bool) -> Result<()> {
        let (mut is_abstract, mut multiplicity) = (false, Multiplicity::Set);
        while !self.eat("sig") {
            match (self.peek().text, self.multiplicity_ahead(0)) {
                ("abstract", _) if !is_abstract => is_abstract = true,
                ("private", _) if !private => private = true,
                ("lone" | "one" | "some", Some(word)) if multiplicity == Multiplicity::Set => {
                    multiplicity = word;
                }
                _ => return Err(self.expected("`sig`")),
            }
            self.skip(1);
        }
        let names = self.separated(",", Self::plain_name)?;
        let parents = match () {
            _ if self.eat("extends") => Parents::Extends(self.name()?),
            _ if self.eat("in") => Parents::In(self.separated("+", Self::name)?),
            _ if self.eat("=") => Parents::Equals(self.separated("+", Self::name)?),
            _ => Parents::None,
        };
        self.expect("{")?;
        let fields = self.until("}", Self::declaration)?;
        let fact = if self.sees("{") { Some(self.block()?) } else { None };
        self.file.signatures.extend(names.into_iter().map(|name| Signature {
            parents: parents.clone(),
            multiplicity,
            is_abstract,
            fields: fields.clone(),
            fact,
            ..Signature::plain(name, private)
        }));
        Ok(())
    }

    /// An enumeration is an abstract signature with singleton children, and an ordering of them.
    fn enumeration(&mut self, private: bool) -> Result<()> {
        let name = self.plain_name()?;
        self.expect("{")?;
        let members = self.until("}", Self::plain_name)?;
        if members.is_empty() {
            return Err(name.span.error("an enum needs at least one member"));
        }
        let parent = Signature::plain(name.clone(), private);
        self.file.signatures.push(Signature { is_abstract: true, is_enum: true, ..parent });
        self.file.signatures.extend(members.into_iter().map(|member| Signature {
            parents: Parents::Extends(name.clone()),
            multiplicity: Multiplicity::One,
            ..Signature::plain(member, private)
        }));
        let path = Name { text: "util/ordering".to_owned(), span: name.span };
        let own = Name { text: format!("this/{}", name.text), span: name.span };
        self.file.opens.push(Open { path, arguments: vec![own], alias: None, private });
        Ok(())
    }

    fn parameters<T>(&mut self, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        match () {
            _ if self.eat("[") => self.until("]", item),
            _ if self.eat("(") => self.until(")", item),
            _ => Ok(Vec::new()),
        }
    }

    fn function(&mut self, private: bool) -> Result<()> {
        let has_result = self.sees("fun");
        self.skip(1);
        let mut parameters = Vec::new();
        if self.ahead(1).text == "." || self.ahead(1).text == "/" {
            let receiver = self.name()?;
            parameters.push(Declaration {
                names: vec![Name { text: "this".to_owned(), span: receiver.span }],
                bound: self.add(Expr::Name(receiver.text), receiver.span),
                private: false,
                disjoint_names: false,
                disjoint_values: false,
                defined: false,
            });
            self.expect(".")?;
        }
        let name = self.plain_name()?;
        parameters.extend(self.parameters(Self::declaration)?);
        let mut result = None;
        if has_result {
            self.expect(":")?;
            result = Some(self.expression()?);
        }
        let body = self.block()?;
        self.file.functions.push(Function { name, private, parameters, result, body });
        Ok(())
    }

    fn macro_definition(&mut self, private: bool) -> Result<()> {
        let name = self.plain_name()?;
        let parameters = self.parameters(Self::plain_name)?;
        let body = if self.eat("=") { self.expression()? } else { self.block()? };
        self.file.macros.push(Macro { name, private, parameters, body });
        Ok(())
    }

    fn command(&mut self, mut label: Option<Name>) -> Result<()> {
        let start = self.peek().span;
        let is_check = self.eat("check");
        if !is_check && !self.eat("run") {
            return Err(self.expected("`run` or `check`"));
        }
        let goal = match if self.sees("{") { None } else { Some(self.name()?) } {
            Some(name) if !self.sees("{") => Goal::Named(name),
            name => {
                label = label.or(name);
                Goal::Block(self.block()?)
            }
        };
        let (mut overall, mut scopes) = (None, Vec::new());
        if self.eat("for") {
            if !self.sees_type_scope() {
                overall = Some(self.number()? as usize);
            }
            if overall.is_none() || self.eat("but") {
                scopes = self.separated(",", Self::type_scope)?;
            }
        }
        let expects = if self.eat("expect") { Some(self.number()? > 0) } else { None };
        let span = start.to(self.previous().span);
        self.file.commands.push(Command { span, label, is_check, goal, overall, scopes, expects });
        Ok(())
    }

    /// Tells `for 3 A` from `for 3`, which the label of the next command may follow.
    fn sees_type_scope(&self) -> bool {
        let next = self.ahead(1);
        self.sees("exactly")
            || matches!(next.text, "int" | "seq" | "this" | "..")
            || next.kind == Kind::Name && self.ahead(2).text != ":"
    }

    fn type_scope(&mut self) -> Result<TypeScope> {
        let exact = self.eat("exactly");
        let count = self.number()? as usize;
        let token = self.peek();
        let target = match token.text {
            ".." => return Err(token.span.unsupported("a range of scopes is not supported")),
            _ if self.eat("int") => Name { text: "Int".to_owned(), span: token.span },
            _ if !self.sees_name() && self.eat("seq") => {
                Name { text: "seq".to_owned(), span: token.span }
            }
            _ => self.name()?,
        };
        Ok(TypeScope { target, count, exact })
    }
}

impl Signature {
    /// A top-level signature with no fields.
    pub(crate) fn plain(name: Name, private: bool) -> Self {
        Self {
            name,
            parents: Parents::None,
            multiplicity: Multiplicity::Set,
            is_abstract: false,
            is_enum: false,
            private,
            fields: Vec::new(),
            fact: None,
        }
    }
}
