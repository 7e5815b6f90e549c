//! Matches a compiled action with its source. The generated Java has no line map, so this goes by what both contain.

use nlgcheck_model::{self as model, Access, Site, SiteId, Word};

use crate::ast::{self, UnitKind};
use crate::mentions::{Mention, Outline};
use crate::{Place, Sources, Span, Text};

pub struct ActionSource<'a> {
    text: &'a Text,
    written: &'a ast::Action,
    outline: Outline<'a>,
    compiled: &'a model::Action,
}

/// What a site or a mention is matched by.
#[derive(Clone, Copy, PartialEq)]
struct Signature<'a> {
    access: Access,
    in_guard: bool,
    position: Option<i32>,
    name: Option<&'a str>,
}

impl<'a> Signature<'a> {
    fn of_site(site: &'a Site) -> Self {
        match site.helper.as_deref() {
            Some((method, _)) => {
                Self { access: Access::Call, in_guard: site.in_guard, position: None, name: Some(method) }
            }
            None => Self {
                access: site.access,
                in_guard: site.in_guard,
                position: site.position,
                name: site.name.as_deref(),
            },
        }
    }

    fn of_mention(mention: &Mention<'a>) -> Self {
        Self { access: mention.access, in_guard: mention.in_guard, position: mention.position, name: mention.name }
    }
}

impl Sources {
    pub fn action<'a>(&'a self, compiled: &'a model::Action) -> Option<ActionSource<'a>> {
        let mut candidates = Vec::new();
        for (text, unit) in self.units(&compiled.module) {
            let UnitKind::Module(module) = &unit.kind else { continue };
            let syntax = self.syntax_of(module);
            let in_role =
                module.roles.iter().filter(|role| *role.name == *compiled.role).flat_map(|role| &role.actions);
            // Labels of a syntax whose source is absent cannot be resolved, so they may be at any position.
            let at_position =
                in_role.filter(|action| action.position.resolve(syntax).is_none_or(|at| at == compiled.position));
            candidates.extend(at_position.map(|written| ActionSource {
                text,
                written,
                outline: Outline::of(&text.content, written, syntax),
                compiled,
            }));
        }
        if candidates.len() == 1 {
            return candidates.pop();
        }
        // Variants that look alike are taken in order: the class of each ends in its number.
        let number = compiled.class.rsplit_once('_').and_then(|(_, number)| number.parse::<usize>().ok());
        let rank = |(index, source): &(usize, ActionSource)| (source.likeness(), Some(*index) == number);
        candidates.into_iter().enumerate().rev().max_by_key(rank).map(|candidate| candidate.1)
    }

    pub fn production(&self, production: &model::Production) -> Option<(&Text, &ast::Production)> {
        self.units(&production.module).find_map(|(text, unit)| {
            let UnitKind::Module(module) = &unit.kind else { return None };
            let written = module.productions.get(production.number)?;
            let children = written.symbols.iter().filter(|symbol| symbol.takes_a_position()).count();
            (children == production.children.len()).then_some((text, written))
        })
    }

    pub(crate) fn syntax_of<'a>(&'a self, mut module: &'a ast::Module) -> &'a [ast::Production] {
        const MAX_HOPS: usize = 16;
        for _ in 0..MAX_HOPS {
            match module.syntax_from.as_ref().and_then(|name| self.units(name).next()) {
                Some((_, ast::Unit { kind: UnitKind::Module(other), .. })) => module = other,
                _ => break,
            }
        }
        &module.productions
    }
}

