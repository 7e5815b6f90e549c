//! From a tree to its text.

use nlgcheck_model::{Language, Name, ProductionId, Symbol, Tree};

use crate::TreeNode;

enum Item<'a> {
    Node(&'a Tree, &'a str),
    Token(String),
}

/// The tree's nodes and tokens in preorder. `text_of` takes a node's number, its production, and a token's number there.
pub fn outline(
    language: &Language,
    tree: &Tree,
    faulty: Option<usize>,
    mut text_of: impl FnMut(usize, ProductionId, u16) -> Name,
) -> Vec<TreeNode> {
    let grammar = &language.grammar;
    let (mut nodes, mut number) = (Vec::new(), 0);
    let mut pending = vec![(0, Item::Node(tree, &grammar.nonterminals[language.start].name))];
    while let Some((depth, item)) = pending.pop() {
        let (tree, name) = match item {
            Item::Token(label) => {
                nodes.push(TreeNode { depth, label, production: None, is_token: true, is_faulty: false });
                continue;
            }
            Item::Node(tree, name) => (tree, name),
        };
        nodes.push(TreeNode {
            depth,
            label: name.into(),
            production: tree.production,
            is_token: false,
            is_faulty: faulty == Some(number),
        });
        number += 1;
        let Some(production) = tree.production else {
            pending.push((depth + 1, Item::Token(format!("<{name}>"))));
            continue;
        };
        let (mut children, mut token) = (tree.children.iter().rev(), grammar.productions[production].token_count());
        for symbol in grammar.productions[production].symbols.iter().rev() {
            let item = if let Symbol::Nonterminal(child) = symbol {
                children.next().map(|tree| Item::Node(tree, &grammar.nonterminals[*child].name))
            } else {
                token -= 1;
                Some(Item::Token(text_of(number - 1, production, token as u16).to_string()))
            };
            pending.extend(item.map(|item| (depth + 1, item)));
        }
    }
    nodes
}

pub fn text(nodes: &[TreeNode]) -> String {
    let tokens = nodes.iter().filter(|node| node.is_token && !node.label.is_empty());
    tokens.map(|node| &*node.label).collect::<Vec<_>>().join(" ")
}
