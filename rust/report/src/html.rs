//! One page that needs no script and no other file.

use std::collections::BTreeMap;

use nlgcheck_analysis::TreeNode;
use unicode_width::UnicodeWidthStr;

use crate::annotation::Group;
use crate::page::{escape, page};
use crate::{Location, Report};

const MAX_DRAWN_NODES: usize = 400;
/// In pixels.
const CHARACTER_WIDTH: usize = 8;
const ROW_HEIGHT: usize = 42;
const BOX_HEIGHT: usize = 22;

impl Report {
    pub fn html(&self) -> String {
        let groups = self.groups();
        let findings: String = groups.iter().enumerate().map(|(number, group)| article(number, group)).collect();
        let needs: String = self.needs().map(|need| format!("<p>need: {}</p>\n", escape(&need))).collect();
        page("nlgcheck", &format!("<p>{}</p>\n{needs}{}{findings}", escape(&self.summary()), index(&groups)), None)
    }
}

/// The causes, by the file in which each is mended.
fn index(groups: &[Group]) -> String {
    let mut by_file = BTreeMap::<_, String>::new();
    for (number, group) in groups.iter().enumerate() {
        let (diagnostic, severity) = (group.leader, group.leader.severity.name());
        let place = group.fix.map_or(&diagnostic.location, |fix| &fix.location);
        let line = place.line.map(|line| format!("line {line}: ")).unwrap_or_default();
        *by_file.entry(&place.file).or_default() += &format!(
            "<li class=\"{severity}\"><a href=\"#f{number}\">{line}<span class=\"kind\">{severity}</span> {}</a></li>\n",
            prose(&diagnostic.message)
        );
    }
    let files = by_file
        .into_iter()
        .map(|(file, items)| format!("<div class=\"place\">{}</div>\n<ul>\n{items}</ul>\n", escape(file)));
    if groups.len() > 1 { format!("<nav>\n{}</nav>\n", files.collect::<String>()) } else { String::new() }
}

/// Text in which `backticks` mark code.
fn prose(text: &str) -> String {
    let part = |(index, part)| {
        if index % 2 == 1 { format!("<code>{}</code>", escape(part)) } else { escape(part) }
    };
    if text.matches('`').count() % 2 == 1 { escape(text) } else { text.split('`').enumerate().map(part).collect() }
}

fn article(number: usize, group: &Group) -> String {
    let diagnostic = group.leader;
    let severity = diagnostic.severity.name();
    let mut out = format!(
        "<article id=\"f{number}\" class=\"{severity}\">\n<h2><span class=\"kind\">{severity}[{}]</span> {}</h2>\n<p class=\"context\">language {}, module {}</p>\n",
        diagnostic.rule.name,
        prose(&diagnostic.message),
        escape(&diagnostic.language),
        escape(&diagnostic.module)
    );
    out.extend(diagnostic.help.iter().map(|help| format!("<p class=\"fix\">help: {}</p>\n", prose(help))));
    out += &figure("primary", &diagnostic.location, &diagnostic.label);
    out.extend(diagnostic.related.iter().map(|note| figure("related", &note.location, &note.message)));
    if let Some(verdict) = diagnostic.verdict_on_program() {
        let program = diagnostic.witness.as_ref().map_or("", |witness| &witness.program);
        out += &format!("<p>{}</p>\n", escape(verdict.strip_suffix(program).unwrap_or(&verdict)));
        out.extend(
            (!program.is_empty()).then(|| format!("<pre class=\"program\"><code>{}</code></pre>\n", escape(program))),
        );
    }
    if let Some(witness) = &diagnostic.witness {
        out.extend(
            witness.choices.iter().map(|choice| figure("related", &choice.location, &format!("if {}", choice.message))),
        );
        out += &tree(&witness.tree);
    }
    out.extend(
        group
            .replay
            .iter()
            .flat_map(|replay| replay.lines())
            .map(|line| format!("<p class=\"program\">{}</p>\n", escape(&line))),
    );
    if !group.others.is_empty() {
        out += "<p>The same cause:</p>\n<ul>\n";
        for &(other, replay) in &group.others {
            out += &format!(
                "<li>{}: {}</li>\n",
                escape(&other.location.to_string()),
                prose(&Group::briefly(other, replay))
            );
        }
        out += "</ul>\n";
    }
    out + "</article>\n"
}

fn figure(class: &str, location: &Location, label: &str) -> String {
    let excerpt = location.excerpt_parts().map(|parts| {
        let [before, marked, after] = parts.map(|part| escape(&part));
        format!(
            "<pre><span class=\"number\">{}</span>{before}<mark>{marked}</mark>{after}</pre>",
            location.line.unwrap_or(0)
        )
    });
    let place = escape(&location.to_string());
    format!(
        "<figure class=\"{class}\"><div class=\"place\">{place}</div>{}<figcaption>{}</figcaption></figure>\n",
        excerpt.unwrap_or_default(),
        prose(label)
    )
}

/// Gives each subtree a column as wide as its widest row needs, and centres its root there.
fn tree(nodes: &[TreeNode]) -> String {
    if nodes.len() > MAX_DRAWN_NODES {
        return format!("<p>The program's tree has {} nodes, too many to draw.</p>\n", nodes.len());
    }
    let box_width = |node: &TreeNode| CHARACTER_WIDTH * (crate::printable(&node.label).width() + 2);
    let parents: Vec<_> = (0..nodes.len())
        .map(|index| nodes[..index].iter().rposition(|other| other.depth < nodes[index].depth))
        .collect();
    let (mut widths, mut children_widths) = (vec![0; nodes.len()], vec![0; nodes.len()]);
    for index in (0..nodes.len()).rev() {
        widths[index] = children_widths[index].max(box_width(&nodes[index]) + CHARACTER_WIDTH);
        parents[index].into_iter().for_each(|parent| children_widths[parent] += widths[index]);
    }
    let (mut centres, mut next_child_left) = (Vec::<usize>::new(), Vec::<usize>::new());
    let (mut lines, mut boxes) = (String::new(), String::new());
    for (index, node) in nodes.iter().enumerate() {
        let left = parents[index].map_or(0, |parent| next_child_left[parent]);
        let (x, y) = (left + widths[index] / 2, node.depth * ROW_HEIGHT + BOX_HEIGHT);
        centres.push(x);
        next_child_left.push(x - children_widths[index] / 2);
        if let Some(parent) = parents[index] {
            next_child_left[parent] += widths[index];
            lines += &format!(
                "<line x1=\"{}\" y1=\"{}\" x2=\"{x}\" y2=\"{}\"/>",
                centres[parent],
                y - ROW_HEIGHT + BOX_HEIGHT / 2,
                y - BOX_HEIGHT / 2
            );
        }
        let class = if node.is_faulty {
            "faulty"
        } else if node.is_token {
            "token"
        } else {
            "node"
        };
        let (width, label) = (box_width(node), escape(&node.label));
        boxes += &format!(
            "<g class=\"{class}\"><rect x=\"{}\" y=\"{}\" width=\"{width}\" height=\"{BOX_HEIGHT}\" rx=\"4\"/><text x=\"{x}\" y=\"{y}\">{label}</text></g>",
            x - width / 2,
            y - BOX_HEIGHT / 2
        );
    }
    let (width, height) =
        (widths.first().unwrap_or(&0), (nodes.iter().map(|node| node.depth).max().unwrap_or(0) + 1) * ROW_HEIGHT);
    format!(
        "<div class=\"tree\"><svg width=\"{width}\" height=\"{height}\" role=\"img\" aria-label=\"the program's tree\">{lines}{boxes}</svg></div>\n"
    )
}
