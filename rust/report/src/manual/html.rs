//! The manual as one page. Its only script is the filter.

use nlgcheck_model::short_name;

use super::{Attribute, Chapter, Manual, Need, Nonterminal, Production, Word};
use crate::Location;
use crate::page::{escape, page};

const FILTER: &str = "document.getElementById('filter').addEventListener('input', event => {
  const wanted = event.target.value.toLowerCase();
  for (const own of document.querySelectorAll('article')) own.hidden = !own.dataset.words.toLowerCase().includes(wanted);
});";

impl Manual {
    pub fn html(&self) -> String {
        let chapters: String = self.chapters.iter().enumerate().map(|(number, own)| chapter(number, own)).collect();
        let filter = "<input id=\"filter\" type=\"search\" placeholder=\"Filter by nonterminal or attribute\" aria-label=\"Filter\">";
        page("Attributes", &format!("{filter}\n{chapters}"), Some(FILTER))
    }
}

fn chapter(number: usize, chapter: &Chapter) -> String {
    // Anchors are numbers, so that no name has to be fit for one.
    let link = |name: &str| match chapter.nonterminals.iter().position(|own| own.name == name) {
        Some(index) => format!("<a href=\"#n{number}-{index}\">{}</a>", escape(name)),
        None => escape(name),
    };
    let index: Vec<_> = chapter.nonterminals.iter().map(|own| link(&own.name)).collect();
    let mut out = format!(
        "<h2 class=\"chapter\">{} {}</h2>\n<p class=\"context\">roles: {}</p>\n<nav>{}</nav>\n",
        if chapter.is_library { "Library" } else { "Language" },
        escape(&chapter.name),
        escape(&chapter.roles.join(", ")),
        index.join(" · ")
    );
    out.extend(chapter.host_owes.iter().map(|need| format!("<p>{}</p>\n", escape(&need.in_full()))));
    for (index, own) in chapter.nonterminals.iter().enumerate() {
        let names = own.given.iter().chain(&own.gives).map(|attribute| &*attribute.name);
        let words = Vec::from_iter([&*own.name].into_iter().chain(names)).join(" ");
        out += &format!("<article id=\"n{number}-{index}\" class=\"note\" data-words=\"{}\">\n", escape(&words));
        out += &nonterminal(own, &link);
        let is_child = |word: &Word| matches!(word, Word::Nonterminal(name) if *name == own.name);
        let uses = |other: &&Nonterminal| other.productions.iter().any(|own| own.symbols.iter().any(is_child));
        let users: Vec<_> = chapter.nonterminals.iter().filter(uses).map(|other| link(&other.name)).collect();
        if !users.is_empty() {
            out += &format!("<p class=\"context\">used in {}</p>\n", users.join(", "));
        }
        out += "</article>\n";
    }
    out
}

fn nonterminal(own: &Nonterminal, link: &dyn Fn(&str) -> String) -> String {
    let mut out = format!("<h2>{}{}</h2>\n", escape(&own.name), if own.is_open { " (open)" } else { "" });
    if !own.productions.is_empty() {
        let lines: Vec<_> = own.productions.iter().map(|line| production(&own.name, line, link)).collect();
        out += &format!("<pre>{}</pre>\n", lines.join("\n"));
    }
    let directions = [("given", &own.given), ("gives", &own.gives)];
    let rows: String = directions.iter().flat_map(|(verb, all)| all.iter().map(|own| row(verb, own))).collect();
    if !rows.is_empty() {
        out += &format!(
            "<table><tr><th></th><th>attribute</th><th>types</th><th>role</th><th>when</th><th>written</th><th>read</th></tr>\n{rows}</table>\n"
        );
    }
    out + &debts("A new production must write", &own.owes) + &debts("A new parent must give", &own.parent_owes)
}

fn production(head: &str, production: &Production, link: &dyn Fn(&str) -> String) -> String {
    let word = |word: &Word| match word {
        Word::Nonterminal(name) => link(name),
        Word::Keyword(keyword) => escape(&format!("\"{keyword}\"")),
        Word::Regex(pattern) => escape(&format!("/{pattern}/")),
    };
    let words: Vec<_> = production.symbols.iter().map(word).collect();
    let body = if words.is_empty() { "\"\"".into() } else { words.join(" ") };
    format!("{} &lt;-- {body} <span class=\"number\">  {}</span>", escape(head), escape(&production.module))
}

fn row(verb: &str, own: &Attribute) -> String {
    let types: Vec<_> = own.types.iter().map(|class| short_name(class).to_string()).collect();
    format!(
        "<tr><td>{verb}</td><td><code>{}</code></td><td><code>{}</code></td><td>{}</td><td>{}</td><td>{}</td><td>{}</td></tr>\n",
        escape(&own.name),
        escape(&types.join(" | ")),
        escape(&own.role),
        if own.always { "always" } else { "sometimes" },
        places(&own.written),
        places(&own.read)
    )
}

fn places(all: &[Location]) -> String {
    let lines: String =
        all.iter().map(|place| format!("<div class=\"place\">{}</div>", escape(&place.to_string()))).collect();
    if all.is_empty() {
        lines
    } else {
        format!("<details><summary>{}</summary>{lines}</details>", crate::counted(all.len(), "place"))
    }
}

fn debts(title: &str, needs: &[Need]) -> String {
    let items: String = needs.iter().map(|need| format!("<li><code>{}</code></li>", escape(&need.briefly()))).collect();
    if needs.is_empty() { items } else { format!("<p class=\"fix\">{title}:</p>\n<ul>{items}</ul>\n") }
}
