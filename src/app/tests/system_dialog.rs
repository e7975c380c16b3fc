//! The way through the system's file dialog, with a stand-in for the dialog itself.

use std::sync::Mutex;
use std::sync::mpsc::{Sender, channel};

use super::*;
use crate::app::services::Answer;

/// What the app asked of the dialog.
#[derive(Clone, Debug, PartialEq)]
struct Question {
    title: &'static str,
    default_name: String,
    folder: PathBuf,
}

/// A system dialog that stays open until it is given an answer.
pub struct StandIn {
    answers: Sender<Answer>,
    questions: Arc<Mutex<Vec<Question>>>,
}

impl StandIn {
    fn answer(&self, answer: Answer) {
        self.answers.send(answer).unwrap();
    }

    pub fn choose(&self, path: PathBuf) {
        self.answer(Answer::Chosen(vec![path]));
    }

    fn questions(&self) -> Vec<Question> {
        self.questions.lock().unwrap().clone()
    }
}

impl User {
    pub fn install_system_dialog(&mut self) -> StandIn {
        let (answers, receiver) = channel();
        let receiver = Mutex::new(receiver);
        let questions = Arc::new(Mutex::new(Vec::new()));
        let asked = Arc::clone(&questions);
        self.harness.state_mut().files.file_dialog.system =
            Some(Arc::new(move |purpose, folder| {
                asked.lock().unwrap().push(Question {
                    title: purpose.title(),
                    default_name: purpose.default_name(),
                    folder: folder.to_owned(),
                });
                receiver.lock().unwrap().recv().unwrap()
            }));
        StandIn { answers, questions }
    }
}

#[test]
fn the_files_that_it_gives_are_opened_and_it_next_starts_beside_them() {
    let mut user = User::new();
    let dialog = user.install_system_dialog();
    let files = vec![
        user.write("data/low", &frame(0, 5, 20)),
        user.write("data/high", &frame(0, 10, 45)),
    ];
    dialog.answer(Answer::Chosen(files));
    user.click("Open files");
    assert_eq!(user.colour(0, 35.03, -96.87), reflectivity(45.0));

    dialog.choose(user.path("cells.csv"));
    user.menu("File", "Export CSV…");
    assert_eq!(
        dialog.questions()[1],
        Question {
            title: "Export data",
            default_name: "radar_3000_Base_reflectivity_1.0_20250501_2200Z.csv".into(),
            folder: user.path("data")
        }
    );
    assert!(user.read("cells.csv").starts_with(b"lat,lon"));
}

#[test]
fn a_name_that_it_gave_is_replaced_without_a_second_question() {
    let mut user = User::with_radar();
    let dialog = user.install_system_dialog();
    dialog.choose(user.write("brief.toml", b"the dialog has asked about this"));
    user.save();
    assert!(user.read("brief.toml").starts_with(b"wxlens_workspace"));
}

#[test]
fn a_cancel_does_nothing_but_the_lack_of_a_dialog_brings_the_chooser() {
    let mut user = User::with_radar();
    let dialog = user.install_system_dialog();
    dialog.answer(Answer::Cancelled);
    user.save();
    assert!(!user.sees("Name or path"));

    dialog.answer(Answer::NoDialog);
    for _ in 0..2 {
        user.save();
        assert!(user.sees("Name or path"));
        user.click("Cancel");
    }
    assert_eq!(
        dialog.questions().len(),
        2,
        "a system with no dialog is not asked again"
    );
}

#[test]
fn a_palette_is_saved_in_the_users_folder_unless_the_user_goes_elsewhere() {
    let mut user = User::with_radar();
    let dialog = user.install_system_dialog();
    dialog.answer(Answer::Cancelled);
    user.press(Key::C);
    user.click("Edit");
    user.click("Save as .pal…");
    assert_eq!(dialog.questions()[0].folder, user.path("settings/palettes"));
}

#[test]
fn a_name_that_is_completed_after_the_system_dialog_is_asked_about() {
    let mut user = User::with_radar();
    let dialog = user.install_system_dialog();
    user.write("brief.toml", b"precious");
    for (reply, opening) in [("Cancel", "precious"), ("Replace", "wxlens_workspace")] {
        dialog.choose(user.path("brief"));
        user.save();
        assert!(user.sees("Replace brief.toml?"));
        user.click(reply);
        assert!(user.read("brief.toml").starts_with(opening.as_bytes()));
    }
}

#[test]
fn only_one_system_dialog_opens_at_a_time() {
    let mut user = User::with_radar();
    let dialog = user.install_system_dialog();
    for _ in 0..2 {
        user.harness.key_press_modifiers(Modifiers::COMMAND, Key::S);
        user.harness.run_steps(3);
    }
    dialog.choose(user.path("first"));
    dialog.choose(user.path("second"));
    user.settle();
    assert_eq!(dialog.questions().len(), 1);
    assert!(user.path("first.toml").exists());
}
