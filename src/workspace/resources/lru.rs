//! A map that stays within a budget of memory by dropping what was least recently used.

use std::collections::HashMap;
use std::hash::Hash;

/// A value with its size and age.
struct CacheSlot<V> {
    value: V,
    bytes: usize,
    last_used: u64,
}

/// A cache of values whose sizes the caller states.
pub struct Lru<K, V> {
    slots: HashMap<K, CacheSlot<V>>,
    bytes: usize,
    budget_bytes: usize,
    /// Counts uses, to stand for the time.
    clock: u64,
}

impl<K: Clone + Eq + Hash, V> Lru<K, V> {
    pub fn new(budget_bytes: usize) -> Self {
        Self {
            slots: HashMap::new(),
            bytes: 0,
            budget_bytes,
            clock: 0,
        }
    }

    pub fn get(&mut self, key: &K) -> Option<&V> {
        let slot = self.slots.get_mut(key)?;
        self.clock += 1;
        slot.last_used = self.clock;
        Some(&slot.value)
    }

    /// The new value is always kept, even if it alone is past the budget.
    pub fn insert(&mut self, key: K, value: V, bytes: usize) {
        self.remove(&key);
        while self.bytes + bytes > self.budget_bytes
            && let Some(oldest) = self.oldest_key()
        {
            self.remove(&oldest);
        }
        self.bytes += bytes;
        self.clock += 1;
        self.slots.insert(
            key,
            CacheSlot {
                value,
                bytes,
                last_used: self.clock,
            },
        );
    }

    fn oldest_key(&self) -> Option<K> {
        let (key, _) = self.slots.iter().min_by_key(|(_, slot)| slot.last_used)?;
        Some(key.clone())
    }

    fn remove(&mut self, key: &K) {
        if let Some(slot) = self.slots.remove(key) {
            self.bytes -= slot.bytes;
        }
    }

    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
