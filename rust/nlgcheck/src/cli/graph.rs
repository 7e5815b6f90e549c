use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use nlgcheck_model::{Language, RoleId};
use nlgcheck_report::dot;

use crate::{Inputs, Project, Watch, on_workers};

#[derive(Args)]
pub(super) struct Graph {
    #[command(flatten)]
    inputs: Inputs,
    /// The role to draw [default: the language's only one]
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
        let languages = on_workers(self.inputs.threads, || Project::open(&self.inputs, watch)?.languages(watch))?;
        let [language] = &languages[..] else {
            let names: Vec<_> = languages.iter().map(|language| &*language.name).collect();
            bail!("a graph shows one language: choose with --language among {}", names.join(", "));
        };
        let role = self.role(language)?;
        let Some(module) = &self.module else { return Ok(dot::role(language, role)) };
        let bindings = language.bindings().filter(|(_, binding)| {
            let action = &language.actions[binding.action];
            binding.role == role
                && *action.module == **module
                && self.position.is_none_or(|position| position == action.position)
        });
        let actions: Vec<_> = bindings.map(|(production, binding)| (production, binding.action)).collect();
        ensure!(
            !actions.is_empty(),
            "`{module}` has no such action in role `{}` of `{}`: check --module and --position",
            language.roles[role],
            language.name
        );
        Ok(dot::actions(language, role, &actions))
    }

    fn role(&self, language: &Language) -> Result<RoleId> {
        let found = match &self.role {
            Some(name) => language.roles.iter().position(|role| role.replace('-', "_") == name.replace('-', "_")),
            None => (language.roles.len() == 1).then_some(0),
        };
        found
            .map(RoleId::new)
            .with_context(|| format!("choose a role of `{}` with --role: {}", language.name, language.roles.join(", ")))
    }
}