impl<'a> ActionSource<'a> {
    pub fn header(&self) -> Place<'a> {
        self.place(self.written.header.clone())
    }

    /// The access itself, or the action's header if the source does not show it.
    pub fn site(&self, site: SiteId) -> Place<'a> {
        self.mention(&self.compiled.sites[site])
            .map_or_else(|| self.header(), |mention| self.place(mention.span.clone()))
    }

    /// The keyword that decides whether the access is reached.
    pub fn condition_of(&self, site: SiteId) -> Option<Place<'a>> {
        Some(self.place(self.mention(&self.compiled.sites[site])?.condition.clone()?))
    }

    fn place(&self, span: Span) -> Place<'a> {
        Place { text: self.text, span }
    }

    /// Tells variants apart: by having a guard, then by accesses and words in common, then by those left over.
    fn likeness(&self) -> (bool, usize, isize) {
        let is_attribute = |signature: &Signature| matches!(signature.access, Access::Read | Access::Write);
        let mut sites: Vec<_> = self
            .compiled
            .sites
            .iter()
            .filter(|site| site.written_in.is_none() && is_attribute(&Signature::of_site(site)))
            .collect();
        sites.sort_by_key(|site| (!site.in_guard, &site.at));
        let compiled: Vec<_> = sites.into_iter().map(Signature::of_site).collect();
        let written: Vec<_> = self.outline.mentions.iter().map(Signature::of_mention).filter(is_attribute).collect();
        let same = |one: &Signature, other: &Signature| {
            *one == Signature { position: other.position.or(one.position), ..*other }
        };
        let accesses = common_subsequence(&compiled, &written, same);
        let written_words: Vec<_> = self.outline.words.iter().map(|text| Word::of(text)).collect();
        let words = common_subsequence(&self.compiled.words, &written_words, Word::eq);
        (self.written.guard.is_some() == self.compiled.guard.is_some(), 2 * accesses + words, -(written.len() as isize))
    }

    /// As a lambda over children does, whose source names no position. Only without line numbers does that matter.
    fn serves_several_nodes(&self, site: &Site) -> bool {
        site.at.line == 0
            && self.compiled.sites.iter().any(|other| other.at == site.at && other.position != site.position)
    }

    /// Tries ever looser likenesses. The last still finds an access whose name has been edited since the build.
    fn mention(&self, site: &Site) -> Option<&Mention<'a>> {
        let keys: [for<'s> fn(Signature<'s>) -> Signature<'s>; 3] =
            [|whole| whole, |whole| Signature { position: None, ..whole }, |whole| Signature { name: None, ..whole }];
        let mut nearest = None;
        for (tier, key) in keys.into_iter().enumerate() {
            let wanted = key(Signature::of_site(site));
            let mentions: Vec<_> =
                self.outline.mentions.iter().filter(|mention| key(Signature::of_mention(mention)) == wanted).collect();
            let mut points: Vec<_> = self
                .compiled
                .sites
                .iter()
                .filter(|other| other.written_in.is_none() && key(Signature::of_site(other)) == wanted)
                .filter(|other| tier > 0 || other.at == site.at || !self.serves_several_nodes(other))
                .map(|other| &other.at)
                .collect();
            points.sort();
            points.dedup();
            let ordinal = points.iter().position(|&point| *point == site.at)?;
            if points.len() == mentions.len() {
                return Some(mentions[ordinal]);
            }
            // javac repeats a `finally` block, on the same lines.
            points.dedup_by_key(|point| point.line);
            if points.len() == mentions.len() && site.at.line != 0 {
                return Some(mentions[points.iter().position(|point| point.line == site.at.line)?]);
            }
            if tier < 2 {
                nearest = nearest.or(mentions.get(ordinal).or(mentions.last()).copied());
            }
        }
        nearest
    }
}

/// The length of a longest common subsequence of the first items of both lists.
fn common_subsequence<A, B>(first: &[A], second: &[B], same: impl Fn(&A, &B) -> bool) -> usize {
    const MAX_ITEMS: usize = 1_000;
    let second = &second[..second.len().min(MAX_ITEMS)];
    let mut row = vec![0; second.len() + 1];
    for one in first.iter().take(MAX_ITEMS) {
        let mut diagonal = 0;
        for (index, other) in second.iter().enumerate() {
            let best = if same(one, other) { diagonal + 1 } else { row[index].max(row[index + 1]) };
            diagonal = std::mem::replace(&mut row[index + 1], best);
        }
    }
    row[second.len()]
}
