//! What a query finds among products, commands and places, each from its best.

use std::collections::HashMap;

use eframe::egui::Context;

use crate::app::commands;
use crate::app::state::{AppAction, STORM_VIEW_KM, SharedState, Tab};
use crate::app::widgets::{Icon, icons, stacking_icon};
use crate::geo::{LatLon, places};
use crate::workspace::{
    Action, Entry, ListedProduct, Match, SeriesKey, Stacking, Words, nearest_frame,
};

/// How much ground is shown round a place, at most.
const WIDEST_KM: f64 = 200.0;
const MOST_PLACES: usize = 10;
/// So many namesakes are looked through for one near the pane's product.
const MOST_PLACES_SORTED: usize = 300;

/// How good an answer is. The first is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Position,
    /// The query is all of its name.
    Named,
    Product,
    Command,
    StartOfProduct,
    StartOfCommand,
    NamedPlace,
    /// The query only names the site that is shown already, so its town is more likely meant.
    ShownSite,
    OtherPlace,
}

/// What taking a hit does.
#[derive(Clone)]
pub enum Deed {
    Edit(Action),
    Command(fn(&SharedState) -> AppAction),
    ShowTab(Tab),
}

/// One answer.
#[derive(Clone)]
pub struct Hit {
    pub rank: Rank,
    pub icon: Icon,
    pub label: String,
    pub detail: String,
    pub deed: Deed,
}

/// Whether each has every word of the other.
fn is_whole_name(name: &str, query: &Words) -> bool {
    let name = Words::of_query(name);
    [name.answer(query), query.answer(&name)] == [Some(Match::WholeWords); 2]
}

/// A product that the query finds.
struct FoundProduct<'a> {
    series: SeriesKey,
    frame: &'a Entry,
    stacking: Stacking,
    rank: Rank,
    is_near_in_time: bool,
    is_of_shown_site: bool,
}

impl<'a> FoundProduct<'a> {
    /// At the tilt that fits the selected pane, of those that the query finds.
    fn of(
        product: ListedProduct,
        query: &Words,
        shown_site: Option<&str>,
        state: &'a SharedState,
    ) -> Option<Self> {
        let workspace = state.workspace();
        let catalog = &state.catalog;
        let answer = |key: &SeriesKey| catalog.frames(key).last()?.answer(query);
        let mut tilts = product.series;
        tilts.retain(|key| answer(key).is_some());
        let series = workspace
            .fitting_series(state.pane(), &tilts, None, catalog)?
            .clone();

        let time = workspace.time(state.pane(), catalog);
        let frame = nearest_frame(catalog.frames(&series), time)?;
        let is_of_shown_site = shown_site == Some(frame.site_name());
        let rank = match answer(&series)? {
            _ if is_of_shown_site && frame.site_words().answer(query).is_some() => Rank::ShownSite,
            _ if is_whole_name(&series.product, query) => Rank::Named,
            Match::WholeWords => Rank::Product,
            Match::Starts => Rank::StartOfProduct,
        };
        Some(Self {
            is_near_in_time: workspace.timeline.has_match(catalog.frames(&series), time),
            series,
            frame,
            stacking: product.stacking,
            rank,
            is_of_shown_site,
        })
    }

    fn into_hit(self, state: &SharedState) -> Hit {
        let time = self
            .frame
            .time
            .map(|time| state.options().format_time(time));
        Hit {
            rank: self.rank,
            icon: stacking_icon(self.stacking),
            label: self.series.to_string(),
            detail: format!(
                "{}  {}",
                self.frame.site_description(),
                time.unwrap_or_default()
            ),
            deed: Deed::Edit(Action::Show(self.series)),
        }
    }
}

