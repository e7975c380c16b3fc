//! Work off the window's thread. A panic there becomes a message.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};

use eframe::egui::Context;

use super::App;
use crate::panics::contained;

/// A result, to be taken in on the window's thread.
pub(super) type Apply = Box<dyn FnOnce(&mut App) + Send>;

#[derive(Clone)]
pub(super) struct Workers {
    pub context: Context,
    sender: Sender<Apply>,
    started: Arc<AtomicUsize>,
    ended: Arc<AtomicUsize>,
}

impl Workers {
    pub fn new(context: Context) -> (Self, Receiver<Apply>) {
        let (sender, receiver) = channel();
        (
            Self {
                context,
                sender,
                started: Arc::default(),
                ended: Arc::default(),
            },
            receiver,
        )
    }

    /// Does nothing once the window has closed.
    pub fn send(&self, apply: impl FnOnce(&mut App) + Send + 'static) {
        self.sender.send(Box::new(apply)).ok();
        self.context.request_repaint();
    }

    pub fn spawn(&self, work: impl FnOnce(&Self) + Send + 'static) {
        let workers = self.clone();
        self.started.fetch_add(1, Ordering::SeqCst);
        std::thread::spawn(move || {
            if let Err(why) = contained(|| work(&workers)) {
                workers.send(|app| app.report(Err(why)));
            }
            workers.ended.fetch_add(1, Ordering::SeqCst);
            workers.context.request_repaint();
        });
    }

    /// Does the work, and says how it ended.
    pub fn act(&self, work: impl FnOnce() -> Result<String, String> + Send + 'static) {
        self.spawn(|workers| {
            let outcome = work();
            workers.send(|app| app.report(outcome));
        });
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.ended.load(Ordering::SeqCst) == self.started()
    }

    #[cfg(test)]
    pub fn started(&self) -> usize {
        self.started.load(Ordering::SeqCst)
    }
}

/// A value that a worker makes from a key. The old value stays until the new one is ready, and keys that
/// came and went in the meantime are never worked on.
pub(super) struct Memo<K, V> {
    running: Option<(K, Receiver<Result<V, String>>)>,
    done: Option<(K, Result<V, String>)>,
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
    /// Gives the value if it is this key's.
    pub fn get(
        &mut self,
        workers: &Workers,
        key: K,
        make: impl FnOnce(K) -> V + Send + 'static,
    ) -> Option<&V> {
        if let Some(result) = self
            .running
            .as_ref()
            .and_then(|(_, receiver)| receiver.try_recv().ok())
        {
            self.done = self.running.take().map(|(key, _)| (key, result));
            // What was laid out earlier in this frame may depend on it.
            workers.context.request_repaint();
        }
        if self.key() == Some(&key) {
            return self.value();
        } else if self.running.is_none() {
            let (sender, receiver) = channel();
            self.running = Some((key.clone(), receiver));
            workers.spawn(move |_| sender.send(contained(|| make(key))).unwrap_or(()));
        }
        None
    }

    /// The newest value, whatever its key.
    pub fn value(&self) -> Option<&V> {
        self.done.as_ref()?.1.as_ref().ok()
    }

    pub fn key(&self) -> Option<&K> {
        self.done.as_ref().map(|(key, _)| key)
    }

    pub fn panic(&self) -> Option<&String> {
        self.done.as_ref()?.1.as_ref().err()
    }

    pub fn is_running(&self) -> bool {
        self.running.is_some()
    }
}

/// Equal when it is the same allocation, which makes a quick key.
pub(super) struct Same<T>(pub Arc<T>);

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
