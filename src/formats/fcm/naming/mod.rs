//! Names a chart, and says which series it belongs to.
//!
//! A name is a [`Subject`] followed by the chart's codes, as in "6-10 day precipitation outlook
//! (PEIY47 96E)". The series traits repeat what the name says in the file's codes and text, so that
//! the wording of names can change without changing any series.

mod former_name;
mod identifier;
mod known_charts;
mod legend_title;

pub use identifier::Lead;
pub use legend_title::month_number;

use super::Chart;
use crate::scene::Product;
use identifier::{ChartDescription, Identifier};

/// A longer subject is cut to this many characters.
const MAX_SUBJECT_CHARACTERS: usize = 80;

/// What a chart's blocks say about which chart it is.
#[derive(Default)]
pub struct Identity {
    pub identifier: Identifier,
    /// The title in a definition block. Empty if there is none.
    pub title: String,
    /// The last three characters of the AFOS name in block 2/2. Empty if there is none.
    pub afos_code: String,
    /// What the first raster or grid contains, in the file's codes.
    pub first_field_code: Option<String>,
}

/// What a chart shows, and where that was learnt.
enum Subject {
    /// The title in a definition block or in the legend.
    Title(String),
    /// The name of one of the [`known_charts`].
    Known(String),
    /// What the product identifier stands for.
    Described(ChartDescription),
    /// The name of the first raster or grid.
    Field { name: String, code: String },
}

impl Subject {
    fn text(&self) -> String {
        match self {
            Self::Title(title) => shortened(title),
            Self::Known(name) | Self::Field { name, .. } => shortened(name),
            Self::Described(description) => shortened(&description.name()),
        }
    }

    fn add_series_traits(&self, product: &mut Product) {
        match self {
            Self::Title(title) => product.add_series_trait("title", shortened(title)),
            // The heading or the AFOS code already says which chart it is.
            Self::Known(_) => {}
            Self::Described(description) => description.add_series_traits(product),
            Self::Field { code, .. } => product.add_series_trait("field", code),
        }
    }
}

fn shortened(subject: &str) -> String {
    subject.chars().take(MAX_SUBJECT_CHARACTERS).collect()
}

impl Chart {
    /// Gives the product its name and series traits. Call it after the legend has been extracted.
    pub fn name_product(&mut self) {
        self.identity.identifier.add_facts(&mut self.product);

        let legend_title = legend_title::find(&self.product.legend);
        let subject = self.subject(legend_title.as_deref());
        self.add_code_traits();
        if let Some(subject) = &subject {
            subject.add_series_traits(&mut self.product);
        }

        let identifier = &self.identity.identifier;
        let is_legend_title = match (&subject, &legend_title) {
            (Some(Subject::Title(title)), Some(legend_title)) => title == legend_title,
            _ => false,
        };
        let codes = self.codes_in_name();
        self.product.name = match (subject, codes) {
            (Some(subject), Some(codes)) => format!("{} ({codes})", subject.text()),
            // A legend often leaves the lead out, so the identifier has to tell the leads apart.
            (Some(subject), None) if is_legend_title && identifier.lead().is_some() => {
                self.product
                    .add_series_trait("identifier", &identifier.code);
                format!("{} ({})", subject.text(), identifier.code)
            }
            (Some(subject), None) => subject.text(),
            (None, Some(codes)) => format!("Chart {codes}"),
            (None, None) => {
                let in_full = format!("{} {}", identifier.code, identifier.parameter);
                self.product
                    .add_series_trait("identifier", in_full.trim_end());
                format!("Chart {in_full}").trim_end().to_owned()
            }
        };
    }

    /// The most reliable account of what the chart shows.
    fn subject(&self, legend_title: Option<&str>) -> Option<Subject> {
        let identity = &self.identity;
        if !identity.title.is_empty() {
            return Some(Subject::Title(identity.title.clone()));
        }
        if let Some(name) = known_charts::name(self.heading.designator(), &identity.afos_code) {
            return Some(Subject::Known(name));
        }
        let from_legend = legend_title.map(|title| Subject::Title(title.to_owned()));
        let from_identifier = identity.identifier.description().map(Subject::Described);
        // A chart that a forecaster drew is given only the nearest identifier in the standard.
        let subject = if identity.identifier.is_drawn_by_hand() {
            from_legend.or(from_identifier)
        } else {
            from_identifier.or(from_legend)
        };
        if subject.is_some() {
            return subject;
        }
        Some(Subject::Field {
            name: self.product.fields().next()?.name.clone(),
            code: identity.first_field_code.clone()?,
        })
    }

    /// The WMO heading and the AFOS code. Charts that differ in either are different charts.
    fn codes_in_name(&self) -> Option<String> {
        match (self.heading.designator(), self.identity.afos_code.as_str()) {
            ("", "") => None,
            ("", afos_code) => Some(format!("AFOS {afos_code}")),
            (heading, "") => Some(heading.to_owned()),
            (heading, afos_code) => Some(format!("{heading} {afos_code}")),
        }
    }

    fn add_code_traits(&mut self) {
        let heading = self.heading.designator();
        if !heading.is_empty() {
            self.product.add_series_trait("heading", heading);
        }
        if !self.identity.afos_code.is_empty() {
            self.product
                .add_series_trait("afos_code", &self.identity.afos_code);
        }
    }
}
