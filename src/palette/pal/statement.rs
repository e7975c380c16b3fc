//! The lines of a `.pal` or `.wctpal` table, cut into a keyword and arguments.

use crate::palette::parse_number;
use crate::scene::Colour;

/// One line of a file, without its comment.
pub struct Statement<'a> {
    /// Counted from 1.
    pub line: usize,
    /// In lower case.
    pub keyword: String,
    /// The rest of the line.
    pub arguments: &'a str,
}

/// What the keyword of a colour row says about the row.
#[derive(Clone, Copy)]
pub struct RowKind {
    /// 3 for red, green and blue, or 4 with alpha.
    pub channel_count: usize,
    /// Whether the row's band has one colour throughout.
    pub is_solid: bool,
}

pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    (1..)
        .zip(text.lines())
        .map(|(line, text)| Statement::parse(line, text))
}

impl<'a> Statement<'a> {
    fn parse(line: usize, text: &'a str) -> Self {
        let text = without_comment(text.trim()).trim();
        let (keyword, arguments) = text
            .split_once(':')
            .or_else(|| text.split_once(char::is_whitespace))
            .unwrap_or((text, ""));
        Self {
            line,
            keyword: keyword.trim().to_lowercase(),
            arguments: arguments.trim(),
        }
    }

    /// The arguments, which spaces or commas separate. One in quotes is given without them.
    pub fn tokens(&self) -> Vec<&'a str> {
        // A comma in the first word alone is a decimal mark, as in `10,5 0 255 0`.
        let first_word = self.arguments.split_whitespace().next().unwrap_or_default();
        let has_decimal_comma =
            self.arguments.matches(',').count() == 1 && first_word.trim_matches(',').contains(',');
        let mut is_quoted = false;
        let pieces = self.arguments.split(|mark: char| {
            is_quoted ^= mark == '"';
            !is_quoted && (mark.is_whitespace() || (mark == ',' && !has_decimal_comma))
        });
        pieces
            .filter(|token| !token.is_empty())
            .map(|token| token.trim_matches('"'))
            .collect()
    }

    /// None unless the statement is a colour row.
    pub fn row_kind(&self) -> Option<RowKind> {
        let (channel_count, is_solid) = match self.keyword.as_str() {
            "color" => (3, false),
            "color4" => (4, false),
            "solidcolor" => (3, true),
            "solidcolor4" => (4, true),
            _ => return None,
        };
        Some(RowKind {
            channel_count,
            is_solid,
        })
    }
}

/// The tokens up to the first that is not a number.
pub fn leading_numbers(tokens: &[&str]) -> Vec<f64> {
    tokens
        .iter()
        .map_while(|token| parse_number(token))
        .collect()
}

/// Reads `#rrggbb` or `#rrggbbaa`, or the same after `0x`.
pub fn hex_colour(token: &str) -> Option<Colour> {
    let digits = token.strip_prefix('#').or(token.strip_prefix("0x"))?;
    Colour::try_from(format!("#{digits}")).ok()
}

/// A comment begins with `;`, with `//`, or with a `#` that is not a colour's or in quotes.
fn without_comment(line: &str) -> &str {
    let mut is_quoted = false;
    for (index, mark) in line.char_indices() {
        let (before, rest) = line.split_at(index);
        is_quoted ^= mark == '"';
        let is_comment = match mark {
            _ if is_quoted => false,
            ';' => true,
            '/' => rest.starts_with("//"),
            '#' => {
                let word = rest.split([' ', '\t', ',', ';']).next().unwrap_or_default();
                index == 0 || hex_colour(word).is_none()
            }
            _ => false,
        };
        if is_comment {
            return before;
        }
    }
    line
}
