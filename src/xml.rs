//! Reads XML into a tree, as leniently as the programs whose files users bring.
//!
//! Real KML has undeclared prefixes, HTML's entities and tags that are never closed, all of which a
//! strict parser refuses. No entity is ever looked up or expanded from a definition. This module
//! uses only `limits`.

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::limits;

/// An element, with all that is in it.
#[derive(Debug, Default)]
pub struct Element {
    /// Without its prefix.
    pub name: String,
    /// Each name, without its prefix, and its value.
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    /// All the text directly inside it.
    pub text: String,
    /// Where it starts, counted from 1.
    pub line: usize,
    /// How many bytes of its parent's text come before it.
    offset_in_parent: usize,
}

impl Element {
    /// Its text with the bare tags of its children in their places. HTML in KML may be escaped, or
    /// may stand among the KML's own tags, and this gives the same for both.
    pub fn inner_markup(&self) -> String {
        let mut markup = String::new();
        let mut written_bytes = 0;
        for child in &self.children {
            markup += self
                .text
                .get(written_bytes..child.offset_in_parent)
                .unwrap_or_default();
            written_bytes = child.offset_in_parent;
            markup += &format!("<{0}>{1}</{0}>", child.name, child.inner_markup());
        }
        markup + self.text.get(written_bytes..).unwrap_or_default()
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(key, _)| key == name)?;
        Some(value.trim())
    }

    pub fn children_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// The trimmed text of the first child of that name. None if there is none, or it is empty.
    pub fn child_text(&self, name: &str) -> Option<&str> {
        Some(self.child(name)?.text.trim()).filter(|text| !text.is_empty())
    }

    /// This element and all below it, in the order of the file.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let element = pending.pop()?;
            pending.extend(element.children.iter().rev());
            Some(element)
        })
    }
}

/// Why reading stopped before the end of a document.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum XmlError {
    #[error("line {line}: the XML is damaged ({cause})")]
    Damaged { line: usize, cause: String },
    #[error("line {line}: the file is cut short inside <{name}>")]
    CutShort { line: usize, name: String },
    #[error(
        "line {line}: the XML is nested past the limit of {} deep",
        limits::XML_NESTING
    )]
    TooDeep { line: usize },
    #[error("the XML is past the limit of {} elements", limits::XML_ELEMENTS)]
    TooManyElements,
}

/// What could be read of a document.
pub struct Document {
    /// A nameless element that holds those at the top of the file.
    pub root: Element,
    pub error: Option<XmlError>,
}

/// After an error, the elements that were open keep their finished children but not their text.
pub fn parse(text: &str) -> Document {
    let mut tree = TreeBuilder::default();
    let mut error = tree.read(text).err();
    if let Some(innermost) = tree.open.last() {
        error.get_or_insert(XmlError::CutShort {
            line: text.lines().count(),
            name: innermost.name.clone(),
        });
    }
    while let Some(unfinished) = tree.open.last_mut() {
        // Half of a number would pass for a whole one.
        unfinished.text.clear();
        tree.close_innermost();
    }
    Document {
        root: tree.root,
        error,
    }
}

#[derive(Default)]
struct TreeBuilder {
    root: Element,
    /// The elements whose end is still to come, outermost first.
    open: Vec<Element>,
    element_count: usize,
}

