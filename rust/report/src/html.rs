//! One page that needs no script and no other file.

use html_escape::encode_text;
use nlgcheck_analysis::TreeNode;
use unicode_width::UnicodeWidthStr;

use crate::annotation::Group;
use crate::{Location, Report};

const MAX_DRAWN_NODES: usize = 400;
/// In pixels.
const CHARACTER_WIDTH: usize = 8;
const ROW_HEIGHT: usize = 42;
const BOX_HEIGHT: usize = 22;

impl Report {
    pub fn html(&self) -> String {
        let findings: String = self.groups().iter().map(article).collect();
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
             <title>nlgcheck</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>nlgcheck</h1>\n<p>{}</p>\n{findings}</body>\n</html>\n",
            include_str!("html.css"),
            encode_text(&self.summary())
        )
    }
}

/// Text in which `backticks` mark code.
fn prose(text: &str) -> String {
    let part = |(index, part)| {
        if index % 2 == 1 { format!("<code>{}</code>", encode_text(part)) } else { encode_text(part).into_owned() }
    };
    if text.matches('`').count() % 2 == 1 {
        encode_text(text).into_owned()
    } else {
        text.split('`').enumerate().map(part).collect()
    }
}

fn article(group: &Group) -> String {
    let diagnostic = group.leader;
    let severity = diagnostic.severity.name();
    let mut out = format!(
        "<article class=\"{severity}\">\n<h2><span class=\"kind\">{severity}[{}]</span> {}</h2>\n<p class=\"context\">language {}, module {}</p>\n",
        diagnostic.rule.name,
        prose(&diagnostic.message),
        encode_text(&diagnostic.language),
        encode_text(&diagnostic.module)
    );
    out += &figure("primary", &diagnostic.location, &diagnostic.label);
    out.extend(diagnostic.related.iter().map(|note| figure("related", &note.location, &note.message)));
    out.extend(
        diagnostic.verdict_on_program().map(|verdict| format!("<p class=\"program\">{}</p>\n", encode_text(&verdict))),
    );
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
            .map(|line| format!("<p class=\"program\">{}</p>\n", encode_text(&line))),
    );
    if !group.others.is_empty() {
        out += "<p>The same cause:</p>\n<ul>\n";
        for &(other, replay) in &group.others {
            out += &format!(
                "<li>{}: {}</li>\n",
                encode_text(&other.location.to_string()),
                prose(&Group::briefly(other, replay))
            );
        }
        out += "</ul>\n";
    }
    out.extend(diagnostic.help.iter().map(|help| format!("<p>help: {}</p>\n", prose(help))));
    out + "</article>\n"
}

fn figure(class: &str, location: &Location, label: &str) -> String {
    let excerpt = location.excerpt_parts().map(|parts| {
        let [before, marked, after] = parts.map(|part| encode_text(&part).into_owned());
        format!(
            "<pre><span class=\"number\">{}</span>{before}<mark>{marked}</mark>{after}</pre>",
            location.line.unwrap_or(0)
        )
    });
    let place = encode_text(&location.to_string()).into_owned();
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
    let box_width = |node: &TreeNode| CHARACTER_WIDTH * (node.label.width() + 2);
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
        let (width, label) = (box_width(node), encode_text(&node.label));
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
