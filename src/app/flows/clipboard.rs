//! Copying a picture of the panes to the clipboard, once a worker has drawn it.

use crate::app::services::{Mailbox, PictureRequest, Workers};
use crate::app::state::SharedState;
use crate::app::widgets::convert;
use crate::export::picture::{PictureExporter, PictureSizeError};

/// The copies that are under way.
pub struct Clipboard {
    results: Mailbox<Result<(), PictureSizeError>>,
}

impl Clipboard {
    pub fn new(workers: &Workers) -> Self {
        Self {
            results: Mailbox::new(workers.context()),
        }
    }

    pub fn copy_picture(&self, request: PictureRequest, state: &SharedState) {
        let snapshot = state.snapshot(request);
        let context = state.workers.context().clone();
        let sender = self.results.sender();
        state.workers.spawn(move || {
            let copy =
                |job| context.copy_image(convert::image(&PictureExporter::default().image(job)));
            sender.send(snapshot.job().map(copy));
        });
    }

    pub fn take_results(&self, state: &mut SharedState) {
        while let Some(result) = self.results.take() {
            match result {
                Ok(()) => state.messages.info("The picture is on the clipboard"),
                Err(error) => state.messages.error(error),
            }
        }
    }
}