/// The sites take turns, from the one that is shown, so that one of them does not fill the list.
pub fn products(query: &Words, state: &SharedState) -> Vec<Hit> {
    let shown_site = state
        .pane()
        .newest_frame(&state.catalog)
        .map(|frame| frame.site_name());
    let listed = state.catalog.products().into_iter();
    let mut found: Vec<FoundProduct<'_>> = listed
        .filter_map(|product| FoundProduct::of(product, query, shown_site, state))
        .collect();
    // A bare tilt is asked of the product that is shown.
    let is_tilt_of_shown = |product: &FoundProduct<'_>| {
        query.is_one_number()
            && state.pane().draws_product(&product.series)
            && product.stacking == Stacking::Image
    };
    found.sort_by_key(|product| {
        (
            product.rank,
            !is_tilt_of_shown(product),
            !product.is_near_in_time,
        )
    });

    let mut turns_taken: HashMap<&str, usize> = HashMap::new();
    let mut with_turns = Vec::new();
    for product in found {
        let turn = turns_taken.entry(product.frame.site_name()).or_default();
        *turn += 1;
        with_turns.push((
            (
                product.rank,
                *turn,
                !product.is_of_shown_site,
                !product.is_near_in_time,
            ),
            product,
        ));
    }
    with_turns.sort_by_key(|(order, _)| *order);
    with_turns
        .into_iter()
        .map(|(_, product)| product.into_hit(state))
        .collect()
}

/// The commands that can be used now, and the tabs.
pub fn commands(query: &Words, state: &SharedState, context: &Context) -> Vec<Hit> {
    let rank_of = |label: &str, help: &str| match Words::of_text(label).answer(query) {
        Some(_) if is_whole_name(label, query) => Some(Rank::Named),
        Some(Match::WholeWords) => Some(Rank::Command),
        _ => Words::of_text(&format!("{label} {help}"))
            .answer(query)
            .map(|_| Rank::StartOfCommand),
    };
    let mut hits = Vec::new();
    for command in commands::all().filter(|command| (command.is_enabled)(state)) {
        hits.extend(rank_of(command.label, command.help).map(|rank| {
            Hit {
                rank,
                icon: command.icon.unwrap_or(icons::ICON_CHEVRON_RIGHT),
                label: command.label.to_owned(),
                detail: command
                    .shortcut
                    .map(|keys| context.format_shortcut(&keys))
                    .unwrap_or_default(),
                deed: Deed::Command(command.action),
            }
        }));
    }
    for (tab, label) in Tab::ALL {
        hits.extend(rank_of(label, "tab details").map(|rank| Hit {
            rank,
            icon: icons::ICON_TAB,
            label: label.to_owned(),
            detail: "Details panel".to_owned(),
            deed: Deed::ShowTab(tab),
        }));
    }
    hits.sort_by_key(|hit| hit.rank);
    hits
}

/// It reads every name in the world, so it is for a worker. Of namesakes, those that `shown`
/// covers come first.
pub fn places(query: &str, shown: Option<&Entry>) -> Vec<Hit> {
    let is_covered =
        |place| shown.is_some_and(|entry| entry.radar.is_some() && entry.covers(place));
    let hit = |rank, label, place| Hit {
        rank,
        icon: icons::ICON_LOCATION_ON,
        label,
        detail: String::new(),
        deed: Deed::Edit(Action::GoTo {
            place,
            widest_km: if is_covered(place) {
                STORM_VIEW_KM
            } else {
                WIDEST_KM
            },
        }),
    };
    let mut hits = Vec::new();
    if let Ok(position) = LatLon::parse(query) {
        hits.push(hit(Rank::Position, position.to_string(), position));
    }
    let mut found = places::search(query);
    found.truncate(MOST_PLACES_SORTED);

    found.sort_by_cached_key(|place| (!place.is_named_in_full(), !is_covered(place.position())));
    for place in found.iter().take(MOST_PLACES) {
        let rank = if place.is_named_in_full() {
            Rank::NamedPlace
        } else {
            Rank::OtherPlace
        };
        hits.push(hit(rank, place.label(), place.position()));
    }
    hits
}
