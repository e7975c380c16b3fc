//! The words by which users know a radar product, apart from its name.

use super::Decoder;
use super::products::Sender;

/// By product code: the AWIPS identifiers, in which `?` stands for the tilt, and other words.
/// Abbreviations of what a field measures, such as ZDR, come from its quantity.
const KEYWORDS: &[(i64, &str)] = &[
    (2, "GSM"),
    (19, "N?R BR"),
    (20, "N?Z BR"),
    (25, "N?W BV"),
    (27, "N?V BV"),
    (28, "NSP"),
    (30, "NSW"),
    (32, "DHR"),
    (34, "NCF"),
    (36, "NCO CR CREF"),
    (37, "NCR CR CREF"),
    (38, "NCZ CR CREF"),
    (41, "NET"),
    (48, "NVW VWP hodograph winds"),
    (56, "N?S SRM SRV motion"),
    (57, "NVL"),
    (58, "NST STI SCIT tracking cells"),
    (59, "NHI HI"),
    (60, "NME"),
    (61, "NTV TVS"),
    (62, "NSS SS cells trends"),
    (65, "NLL LRM"),
    (66, "NML LRM"),
    (67, "NLA APR"),
    (74, "RCM"),
    (75, "FTM"),
    (78, "N1P OHP"),
    (79, "N3P THP"),
    (80, "NTP STP"),
    (81, "DPA"),
    (82, "SPD"),
    (84, "VAD"),
    (90, "NHL LRM"),
    (94, "N?Q BR"),
    (99, "N?U BV"),
    (113, "N?F PRC"),
    (134, "DVL"),
    (135, "EET"),
    (138, "DSP"),
    (141, "NMD MD MDA"),
    (149, "DMD"),
    (152, "RSL"),
    (153, "N?B BR base"),
    (154, "N?G BV base"),
    (155, "H?W"),
    (159, "N?X"),
    (161, "N?C"),
    (163, "N?K"),
    (165, "N?H"),
    (166, "N?M ML"),
    (167, "H?C"),
    (169, "OHA"),
    (170, "DAA"),
    (171, "PTA STA"),
    (172, "DTA"),
    (173, "DUA"),
    (174, "DOD"),
    (175, "DSD"),
    (176, "DPR"),
    (177, "HHC"),
    (180, "TZ? BR"),
    (181, "TR? BR"),
    (182, "TV? BV"),
    (186, "TZL BR"),
    (197, "NRR"),
];

/// The character for a tilt in an identifier, each with the elevation in degrees that it is below.
const WSR88D_TILTS: &[(f64, &str)] = &[
    (0.7, "0"),
    (1.1, "A"),
    (1.65, "1"),
    (2.1, "B"),
    (2.8, "2"),
    (3.8, "3"),
];
/// A TDWR's second tilt is at 1.0° everywhere. The others depend on the airport.
const TDWR_TILTS: &[(f64, &str)] = &[(0.95, "0"), (1.05, "1")];

/// The abbreviations and identifiers that are the same at every tilt.
pub fn abbreviations() -> impl Iterator<Item = &'static str> {
    let words = KEYWORDS.iter().flat_map(|(_, words)| words.split(' '));
    words.filter(|word| !word.contains(|letter: char| letter == '?' || letter.is_lowercase()))
}

impl Decoder {
    /// `identifier` is the product's three letters in the heading, if there is one.
    pub(super) fn add_keywords(&mut self, identifier: Option<&str>) {
        let (kind, tilts) = match self.sender {
            Sender::Wsr88d => ("radar NEXRAD WSR-88D", WSR88D_TILTS),
            Sender::Tdwr => ("radar TDWR terminal", TDWR_TILTS),
            Sender::NationalMosaic | Sender::RegionalMosaic => ("radar mosaic", &[][..]),
        };
        let keywords = &mut self.product.keywords;
        keywords.extend(identifier.map(str::to_owned));

        let row = KEYWORDS.iter().find(|(code, _)| *code == self.code);
        if let Some((_, words)) = row
            && self.sender.is_radar()
        {
            let elevation_deg = self.product.elevation_deg.unwrap_or(f64::INFINITY);
            let tilt = tilts.iter().find(|(below, _)| elevation_deg < *below);
            for word in words.split(' ') {
                match (word.contains('?'), tilt, identifier) {
                    (false, ..) if identifier != Some(word) => keywords.push(word.to_owned()),
                    (true, Some((_, tilt)), None) => keywords.push(word.replace('?', tilt)),
                    _ => {}
                }
            }
        }
        keywords.push(kind.to_owned());
    }
}
