//! Units other than modules.

mod module;
pub(crate) mod scanner;

use nlgcheck_model::Order;

use self::scanner::{Result, Scanner};
use crate::ast::{Composition, Instance, RoleImport, Slice, Unit, UnitKind};

#[derive(Debug)]
pub struct ParseError {
    pub offset: usize,
    pub expected: String,
}

pub fn parse(text: &str) -> Result<Vec<Unit>> {
    let mut scanner = Scanner { text, offset: 0 };
    let mut units = Vec::new();
    loop {
        scanner.skip_trivia();
        if scanner.rest().is_empty() {
            return Ok(units);
        }
        units.push(scanner.unit()?);
    }
}

/// Parses roles as a language lists them after `roles syntax`. A first `<` may be left out.
pub fn parse_roles(text: &str) -> Result<Vec<(Order, Vec<String>)>> {
    let text = text.trim().strip_prefix("syntax ").unwrap_or(text).trim();
    let text = if text.starts_with('<') { text.into() } else { format!("< {text}") };
    let mut scanner = Scanner { text: &text, offset: 0 };
    let passes = scanner.passes()?;
    if scanner.rest().is_empty() { Ok(passes) } else { scanner.error("`<`, `<+`, `<<` or `:`") }
}

impl Scanner<'_> {
    fn unit(&mut self) -> Result<Unit> {
        let Some(keyword) =
            ["module", "slice", "bundle", "language", "endemic slice"].into_iter().find(|word| self.keyword(word))
        else {
            return self.error("a module, slice, bundle, language or endemic slice");
        };
        let language = self.action_language()?;
        let (name, name_span) = self.spanned(Self::name)?;
        self.expect("{")?;
        let kind = match keyword {
            "module" => UnitKind::Module(self.module(language)?),
            "slice" => UnitKind::Slice(self.slice()?),
            "bundle" => UnitKind::Bundle(self.composition()?),
            "language" => UnitKind::Language(self.composition()?),
            _ => UnitKind::Endemic(self.instances()?),
        };
        Ok(Unit { name: name.into(), name_span, kind })
    }

    fn role_name(&mut self) -> Result<String> {
        Ok(self.name()?.replace('-', "_"))
    }

    fn slice(&mut self) -> Result<Slice> {
        self.expect_keyword("concrete syntax from")?;
        let mut slice = Slice { syntax_from: self.name()?.into(), imports: Vec::new() };
        let mut module = None;
        while !self.eat("}") {
            if self.keyword("module") {
                module = Some(self.name()?);
                self.expect_keyword("with role")?;
            }
            let Some(module) = module else { return self.error("`module`") };
            let role = self.role_name()?;
            let alias = self.eat("=>").then(|| self.role_name()).transpose()?;
            let mapping = if self.keyword("mapping") { self.mapping()? } else { Vec::new() };
            slice.imports.push(RoleImport { module: module.into(), role, alias, mapping });
            self.eat(",");
        }
        Ok(slice)
    }

    fn mapping(&mut self) -> Result<Vec<(i32, i32)>> {
        self.expect("{")?;
        let mut pairs = Vec::new();
        while !self.eat("}") {
            let from = self.number()?;
            self.expect("=>")?;
            pairs.push((from, self.number()?));
            self.eat(",");
        }
        Ok(pairs)
    }

    fn composition(&mut self) -> Result<Composition> {
        let mut composition = Composition::default();
        let mut in_endemic_list = false;
        while !self.eat("}") {
            if self.keyword("slices") {
                in_endemic_list = false;
            } else if self.keyword("endemic slices") {
                in_endemic_list = true;
            } else if self.keyword("roles syntax") {
                composition.passes = self.passes()?;
            } else if self.keyword("rename") {
                self.expect("{")?;
                while !self.eat("}") {
                    let old = self.name()?;
                    self.expect("-")?;
                    self.take("-");
                    self.expect(">")?;
                    composition.renames.push((old.into(), self.name()?.into()));
                    self.eat(";");
                }
            } else if self.keyword("bundle") {
                self.expect("(")?;
                composition.bundles.push(self.name()?.into());
                self.expect(")")?;
            } else {
                let list = if in_endemic_list { &mut composition.endemic_slices } else { &mut composition.slices };
                list.push(self.name()?.into());
            }
        }
        Ok(composition)
    }

    fn passes(&mut self) -> Result<Vec<(Order, Vec<String>)>> {
        const OPERATORS: [(&str, Order); 3] = [("<+", Order::Manual), ("<<", Order::Preorder), ("<", Order::Postorder)];
        let mut passes = Vec::new();
        while let Some((_, order)) = OPERATORS.into_iter().find(|operator| self.eat(operator.0)) {
            let mut roles = vec![self.role_name()?];
            while self.eat(":") {
                roles.push(self.role_name()?);
            }
            passes.push((order, roles));
        }
        Ok(passes)
    }

    fn instances(&mut self) -> Result<Vec<Instance>> {
        let mut instances = Vec::new();
        while !self.eat("}") {
            if !self.keyword("declare") {
                self.skip_section()?;
                continue;
            }
            self.expect("{")?;
            while !self.eat("}") {
                let is_static = self.keyword("static");
                let name = self.name()?.into();
                self.eat(":");
                let initializer = if self.eat(".{") {
                    let code = self.java_until("}")?;
                    self.eat(".");
                    self.eat(";");
                    self.text[code].trim().into()
                } else {
                    format!("new {}()", self.text[self.java_until(";")?].trim())
                };
                instances.push(Instance { name, is_static, initializer });
            }
        }
        Ok(instances)
    }

    /// Skips `name { … }`, for sections with no bearing on attributes.
    fn skip_section(&mut self) -> Result<()> {
        self.name()?;
        self.expect("{")?;
        self.java_until("}").map(drop)
    }
}
