//! A value that a worker makes from a key, and makes again when the key changes.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use super::Workers;
use crate::panics::{Panic, contained};

/// A value that is being made.
struct Running<K, V> {
    key: K,
    result: Receiver<Result<V, Panic>>,
}

/// A value that has been made.
struct Done<K, V> {
    key: K,
    result: Result<V, Panic>,
}

/// The newest value for a key that may change every frame.
///
/// One worker runs at a time, and the old value stays until the new one is ready. Keys that come
/// and go in the meantime are never worked on, so a drag builds up no queue.
pub struct Memo<K, V> {
    running: Option<Running<K, V>>,
    done: Option<Done<K, V>>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self {
            running: None,
            done: None,
        }
    }
}

impl<K: Clone + PartialEq + Send + 'static, V: Send + 'static> Memo<K, V> {
    /// The value for this key, or None while it is being made. Call it every frame.
    pub fn get(
        &mut self,
        workers: &Workers,
        key: K,
        make: impl FnOnce(K) -> V + Send + 'static,
    ) -> Option<&V> {
        self.take_result(workers);
        if self.key() == Some(&key) {
            return self.latest();
        }
        if self.running.is_none() {
            let (sender, result) = channel();
            self.running = Some(Running {
                key: key.clone(),
                result,
            });
            workers.spawn(move || {
                // The memo may have been dropped meanwhile.
                sender.send(contained(|| make(key))).ok();
            });
        }
        None
    }

    /// Whether [`Self::get`] would start a worker on this key now.
    pub fn is_due(&mut self, key: &K, workers: &Workers) -> bool {
        self.take_result(workers);
        self.running.is_none() && self.key() != Some(key)
    }

    fn take_result(&mut self, workers: &Workers) {
        if let Some(result) = self
            .running
            .as_ref()
            .and_then(|running| running.result.try_recv().ok())
            && let Some(running) = self.running.take()
        {
            self.done = Some(Done {
                key: running.key,
                result,
            });
            // What was laid out earlier in this frame may depend on the value.
            workers.context().request_repaint();
        }
    }

    /// The newest value, whatever its key.
    pub fn latest(&self) -> Option<&V> {
        self.done.as_ref()?.result.as_ref().ok()
    }

    /// The key of the newest value.
    pub fn key(&self) -> Option<&K> {
        self.done.as_ref().map(|done| &done.key)
    }

    /// The panic that took the newest value's place.
    pub fn panic(&self) -> Option<&Panic> {
        self.done.as_ref()?.result.as_ref().err()
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }
}

/// An [`Arc`] that equals only its own clones, which makes a quick key out of something large.
pub struct Same<T>(pub Arc<T>);

impl<T> Same<T> {
    pub fn of(value: &Arc<T>) -> Self {
        Self(Arc::clone(value))
    }
}

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self::of(&self.0)
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> std::ops::Deref for Same<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}
