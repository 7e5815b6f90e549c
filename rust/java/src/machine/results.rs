//! What a summarised method returns: a few values that are kept apart, or else one unknown for all of them.

use std::sync::Arc;

use anyhow::Result;
use nlgcheck_jvm::{JavaType, Signature};
use nlgcheck_model::{Exit, Source};

use super::{Machine, Path};
use crate::knowledge::add_new;
use crate::value::{Id, Nullness};
use crate::{Home, Role, Type, Unknown, Value};

/// A method with more results than this gives an unknown of its declared type.
const MAX_RESULTS: usize = 8;

impl Machine<'_> {
    /// The method that is being summarised returns.
    pub(super) fn note_result(&mut self, path: &mut Path, result: &Value) -> Result<()> {
        let mut result = self.detached(path, result)?;
        let declared = Signature::parse(&self.activations[0].method.method().descriptor)?.result;
        let home = self.home_here(&Path { next: 0, ..path.clone() });
        let results = self.draft.as_mut().map(|draft| std::mem::take(&mut draft.summary.results)).unwrap_or_default();
        let has_only_one = match declared {
            Some(JavaType::Primitive(letter)) => letter != b'Z',
            _ => declared.is_some() && self.draft.as_ref().is_some_and(|draft| draft.is_in_large_family),
        };
        let is_new = !results.contains(&result);
        let must_join = results.len() >= MAX_RESULTS || has_only_one || result.depth() > 2;
        let mut kept = Vec::new();
        for earlier in results {
            if is_new && (must_join || are_as_good_as_one(&earlier, &result)) {
                result = self.joined(path, &[earlier, result], &home, declared.as_ref())?;
            } else {
                kept.push(earlier);
            }
        }
        if is_new && result.depth() > 2 {
            result = self.joined(path, &[result], &home, declared.as_ref())?;
        }
        add_new(&mut kept, result);
        self.draft.iter_mut().for_each(|draft| draft.summary.results = std::mem::take(&mut kept));
        self.out.exit(path.tail, Exit::Return);
        Ok(())
    }

    /// Makes the results of one of many recursive targets like those of the others, so that their paths meet again.
    pub(super) fn as_one_of_many(
        &mut self,
        path: &mut Path,
        mut results: Vec<Value>,
        declared: Option<&JavaType>,
    ) -> Result<Vec<Value>> {
        if let (Some(draft), Some(declared @ JavaType::Reference(_)), [_, ..]) =
            (&mut self.draft, declared, &results[..])
        {
            draft.is_in_large_family = true;
            let unknown = Unknown::of(declared).at(self.home_here(path));
            let joined = self.standing_for(path, &results, unknown)?;
            results = vec![self.unknown(joined)];
        }
        for result in &mut results {
            if let Value::Unknown(_, unknown) = result
                && unknown.role == Role::Plain
            {
                Arc::make_mut(unknown).sources = unknown.sources.with(Source::Many);
            }
        }
        Ok(results)
    }

    fn joined(&mut self, path: &mut Path, values: &[Value], home: &Home, declared: Option<&JavaType>) -> Result<Value> {
        let mut unknown = declared.map_or_else(|| Unknown::new(Type::object()), Unknown::of).at(home.clone());
        if let Some(first) = values[0].static_type()
            && values.iter().all(|value| value.static_type().as_ref() == Some(&first))
        {
            unknown.of_type = first;
        }
        Ok(Value::Unknown(Id::None, Arc::new(self.standing_for(path, values, unknown)?)))
    }

    /// `unknown`, made to stand for any of `values`.
    fn standing_for(&mut self, path: &mut Path, values: &[Value], mut unknown: Unknown) -> Result<Unknown> {
        for value in values {
            let left = self.put_away_as(path, value, &unknown.home, Some(&unknown.of_type))?;
            if value.may_be_null() {
                unknown.nullness = Nullness::Possible;
            }
            unknown.sources = unknown.sources.union(&left.sources());
        }
        if let Some(draft) = &self.draft {
            unknown.sources = unknown.sources.union(&draft.summary.steering);
        }
        Ok(unknown)
    }
}

/// As two strings are that we cannot compute.
fn are_as_good_as_one(one: &Value, other: &Value) -> bool {
    let is_plain = |value: &Value| matches!(value, Value::Unknown(_, own) if own.of_type.is_immutable() && own.role == Role::Plain);
    is_plain(one) && is_plain(other) && one.static_type() == other.static_type()
}
