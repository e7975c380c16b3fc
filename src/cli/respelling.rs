//! Puts the arguments into the form that clap needs, and catches a misspelt command.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::path::Path;

use clap::CommandFactory;

use super::arguments::Arguments;
use super::error::UsageError;
use crate::geo::{Angle, LatLon};
use crate::text;

/// A command is suggested if no more than this many letters are wrong.
const MOST_WRONG_LETTERS: usize = 2;

/// What the last argument says of the next.
#[derive(Clone, Copy, PartialEq)]
enum Expecting {
    Anything,
    Centre,
    FirstPlace,
    /// It may be another place for `--at`.
    MorePlaces,
}

/// Joins a position that was typed as several words, as `38.8N 90.5W` is without quotes. Rewrites
/// `--at A B` as `--at A --at B`, since clap would take a place like `-4.2,110` for an option.
pub fn join_positions(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: VecDeque<OsString> = arguments.collect();
    let mut rewritten: Vec<OsString> = Vec::new();
    let mut expecting = Expecting::Anything;
    loop {
        if expecting != Expecting::Anything {
            join_first_position(&mut arguments);
        }
        let Some(argument) = arguments.pop_front() else {
            return rewritten;
        };
        let text = argument.to_string_lossy().into_owned();
        expecting = match (expecting, text.as_str()) {
            (Expecting::FirstPlace, _) => Expecting::MorePlaces,
            (Expecting::MorePlaces, _) if looks_like_place(&text) => {
                rewritten.push("--at".into());
                Expecting::MorePlaces
            }
            (_, "--at") => Expecting::FirstPlace,
            (_, "--center" | "--centre") => Expecting::Centre,
            _ if text.starts_with("--at=") => Expecting::MorePlaces,
            _ => Expecting::Anything,
        };
        rewritten.push(argument);
    }
}

/// Makes one argument of the first few, if together they are a position.
fn join_first_position(arguments: &mut VecDeque<OsString>) {
    const LETTERS: [char; 8] = ['N', 'S', 'E', 'W', 'n', 's', 'e', 'w'];

    let is_part_of_position = |word: &&str| {
        let is_angle = Angle::parse(word.trim_end_matches(',')).is_ok();
        let is_letter =
            word.trim_end_matches(',').trim_matches(LETTERS).is_empty() && word.len() <= 2;
        (is_angle || is_letter) && LatLon::parse(word).is_err()
    };
    let words = arguments.iter().map_while(|word| word.to_str());
    let words: Vec<&str> = words.take_while(is_part_of_position).collect();
    let lettered: Vec<usize> = (0..words.len())
        .filter(|&index| words[index].contains(LETTERS))
        .collect();
    let has_leading_letters = words
        .first()
        .is_some_and(|first| first.starts_with(LETTERS));
    let count = match *lettered {
        [_, _, next_position, ..] if has_leading_letters => next_position,
        [_, _] if has_leading_letters => words.len(),
        [_, second, ..] => second + 1,
        // Four bare numbers could be two places, or one with minutes.
        _ if words.len() == 2 => 2,
        _ => return,
    };
    let position = words[..count].join(" ");
    arguments.drain(..count);
    arguments.push_front(position.into());
}

/// One that is mistyped counts too, so that its error is about a place and not about a file. A name
/// counts if it has a comma, as "Norman, OK" has.
fn looks_like_place(text: &str) -> bool {
    let starts_with_number = text
        .split_once(',')
        .is_some_and(|(first, _)| Angle::parse(first).is_ok());
    let is_name = text.contains(',') && !text.contains(['/', '\\', '_']) && !text.starts_with('-');
    starts_with_number || ((is_name || LatLon::parse(text).is_ok()) && !Path::new(text).exists())
}

/// Fails if the first argument is a plain word that is neither a command nor a file.
pub fn check_command(arguments: &[OsString]) -> Result<(), UsageError> {
    let Some(word) = arguments.get(1).and_then(|first| first.to_str()) else {
        return Ok(());
    };
    let is_plain_word = !word.is_empty() && word.chars().all(|letter| letter.is_ascii_alphabetic());
    if !is_plain_word {
        return Ok(());
    }
    let grammar = Arguments::command();
    let is_command = word == "help" || grammar.find_subcommand(word).is_some();
    if is_command || Path::new(word).exists() {
        return Ok(());
    }
    let listed = grammar
        .get_subcommands()
        .filter(|command| !command.is_hide_set());
    let names: Vec<String> = listed.map(|command| command.get_name().into()).collect();
    let is_close =
        |name: &String| strsim::osa_distance(name, &word.to_lowercase()) <= MOST_WRONG_LETTERS;
    let close: Vec<String> = names
        .iter()
        .filter(|name| is_close(name))
        .cloned()
        .collect();
    let advice = match text::most_alike(word, close, 1).first() {
        Some(nearest) => format!("did you mean `{nearest}`?"),
        None => format!("the commands are {}", names.join(", ")),
    };
    Err(UsageError::UnknownCommand {
        word: word.to_owned(),
        advice,
    })
}
