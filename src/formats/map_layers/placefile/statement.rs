//! The lines of a placefile, cut into a keyword and arguments.

/// One line, without its comment.
#[derive(Clone)]
pub struct Statement<'a> {
    /// Counted from 1.
    pub line: usize,
    /// In lower case. Empty for a line of coordinates.
    pub keyword: String,
    /// The rest of the line.
    pub rest: &'a str,
}

/// The lines that are not empty.
pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let lines = (1..).zip(text.lines());
    lines.filter_map(|(line, text)| Statement::parse(line, text))
}

impl<'a> Statement<'a> {
    fn parse(line: usize, text: &'a str) -> Option<Self> {
        let text = split_unquoted(text, ';').0.trim();
        if text.is_empty() || text.starts_with("//") {
            return None;
        }
        let (keyword, rest) = match text.split_once(':') {
            Some(halves) if text.starts_with(char::is_alphabetic) => halves,
            _ if text.eq_ignore_ascii_case("end") => (text, ""),
            _ => ("", text),
        };
        Some(Self {
            line,
            keyword: keyword.trim().to_lowercase(),
            rest: rest.trim(),
        })
    }

    /// What follows the first `count` arguments.
    fn after(&self, count: usize) -> &'a str {
        (0..count).fold(self.rest, |rest, _| split_unquoted(rest, ',').1)
    }

    /// One of the arguments that commas separate, as text.
    pub fn text(&self, index: usize) -> String {
        unquoted(split_unquoted(self.after(index), ',').0)
    }

    /// All from one argument to the end of the line, as text. It need not quote its commas.
    pub fn text_from(&self, index: usize) -> String {
        unquoted(self.after(index))
    }

    /// The arguments up to the first that is not a number. Spaces separate them as commas do.
    pub fn numbers(&self) -> Vec<f64> {
        self.rest
            .split(|mark: char| mark == ',' || mark.is_whitespace())
            .filter(|word| !word.is_empty())
            .map_while(|word| word.parse().ok().filter(|number: &f64| number.is_finite()))
            .collect()
    }
}

/// What comes before and after the first `separator` that is not in quotes.
fn split_unquoted(text: &str, separator: char) -> (&str, &str) {
    let mut is_quoted = false;
    let halves = text.split_once(|mark: char| {
        is_quoted ^= mark == '"';
        mark == separator && !is_quoted
    });
    halves.unwrap_or((text, ""))
}

fn unquoted(text: &str) -> String {
    let text = text.trim().trim_matches('"');
    text.replace("\\r", "")
        .replace("\\n", "\n")
        .trim()
        .to_owned()
}
