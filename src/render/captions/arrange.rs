//! Decides how much the overlays of a pane say, and where they stand.
//!
//! Legends stand side by side at the top right, the titles and notices at the top left, the key at
//! the bottom left and the scale bar at the bottom right. Each [`Density`] is tried in turn, until
//! together they cover no more than a sixth of the pane.

use kurbo::{Point, Rect, Size};

use super::{Caption, Omission};
use crate::render::label::{Alignment, Label};
use crate::render::legend::Legend;
use crate::render::overlays::{self, MARGIN, Overlay, OverlayRow, OverlayStyle};
use crate::render::{MapPart, RenderRequest};
use crate::scene::Product;
use crate::text::counted;

const MAX_COVERED_SHARE: f64 = 1.0 / 6.0;
/// The last legend is worth covering this much more for.
const LAST_LEGEND_LEEWAY: f64 = 1.12;
/// The most that the titles and the key may take of the height within the margins.
const MAX_TITLES_SHARE: f64 = 0.45;
const MAX_KEY_SHARE: f64 = 0.4;
/// There is a scale bar only with more width than this within the margins.
const SCALE_BAR_MIN_WIDTH: f64 = 300.0;
/// The strip at the foot of a map that is left to the graticule's labels.
const GRATICULE_LABEL_HEIGHT: f64 = 14.0;
const DETAIL_SEPARATOR: &str = " · ";

/// How much room the overlays take. Each gives up more than the one before. Notices stay longest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Density {
    Full,
    /// The same, in smaller type.
    Small,
    /// Layers of one source and time share a title, and there is no key.
    Folded,
    /// One title with no details, one short legend, and no scale bar.
    Least,
}

impl Density {
    const ALL: [Self; 4] = [Self::Full, Self::Small, Self::Folded, Self::Least];

    fn style(self, request: &RenderRequest) -> OverlayStyle {
        let full = OverlayStyle {
            colours: request.options.theme.colours(),
            title_font_size: 14.0,
            small_font_size: 11.0,
            padding: 8.0,
            max_bar_height: 320.0,
        };
        match self {
            Self::Full => full,
            Self::Small => OverlayStyle {
                title_font_size: 12.0,
                small_font_size: 10.0,
                padding: 5.0,
                max_bar_height: 180.0,
                ..full
            },
            Self::Folded => OverlayStyle {
                title_font_size: 11.0,
                small_font_size: 10.0,
                padding: 4.0,
                max_bar_height: 130.0,
                ..full
            },
            Self::Least => OverlayStyle {
                title_font_size: 10.0,
                small_font_size: 9.0,
                padding: 3.0,
                max_bar_height: 70.0,
                ..full
            },
        }
    }
}

/// A legend, and the layers that it serves.
struct SharedLegend<'a> {
    legend: Legend,
    owners: Vec<&'a Caption<'a>>,
}

/// `captions` run from the bottom layer up. `metres_per_point` is None if there is no map.
pub fn arrange_overlays(
    request: &RenderRequest,
    mut captions: Vec<Caption<'_>>,
    metres_per_point: Option<f64>,
) -> Vec<Overlay> {
    // The top layer is listed first.
    captions.reverse();
    captions.sort_by_key(|caption| !caption.is_named_above);
    let unseen = take_unseen(&mut captions);
    let legends = share_legends(&captions);

    let mut placed = Vec::new();
    for density in Density::ALL {
        let arranger = Arranger {
            request,
            captions: &captions,
            unseen: unseen.as_deref(),
            density,
            style: density.style(request),
            area: request.view.rect().inflate(-MARGIN, -MARGIN),
        };
        placed = arranger.arrange(&legends, metres_per_point);
        if covered_area(&placed) <= max_covered_area(request) {
            break;
        }
        // In a pane as small as a stamp, the title matters more than the legend.
        if density == Density::Least
            && covered_area(&placed) > LAST_LEGEND_LEEWAY * max_covered_area(request)
        {
            placed = arranger.arrange(&[], metres_per_point);
        }
    }
    placed
}

/// Takes out the layers whose titles would only cover what is seen, and gives one line for them.
fn take_unseen(captions: &mut Vec<Caption<'_>>) -> Option<String> {
    let has = |omission| move |caption: &mut Caption<'_>| caption.omission == Some(omission);
    let covered = captions.extract_if(.., has(Omission::UnderPage)).count();
    if covered > 0 {
        return Some(format!("Beneath this page: {}", counted(covered, "layer")));
    }
    if captions.iter().all(|caption| caption.omission.is_some()) {
        return None;
    }
    let outside: Vec<Caption<'_>> = captions
        .extract_if(.., has(Omission::OutsideView))
        .collect();
    let outside: Vec<&Caption<'_>> = outside.iter().collect();
    (!outside.is_empty()).then(|| format!("Outside this view: {}", joint_title(&outside)))
}