impl TreeBuilder {
    fn read(&mut self, text: &str) -> Result<(), XmlError> {
        let mut reader = lenient_reader(text);
        let mut line = 1;
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event().map_err(|error| XmlError::Damaged {
                line,
                cause: error.to_string(),
            })?;
            match event {
                Event::Start(tag) => self.begin(&tag, line)?,
                Event::Empty(tag) => {
                    self.begin(&tag, line)?;
                    self.close_innermost();
                }
                Event::End(tag) => self.close(tag.local_name().as_ref()),
                Event::Text(content) => self.innermost().text.push_str(&content),
                Event::CData(content) => self.innermost().text.push_str(&content),
                Event::GeneralRef(reference) => self.innermost().text += &resolve(&reference),
                Event::Eof => return Ok(()),
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
            }
            let passed = text.get(start..reader.buffer_position() as usize);
            line += passed.unwrap_or_default().matches('\n').count();
        }
    }

    fn innermost(&mut self) -> &mut Element {
        self.open.last_mut().unwrap_or(&mut self.root)
    }

    fn begin(&mut self, tag: &BytesStart<'_>, line: usize) -> Result<(), XmlError> {
        self.element_count += 1;
        if self.element_count > limits::XML_ELEMENTS {
            return Err(XmlError::TooManyElements);
        }
        if self.open.len() >= limits::XML_NESTING {
            return Err(XmlError::TooDeep { line });
        }
        let mut attributes = Vec::new();
        // The check for repeated names takes quadratic time.
        for attribute in tag.html_attributes().with_checks(false).flatten() {
            let value = match quick_xml::escape::unescape(&attribute.value) {
                Ok(unescaped) => unescaped.into_owned(),
                Err(_) => attribute.value.to_string(),
            };
            attributes.push((attribute.key.local_name().as_ref().to_owned(), value));
        }
        let offset_in_parent = self.innermost().text.len();
        self.open.push(Element {
            offset_in_parent,
            name: tag.local_name().as_ref().to_owned(),
            attributes,
            line,
            ..Element::default()
        });
        Ok(())
    }

    /// Closes the element of this name, and any that were left open inside it.
    fn close(&mut self, name: &str) {
        if let Some(depth) = self.open.iter().rposition(|element| element.name == name) {
            while self.open.len() > depth {
                self.close_innermost();
            }
        }
    }

    fn close_innermost(&mut self) {
        if let Some(element) = self.open.pop() {
            self.innermost().children.push(element);
        }
    }
}

/// A reader that accepts tags that do not match, and an `&` that starts no reference.
fn lenient_reader(text: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(text);
    let config = reader.config_mut();
    config.check_end_names = false;
    config.allow_unmatched_ends = true;
    config.allow_dangling_amp = true;
    reader
}

/// The text of a reference such as `&amp;`. One that is not known stays as it was written.
fn resolve(reference: &BytesRef<'_>) -> String {
    if let Ok(Some(character)) = reference.resolve_char_ref() {
        return character.to_string();
    }
    match &**reference {
        "nbsp" => " ".to_owned(),
        "deg" => "°".to_owned(),
        name => match resolve_xml_entity(name) {
            Some(text) => text.to_owned(),
            None => format!("&{name};"),
        },
    }
}

/// The words of some HTML, with a line for each paragraph or row of a table.
pub fn text_of_html(html: &str) -> String {
    const LINE_ENDS: [&str; 6] = ["br", "p", "tr", "div", "li", "hr"];
    const UNSEEN: [&str; 3] = ["script", "style", "head"];

    let mut reader = lenient_reader(html);
    let mut text = String::new();
    let mut is_seen = true;
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                let name = tag.local_name().as_ref().to_lowercase();
                // "wind < 20 kt, gusts > 30" is no tag.
                if !name.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
                    return html.trim().to_owned();
                }
                is_seen = !UNSEEN.contains(&name.as_str());
                if LINE_ENDS.contains(&name.as_str()) {
                    text.push('\n');
                } else if name == "td" {
                    text.push(' ');
                }
            }
            Ok(Event::End(_)) => is_seen = true,
            Ok(Event::Text(content)) if is_seen => text.push_str(&content),
            Ok(Event::GeneralRef(reference)) if is_seen => text += &resolve(&reference),
            Ok(Event::Eof) => break,
            Ok(_) => {}
            Err(_) => return html.trim().to_owned(),
        }
    }
    let lines: Vec<&str> = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    lines.join("\n")
}
