//! Threads for work that must not hold up the window, and the way back from them.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};

use eframe::egui::Context;

use crate::panics::{Panic, contained};

/// Where workers leave results for the window's thread.
pub struct Mailbox<T> {
    sender: MailSender<T>,
    receiver: Receiver<T>,
}

impl<T> Mailbox<T> {
    pub fn new(context: &Context) -> Self {
        let (sender, receiver) = channel();
        Self {
            sender: MailSender {
                sender,
                context: context.clone(),
            },
            receiver,
        }
    }

    pub fn sender(&self) -> MailSender<T> {
        self.sender.clone()
    }

    /// The oldest result, without waiting.
    pub fn take(&self) -> Option<T> {
        self.receiver.try_recv().ok()
    }
}

/// A worker's end of a [`Mailbox`].
pub struct MailSender<T> {
    sender: Sender<T>,
    context: Context,
}

impl<T> MailSender<T> {
    /// Wakes the window too. Does nothing once the window has closed.
    pub fn send(&self, result: T) {
        self.sender.send(result).ok();
        self.context.request_repaint();
    }
}

impl<T> Clone for MailSender<T> {
    fn clone(&self) -> Self {
        Self {
            sender: self.sender.clone(),
            context: self.context.clone(),
        }
    }
}

/// Starts a thread for each job. A panic in a job is sent to the window as a message.
#[derive(Clone)]
pub struct Workers {
    context: Context,
    panics: MailSender<Panic>,
    started: Arc<AtomicUsize>,
    ended: Arc<AtomicUsize>,
}

impl Workers {
    pub fn new(context: &Context, panics: MailSender<Panic>) -> Self {
        Self {
            context: context.clone(),
            panics,
            started: Arc::default(),
            ended: Arc::default(),
        }
    }

    pub fn context(&self) -> &Context {
        &self.context
    }

    /// The window is woken when the job ends.
    pub fn spawn(&self, job: impl FnOnce() + Send + 'static) {
        let workers = self.clone();
        self.started.fetch_add(1, Ordering::SeqCst);
        std::thread::spawn(move || {
            if let Err(panic) = contained(job) {
                workers.panics.send(panic);
            }
            workers.ended.fetch_add(1, Ordering::SeqCst);
            workers.context.request_repaint();
        });
    }
}

#[cfg(test)]
impl Workers {
    pub fn is_idle(&self) -> bool {
        self.ended.load(Ordering::SeqCst) == self.started_count()
    }

    pub fn started_count(&self) -> usize {
        self.started.load(Ordering::SeqCst)
    }
}