fn max_covered_area(request: &RenderRequest) -> f64 {
    MAX_COVERED_SHARE * request.view.size.area()
}

fn covered_area(overlays: &[Overlay]) -> f64 {
    overlays.iter().map(|overlay| overlay.rect.area()).sum()
}

fn share_legends<'a>(captions: &'a [Caption<'a>]) -> Vec<SharedLegend<'a>> {
    let mut shared: Vec<SharedLegend<'_>> = Vec::new();
    'captions: for caption in captions {
        let Some(legend) = &caption.legend else {
            continue;
        };
        for earlier in &mut shared {
            if earlier.legend.absorb(legend) {
                earlier.owners.push(caption);
                continue 'captions;
            }
        }
        shared.push(SharedLegend {
            legend: legend.clone(),
            owners: vec![caption],
        });
    }
    shared
}

/// Names several layers, without the words that each has in common with the one before:
/// "KTLX Base reflectivity 0.5°, 0.9°, Storm tracks".
fn joint_title(captions: &[&Caption<'_>]) -> String {
    let mut parts: Vec<String> = Vec::new();
    let mut previous: Option<&Caption<'_>> = None;
    for &caption in captions {
        let product = &caption.layer.product;
        let title = caption.title();
        let mut shared_start = String::new();
        if let Some(before) = previous.map(|previous| &previous.layer.product)
            && before.source_name() == product.source_name()
        {
            shared_start = format!("{} ", product.source_name());
            if before.name == product.name {
                shared_start += &format!("{} ", product.name);
            }
        }
        if previous.is_none_or(|previous| previous.title() != title) {
            parts.push(
                title
                    .strip_prefix(&shared_start)
                    .unwrap_or(&title)
                    .to_owned(),
            );
        }
        previous = Some(caption);
    }
    parts.join(", ")
}

/// Lays the overlays out at one density.
struct Arranger<'a> {
    request: &'a RenderRequest,
    /// From the top layer down.
    captions: &'a [Caption<'a>],
    /// The line that stands for the layers that have no title.
    unseen: Option<&'a str>,
    density: Density,
    style: OverlayStyle,
    /// The pane within its margins.
    area: Rect,
}

