//! The classes of a role's actions.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};
use nlgcheck_source::ast::{Action, Module, Production, Role, heads};

use super::code::{Attributes, Rewriter};
use super::{Form, Translator, quoted};

impl Translator<'_> {
    /// Returns the position of each action.
    pub(super) fn role(
        &self,
        module: &Module,
        syntax: &[Production],
        role: &Role,
        endemics: &mut BTreeSet<String>,
    ) -> Result<Vec<i32>> {
        let mut by_position = BTreeMap::<_, Vec<_>>::new();
        for action in &role.actions {
            let position = action
                .position
                .resolve(syntax)
                .with_context(|| format!("no production has the label of `{}`", &self.text[action.header.clone()]))?;
            by_position.entry(position).or_default().push(action);
        }
        let mut imports = module.imports.clone();
        if self.form == Form::Old {
            imports.extend(
                ["ASTNode", "UndefinedAttributeException"].map(|class| format!("neverlang.runtime.dexter.{class}")),
            );
        }
        for (&position, variants) in &by_position {
            let suffix = format!("$role${}${position}", role.name);
            if variants.len() > 1 {
                self.class(&suffix, &[], "extends MultiSemanticAction", "")?;
            }
            // Guarded variants come first, in reverse.
            let ordered = variants
                .iter()
                .rev()
                .filter(|action| action.guard.is_some())
                .chain(variants.iter().filter(|action| action.guard.is_none()));
            for (number, action) in ordered.enumerate() {
                let suffix = if variants.len() > 1 { format!("{suffix}_{number}") } else { suffix.clone() };
                let mut rewriter = Rewriter::new(self.text, syntax, self.form);
                let members = self.members(action, position, syntax, &mut rewriter)?;
                let interface = if action.evaluates_children { "SemanticAction" } else { "PostorderSemanticAction" };
                self.class(&suffix, &imports, &format!("implements {interface}, java.io.Serializable"), &members)?;
                endemics.extend(rewriter.endemics);
            }
        }
        Ok(by_position.into_iter().flat_map(|(position, variants)| vec![position; variants.len()]).collect())
    }

    fn members(
        &self,
        action: &Action,
        position: i32,
        syntax: &[Production],
        rewriter: &mut Rewriter,
    ) -> Result<String> {
        let predicate = match &action.guard {
            Some(guard) => format!(
                "try {{ return {}; }} catch (UndefinedAttributeException $e) {{ return false; }}",
                rewriter.java(guard.clone())?
            ),
            None => "return true;".into(),
        };
        let mut body = match action.language.as_deref() {
            None => rewriter.java(action.body.clone())?,
            Some("template") => rewriter.template(action.body.clone())?,
            Some(other) => bail!("the action language `{other}` is beyond this translator"),
        };
        if action.evaluates_children {
            let head = heads(syntax).map(|(head, _)| head).take_while(|&head| head <= position).last().unwrap_or(0);
            body = format!("$ctx.evalChildren($ctx.nt({head}));\n{body}");
        }
        // We know no syntax for a priority, so fixtures give one in a comment.
        let priority = self.text[action.body.clone()]
            .split_once("/* priority ")
            .and_then(|parts| parts.1.split(' ').next())
            .unwrap_or("-2147483648");
        let label = action.position.label.as_deref().unwrap_or_default();
        let (required, provided) =
            (attribute_table("Required", &rewriter.read), attribute_table("Provided", &rewriter.written));
        Ok(format!(
            "  private int priority = {priority};
  private boolean softGuard = false;
  public boolean isSoftGuarded() {{ return softGuard; }}
  public int getPriority() {{ return priority; }}
  public void setPriority(int p) {{ priority = p; }}
  public java.lang.String getLabel() {{ return {label:?}; }}
  public int getPosition() {{ return {position}; }}
{required}{provided}  public boolean predicate(Context $ctx) {{
    ASTNode $n = $ctx.node();
    {predicate}
  }}
  public void apply(Context $ctx) {{
    ASTNode $n = $ctx.node();
    {body}
  }}
"
        ))
    }
}

/// The checker ignores these tables. They are here so that our classes are about as large as real ones.
fn attribute_table(kind: &str, attributes: &Attributes) -> String {
    let rows = attributes.iter().map(|(position, names)| {
        format!("    table.put({position}, new java.util.HashSet<>(java.util.Arrays.asList({})));\n", quoted(names))
    });
    let table = "java.util.Map<java.lang.Integer, java.util.Set<java.lang.String>>";
    format!(
        "  public {table} get{kind}NtAttributes() {{\n    {table} table = new java.util.HashMap<>();\n{}    return table;\n  }}\n",
        rows.collect::<String>()
    )
}
