//! Living through a panic on another thread.
//!
//! A panic is always a bug in wxlens. It must not cost the user the rest of a batch, or the open
//! workspace.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A panic that was caught, with its message.
#[derive(Clone, Debug, thiserror::Error)]
#[error("a fault in wxlens itself stopped the work ({0})")]
pub struct Panic(String);

/// Locks a mutex even if it is poisoned. Every value that wxlens guards is whole between
/// statements.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does the work, and turns a panic in it into an error.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        if let Some(message) = payload.downcast_ref::<&str>() {
            Panic((*message).to_owned())
        } else if let Some(message) = payload.downcast_ref::<String>() {
            Panic(message.clone())
        } else {
            Panic("no reason given".to_owned())
        }
    })
}
