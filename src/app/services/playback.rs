//! Whether a loop is playing, and when its next frame is due.

/// Times are egui's, in seconds since the window opened.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Playback {
    #[default]
    Paused,
    Playing {
        /// None until the first step, which is taken at once.
        frame_shown_at: Option<f64>,
    },
}

impl Playback {
    pub fn is_playing(self) -> bool {
        self != Self::Paused
    }

    pub fn pause(&mut self) {
        *self = Self::Paused;
    }

    pub fn toggle(&mut self) {
        *self = match self {
            Self::Paused => Self::Playing {
                frame_shown_at: None,
            },
            Self::Playing { .. } => Self::Paused,
        };
    }

    /// How much longer the present frame must stay, if it stays `frame_seconds` in all.
    /// None while paused.
    pub fn seconds_left(self, frame_seconds: f64, now: f64) -> Option<f64> {
        match self {
            Self::Paused => None,
            Self::Playing {
                frame_shown_at: None,
            } => Some(0.0),
            Self::Playing {
                frame_shown_at: Some(shown_at),
            } => Some(shown_at + frame_seconds - now),
        }
    }
}
