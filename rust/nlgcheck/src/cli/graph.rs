use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use nlgcheck_model::{Action, Binding, Language, ProductionId, RoleId};
use nlgcheck_report::dot;

use crate::{Host, Inputs, Project, Watch, on_workers};

#[derive(Args)]
pub(super) struct Graph {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    host: Host,
    /// The role to draw [default: the only one that the language or module has]
    #[arg(long, value_name = "ROLE")]
    role: Option<String>,
    /// Draw only this module's actions
    #[arg(long, value_name = "NAME")]
    module: Option<String>,
    /// Draw only the module's action at this position
    #[arg(long, value_name = "N", requires = "module")]
    position: Option<i32>,
}

impl Graph {
    pub fn draw(&self, watch: &Watch) -> Result<String> {
        let languages = on_workers(self.inputs.threads, || {
            Project::open(&self.inputs, watch)?.hosted_by(&self.host).languages(watch)
        })?;
        let [language] = &languages[..] else {
            let names: Vec<_> = languages.iter().map(|language| &*language.name).collect();
            bail!("a graph shows one language: choose with --language among {}", names.join(", "));
        };
        let role = self.role(language)?;
        let Some(module) = &self.module else { return Ok(dot::role(language, role)) };
        let bindings = self.bindings(language).filter(|(_, binding)| binding.role == role);
        let actions: Vec<_> = bindings.map(|(production, binding)| (production, binding.action)).collect();
        ensure!(
            !actions.is_empty(),
            "`{module}` has no such action in role `{}` of `{}`: check --module and --position",
            language.roles[role],
            language.name
        );
        Ok(dot::actions(language, role, &actions))
    }

    /// The bindings of the actions that `--module` and `--position` pick.
    fn bindings(&self, language: &Language) -> impl Iterator<Item = (ProductionId, Binding)> {
        let is_picked = move |action: &Action| {
            self.module.as_deref() == Some(&action.module) && self.position.is_none_or(|own| own == action.position)
        };
        language.bindings().filter(move |(_, binding)| is_picked(&language.actions[binding.action]))
    }

    fn role(&self, language: &Language) -> Result<RoleId> {
        let found = match &self.role {
            Some(name) => language.roles.iter().position(|role| role.replace('-', "_") == name.replace('-', "_")),
            None if language.roles.len() == 1 => Some(0),
            None => {
                let roles: BTreeSet<_> = self.bindings(language).map(|(_, binding)| binding.role.index()).collect();
                roles.first().copied().filter(|_| roles.len() == 1)
            }
        };
        found
            .map(RoleId::new)
            .with_context(|| format!("choose a role of `{}` with --role: {}", language.name, language.roles.join(", ")))
    }
}
