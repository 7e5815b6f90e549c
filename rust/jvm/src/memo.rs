use std::borrow::Borrow;
use std::convert::Infallible;
use std::hash::Hash;
use std::sync::RwLock;

use rustc_hash::FxHashMap;

/// Answers that threads share. Two may work out the same one, which is cheaper than waiting.
pub struct Memo<K, V>(RwLock<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub fn get<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.0.read().ok()?.get(key).cloned()
    }

    pub fn take<Q: Eq + Hash + ?Sized>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
    {
        self.0.write().ok()?.remove(key)
    }

    pub fn get_or<Q>(&self, key: &Q, compute: impl FnOnce() -> V) -> V
    where
        Q: Eq + Hash + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        let Ok(value) = self.try_get_or(key, || Ok::<_, Infallible>(compute()));
        value
    }

    /// An error is not kept.
    pub fn try_get_or<Q, E>(&self, key: &Q, compute: impl FnOnce() -> Result<V, E>) -> Result<V, E>
    where
        Q: Eq + Hash + ToOwned<Owned = K> + ?Sized,
        K: Borrow<Q>,
    {
        if let Some(known) = self.get(key) {
            return Ok(known);
        }
        let value = compute()?;
        if let Ok(mut known) = self.0.write() {
            known.insert(key.to_owned(), value.clone());
        }
        Ok(value)
    }
}
