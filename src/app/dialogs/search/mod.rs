//! The one search over products, commands and places. "Go to" is the same, for places alone.

mod hits;

use eframe::egui::{Button, Key, Modifiers, RichText, Ui, vec2};
use hits::{Deed, Hit, Rank};

use super::{Dialog, DialogState};
use crate::app::services::Memo;
use crate::app::state::{Actions, AppAction, SharedState};
use crate::app::widgets;
use crate::geo::LatLon;
use crate::text::capitalised;
use crate::workspace::{Revision, Words};

const MOST_PRODUCTS: usize = 7;
const MOST_COMMANDS: usize = 4;
/// Beside other kinds of hit.
const FEW_PLACES: usize = 4;

/// What is searched.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Everything,
    Places,
}

/// The products and commands that a query finds.
#[derive(Default)]
struct OpenHits {
    query: Words,
    revision: Revision,
    hits: Vec<Hit>,
    products_left_out: usize,
}

/// Enter takes the marked hit, which is the best until an arrow key moves the mark.
pub struct Search {
    scope: Scope,
    query: String,
    open_hits: OpenHits,
    places: Memo<String, Vec<Hit>>,
    marked: usize,
    /// Enter was pressed, and the search for places may not have ended yet.
    is_entered: bool,
}

impl Search {
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            query: String::new(),
            open_hits: OpenHits::default(),
            places: Memo::default(),
            marked: 0,
            is_entered: false,
        }
    }

    fn refresh_open_hits(&mut self, state: &SharedState, ui: &Ui) {
        let query = Words::of_query(&self.query);
        let revision = state.catalog.revision();
        if self.scope == Scope::Places
            || (query == self.open_hits.query && revision == self.open_hits.revision)
        {
            return;
        }
        let mut hits = Vec::new();
        let mut products_left_out = 0;
        if !query.is_empty() {
            hits = hits::products(&query, state);
            products_left_out = hits.len().saturating_sub(MOST_PRODUCTS);
            hits.truncate(MOST_PRODUCTS);
            hits.extend(
                hits::commands(&query, state, ui)
                    .into_iter()
                    .take(MOST_COMMANDS),
            );
        }
        self.open_hits = OpenHits {
            query,
            revision,
            hits,
            products_left_out,
        };
    }

    /// Gives whether the places are those of the present query.
    fn refresh_places(&mut self, state: &SharedState) -> bool {
        let shown = state.pane().newest_frame(&state.catalog).cloned();
        let search = move |query: String| hits::places(&query, shown.as_deref());
        self.places
            .get(&state.workers, self.query.clone(), search)
            .is_some()
    }

    /// The last places stay until the next are ready, so that the list does not flicker.
    fn hits(&self) -> Vec<&Hit> {
        let mut hits: Vec<&Hit> = self.open_hits.hits.iter().collect();
        let most_places = if hits.is_empty() {
            usize::MAX
        } else {
            FEW_PLACES
        };
        hits.extend(self.places.latest().into_iter().flatten().take(most_places));
        hits.sort_by_key(|hit| hit.rank);
        hits
    }

    fn explain_no_hit(&self, ui: &mut Ui) {
        let has_digits = self.query.contains(|digit: char| digit.is_ascii_digit());
        match (self.scope, LatLon::parse(&self.query)) {
            (Scope::Everything, _) => ui.weak("No open product, command or place has those words"),
            (Scope::Places, Err(error)) if has_digits => ui.weak(capitalised(&error.to_string())),
            (Scope::Places, _) => ui.weak("No such place is on the built-in map"),
        };
    }
}

impl Dialog for Search {
    fn is_list(&self) -> bool {
        true
    }

    fn show(&mut self, state: &SharedState, actions: &mut Actions, ui: &mut Ui) -> DialogState {
        let presses = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        self.marked = (self.marked + presses(Key::ArrowDown)).saturating_sub(presses(Key::ArrowUp));
        let prompt = match self.scope {
            Scope::Everything => {
                "A product, a place or a command: louis velocity, N0Q, TVS, Moore, export"
            }
            Scope::Places => "Go to Moore, OK; an airport; a radar; or 38.8N 90.5W",
        };
        let line = widgets::prompt(ui, &mut self.query, prompt);
        line.response.request_focus();
        if line.response.changed() {
            self.marked = 0;
        }
        self.is_entered |= line.is_entered;
        self.refresh_open_hits(state, ui);
        let has_places = self.refresh_places(state);

        let hits = self.hits();
        let marked = self.marked.min(hits.len().saturating_sub(1));
        let mut chosen = None;
        for (index, hit) in hits.iter().enumerate() {
            if row(hit, index == marked, ui) {
                chosen = Some(*hit);
            }
        }
        if self.open_hits.products_left_out > 0 {
            ui.weak(format!(
                "{} more products: add a word",
                self.open_hits.products_left_out
            ));
        }
        if hits.is_empty() && has_places && !self.query.trim().is_empty() {
            self.explain_no_hit(ui);
        }

        // No place can beat a product or a command, so Enter need not wait for them.
        let is_settled = has_places
            || (LatLon::parse(&self.query).is_err()
                && hits
                    .get(marked)
                    .is_some_and(|hit| (Rank::Named..Rank::NamedPlace).contains(&hit.rank)));
        if self.is_entered && is_settled {
            chosen = hits.get(marked).copied();
        }
        let deed = chosen.map(|hit| hit.deed.clone());
        self.marked = marked;
        self.is_entered &= !is_settled;
        match deed {
            None => return DialogState::StillOpen,
            Some(Deed::Edit(action)) => actions.push(action),
            Some(Deed::Command(action)) => actions.push(action(state)),
            Some(Deed::ShowTab(tab)) => actions.push(AppAction::ShowTab(Some(tab))),
        }
        DialogState::Done
    }
}

/// Gives true on a click.
fn row(hit: &Hit, is_marked: bool, ui: &mut Ui) -> bool {
    let button = Button::selectable(is_marked, (widgets::icon_text(hit.icon).weak(), &hit.label))
        .right_text(RichText::new(&hit.detail).weak().small())
        .truncate()
        .min_size(vec2(ui.available_width(), 0.0));
    widgets::named(ui.add(button), &format!("Found {}", hit.label)).clicked()
}
