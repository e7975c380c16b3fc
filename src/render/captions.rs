//! Decides what the cards of a picture say, and where they stand.

use kurbo::{Point, Size};

use super::cards::{self, Card, MARGIN_POINTS, Row};
use super::drawing::Label;
use super::style::MapPart;
use super::{RenderLayer, RenderRequest};
use crate::scene::Colour;

/// What drawing a layer found out about it.
pub struct Caption<'a> {
    pub layer: &'a RenderLayer,
    /// The colour of its lines, if it has any in the layer's colour.
    pub swatch: Option<Colour>,
    /// The field or column that is shown, where the product has a choice of them.
    pub part: Option<String>,
    /// Why it is not drawn.
    pub absence: Option<&'static str>,
    pub legend: Option<Card>,
}

/// `captions` run from the top layer down.
pub fn cards(
    request: &RenderRequest,
    mut captions: Vec<Caption<'_>>,
    metres_per_point: Option<f64>,
    has_more: bool,
) -> Vec<Card> {
    let look = &request.options;
    let inks = request.options.theme.colours();
    let inner = request.view.rect().inflate(-MARGIN_POINTS, -MARGIN_POINTS);
    let (mut cards, mut right) = (Vec::new(), inner.x1);
    let bar = metres_per_point
        .filter(|_| look.shows(MapPart::ScaleBar) && inner.width() > 300.0)
        .and_then(|scale| cards::scale_bar(scale, look));
    for legend in captions
        .iter_mut()
        .filter_map(|caption| caption.legend.take())
    {
        if right - legend.rect.width() > inner.center().x && legend.rect.height() <= inner.height()
        {
            cards.push(legend.at(Point::new(right, inner.y0), 1.0, 0.0));
            right = cards
                .last()
                .map_or(right, |card: &Card| card.rect.x0 - MARGIN_POINTS / 2.0);
        }
    }
    let size = if inner.width() < 560.0 { 12.5 } else { 14.0 };
    let (width, mut titles, mut keys) = (
        right - inner.x0 - MARGIN_POINTS / 2.0,
        Vec::new(),
        Vec::new(),
    );
    let notice = |words: &str| cards::wrapped(&Label::new(words, 12.0, inks.accent), width);
    for Caption {
        layer,
        swatch,
        part,
        absence,
        ..
    } in &captions
    {
        let product = &*layer.product;
        let part = part
            .as_ref()
            .map(|part| format!(": {part}"))
            .unwrap_or_default();
        let label = Label::new(
            product.full_title() + &part,
            size,
            if absence.is_some() {
                inks.secondary_text
            } else {
                inks.text
            },
        );
        titles.push(Row {
            swatch: *swatch,
            label,
            tail: product
                .time_label(|time| look.format_time(time))
                .map(|words| Label::new(words, size, inks.secondary_text)),
        });
        let unlocated =
            (product.extent.is_some() && !product.is_on_earth() && product.site.is_none())
                .then_some("Not located on the earth");
        let notices = layer
            .note
            .as_deref()
            .into_iter()
            .chain(*absence)
            .chain(unlocated)
            .chain(product.notices.iter().map(String::as_str));
        titles.extend(
            notices
                .filter(|words| !words.is_empty())
                .take(6)
                .flat_map(notice),
        );
        if absence.is_none() {
            let colour = swatch.unwrap_or(inks.text);
            keys.extend(
                product
                    .legend
                    .iter()
                    .take(100)
                    .map(|line| Row::from(Label::new(line, 11.0, colour).mono())),
            );
            let key = product
                .key
                .iter()
                .filter(|_| layer.style.line_colour.is_none());
            keys.extend(key.map(|(colour, words)| Row {
                swatch: Some(look.theme.legible(*colour)),
                ..Label::new(words, 11.0, inks.text).into()
            }));
        }
    }
    titles.extend(request.messages.iter().flat_map(|message| notice(message)));
    keys.extend(has_more.then(|| {
        Row::from(Label::new(
            "More appears on zooming in",
            11.0,
            inks.secondary_text,
        ))
    }));
    cards.extend(
        Card::of_rows(titles, Size::new(width, 0.45 * inner.height()), look)
            .map(|card| card.at(inner.origin(), 0.0, 0.0)),
    );

    // The foot of the picture is left to the graticule's numbers.
    let foot = inner.y1
        - if metres_per_point.is_some() {
            12.0
        } else {
            0.0
        };
    let bar = bar
        .map(|card| card.at(Point::new(inner.x1, foot), 1.0, 1.0))
        .filter(|bar| cards.iter().all(|card| !card.rect.overlaps(bar.rect)));
    let width = bar.as_ref().map_or(width, |bar| {
        width.min(bar.rect.x0 - inner.x0 - MARGIN_POINTS)
    });
    cards.extend(
        Card::of_rows(keys, Size::new(width, 0.4 * inner.height()), look)
            .map(|card| card.at(Point::new(inner.x0, foot), 0.0, 1.0)),
    );
    cards.extend(bar);
    cards.retain(|card| request.view.rect().contains_rect(card.rect));
    cards
}