impl Arranger<'_> {
    fn arrange(&self, legends: &[SharedLegend<'_>], metres_per_point: Option<f64>) -> Vec<Overlay> {
        let area = self.area;
        let mut placed = self.place_legends(legends);
        let mut text_width = self.right_of_free_space(&placed) - area.x0 - MARGIN / 2.0;

        let mut max_size = Size::new(text_width, MAX_TITLES_SHARE * area.height());
        if self.density == Density::Least {
            let area_left = max_covered_area(self.request) - covered_area(&placed);
            max_size.height = max_size.height.min(area_left / text_width);
        }
        let rows = self.title_rows(text_width - 2.0 * self.style.padding);
        if let Some(titles) = Overlay::of_rows(rows, max_size, self.style) {
            placed.push(titles.aligned(Alignment::TOP_LEFT, area.origin()));
        }

        let mut bottom = area.y1;
        let mut scale_bar = None;
        if let Some(metres_per_point) = metres_per_point {
            bottom -= GRATICULE_LABEL_HEIGHT;
            scale_bar = self.place_scale_bar(metres_per_point, bottom, &placed);
        }
        if let Some(bar) = &scale_bar {
            text_width = text_width.min(bar.rect.x0 - area.x0 - MARGIN);
        }

        let max_size = Size::new(text_width, MAX_KEY_SHARE * area.height());
        if let Some(key) = Overlay::of_rows(self.key_rows(), max_size, self.style) {
            placed.push(key.aligned(Alignment::BOTTOM_LEFT, Point::new(area.x0, bottom)));
        }
        placed.extend(scale_bar);
        placed.retain(|overlay| self.request.view.rect().contains_rect(overlay.rect));
        placed
    }

    /// Places the legends that fit in the right half of the pane, from right to left.
    fn place_legends(&self, legends: &[SharedLegend<'_>]) -> Vec<Overlay> {
        let area = self.area;
        let mut placed = Vec::new();
        for shared in legends {
            // Where room is short, a legend need not repeat the only title.
            let is_under_its_title = match self.density {
                Density::Full => false,
                Density::Small => self.captions.len() == 1,
                Density::Folded => legends.len() == 1 && self.title_groups().len() == 1,
                Density::Least => true,
            };
            let owners = if is_under_its_title {
                String::new()
            } else {
                joint_title(&shared.owners)
            };
            let right = self.right_of_free_space(&placed);
            if let Some(legend) = shared.legend.draw(&owners, area.height(), self.style)
                && right - legend.rect.width() > area.center().x
                && legend.rect.height() <= area.height()
            {
                placed.push(legend.aligned(Alignment::TOP_RIGHT, Point::new(right, area.y0)));
            }
            if self.density == Density::Least {
                break;
            }
        }
        placed
    }

    /// The x at which the space to the left of the legends ends.
    fn right_of_free_space(&self, legends: &[Overlay]) -> f64 {
        match legends.last() {
            Some(leftmost) => leftmost.rect.x0 - MARGIN / 2.0,
            None => self.area.x1,
        }
    }

    /// None if the bar is not wanted, or would overlap an overlay that is already placed.
    fn place_scale_bar(
        &self,
        metres_per_point: f64,
        bottom: f64,
        placed: &[Overlay],
    ) -> Option<Overlay> {
        let options = &self.request.options;
        let has_room = self.area.width() > SCALE_BAR_MIN_WIDTH && self.density < Density::Least;
        if !has_room || !options.shows(MapPart::ScaleBar) {
            return None;
        }
        let bar = overlays::scale_bar(metres_per_point, options, self.style)?;
        let bar = bar.aligned(Alignment::BOTTOM_RIGHT, Point::new(self.area.x1, bottom));
        let is_clear = placed.iter().all(|other| !other.rect.overlaps(bar.rect));
        is_clear.then_some(bar)
    }

    /// The layers that share each title. In a group, an image comes before the lines over it.
    fn title_groups(&self) -> Vec<Vec<&Caption<'_>>> {
        let options = &self.request.options;
        let go_together = |a: &Caption<'_>, b: &Caption<'_>| match self.density {
            Density::Full | Density::Small => false,
            Density::Folded => {
                a.layer.product.source_name() == b.layer.product.source_name()
                    && a.time(options) == b.time(options)
                    && a.swatch == b.swatch
            }
            Density::Least => true,
        };
        let mut groups = Vec::new();
        for chunk in self.captions.chunk_by(go_together) {
            let mut group: Vec<&Caption<'_>> = chunk.iter().collect();
            group.sort_by_key(|caption| (!caption.is_named_above, caption.legend.is_none()));
            groups.push(group);
        }
        groups
    }

    /// The title, details and notices of each layer, and then the request's messages.
    fn title_rows(&self, width: f64) -> Vec<OverlayRow> {
        let options = &self.request.options;
        let colours = self.style.colours;
        let wrapped = |text: &str, colour| {
            let label = Label::new(text, self.style.small_font_size + 1.0, colour);
            overlays::wrap(&label, width)
                .into_iter()
                .map(OverlayRow::new)
        };
        let mut rows = Vec::new();
        for group in self.title_groups() {
            let [first, others @ ..] = group.as_slice() else {
                continue;
            };
            rows.extend(first.title_row(others.len(), options, self.style));
            if self.density < Density::Least && !self.repeats_details(first) {
                let details = first.details(options).join(DETAIL_SEPARATOR);
                rows.extend(wrapped(&details, colours.secondary_text));
            }
            for (index, caption) in group.iter().enumerate() {
                for notice in caption.notices() {
                    if index > 0 && first.notices().contains(&notice) {
                        continue;
                    }
                    let notice = match index {
                        0 => notice.to_owned(),
                        _ => format!("{}: {notice}", caption.layer.product.title()),
                    };
                    rows.extend(wrapped(&notice, colours.accent));
                }
            }
        }
        if let Some(line) = self.unseen {
            rows.extend(wrapped(line, colours.secondary_text));
        }
        for message in &self.request.messages {
            rows.extend(wrapped(message, colours.accent));
        }
        rows
    }

    /// An overlay of storm symbols would only repeat the scan strategy of an image from its radar.
    fn repeats_details(&self, caption: &Caption<'_>) -> bool {
        let product = &caption.layer.product;
        let is_image = |product: &Product| product.fields().next().is_some();
        let has_same_details = |other: &Caption<'_>| {
            let other = &other.layer.product;
            let mut details = product.title_details.iter();
            is_image(other)
                && other.source == product.source
                && details.all(|detail| other.title_details.contains(detail))
        };
        !is_image(product) && self.captions.iter().any(has_same_details)
    }

    fn key_rows(&self) -> Vec<OverlayRow> {
        let mut rows = Vec::new();
        if self.density >= Density::Folded {
            return rows;
        }
        for caption in self.captions {
            if caption.omission.is_none() {
                caption.add_key_rows(self.style, &mut rows);
            }
        }
        let has_more = self.captions.iter().any(|caption| caption.has_more_on_zoom);
        if has_more && self.request.can_be_zoomed {
            let colour = self.style.colours.secondary_text;
            let hint = "More appears on zooming in";
            rows.push(OverlayRow::new(Label::new(
                hint,
                self.style.small_font_size,
                colour,
            )));
        }
        rows
    }
}
