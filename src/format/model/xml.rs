//! XML read an element at a time, so that a large file is never a tree in memory.
//!
//! Namespaces are ignored, and declared entities are never expanded.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::escape::unescape;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesStart, Event};

use super::reading::{offset_in, too_deep};
use crate::{Error, Result, limits};

/// Elements and attributes that one place, transition or arc may hold.
const PIECES: u64 = 1_000_000;

pub(super) struct Element<'a> {
    /// Without its prefix. It is a slice of the file, and so also the element's place there.
    pub(super) name: &'a str,
    pub(super) attributes: Vec<(&'a str, Cow<'a, str>)>,
    pub(super) text: String,
    pub(super) children: Vec<Element<'a>>,
}

impl<'a> Element<'a> {
    pub(super) fn attribute(&self, name: &str) -> Option<&Cow<'a, str>> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| value)
    }

    /// An attribute that must be there, and not be empty.
    pub(super) fn required(&self, attribute: &str) -> Result<Cow<'a, str>> {
        let value = self.attribute(attribute).filter(|value| !value.is_empty()).cloned();
        value.ok_or_else(|| Error::new(format!("this <{}> has no `{attribute}`", self.name)))
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// What it says, wherever its tool puts that: in `<text>`, in `<value>`, in `value=` or bare.
    pub(super) fn value(&self) -> &str {
        let inner = self.child("text").or_else(|| self.child("value")).map(|child| &*child.text);
        inner.or_else(|| self.attribute("value").map(|value| &**value)).unwrap_or(&self.text).trim()
    }
}

pub(super) struct Xml<'a> {
    text: &'a str,
    reader: quick_xml::Reader<&'a [u8]>,
    depth: usize,
    /// Pieces read since the last call of [`open`](Self::open).
    pieces: u64,
}

impl<'a> Xml<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self { text, reader, depth: 0, pieces: 0 }
    }

    /// Enters the next child of the current element, or leaves that element and gives `None`.
    pub(super) fn open(&mut self) -> Result<Option<Element<'a>>> {
        self.pieces = 0;
        self.next_child(&mut String::new())
    }

    /// Refuses anything after the root element.
    pub(super) fn end(&mut self) -> Result<()> {
        let Some(extra) = self.open()? else { return Ok(()) };
        let error = invalid(&"there is more after the closing tag");
        Err(error.at_byte(self.text, offset_in(self.text, extra.name).unwrap_or(0)))
    }

    /// Reads the rest of the element that was just entered, without its drawing.
    pub(super) fn fill(&mut self, mut element: Element<'a>) -> Result<Element<'a>> {
        while let Some(child) = self.next_child(&mut element.text)? {
            if matches!(child.name, "graphics" | "arcpath") {
                self.skip()?;
            } else {
                element.children.push(self.fill(child)?);
            }
        }
        Ok(element)
    }

    /// Passes over the rest of the element that was just entered.
    pub(super) fn skip(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.event()?;
        }
        Ok(())
    }

    fn next_child(&mut self, text: &mut String) -> Result<Option<Element<'a>>> {
        loop {
            let at = self.reader.buffer_position() as usize;
            let file = self.text;
            let here = |error: Error| error.at_byte(file, at);
            match self.event()? {
                Event::Start(tag) => return self.element(&tag).map(Some).map_err(here),
                Event::End(_) | Event::Eof => return Ok(None),
                Event::Text(part) if text.is_empty() => text.push_str(part.trim_start()),
                Event::Text(part) => text.push_str(&part),
                Event::CData(part) => text.push_str(&part),
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", &*name);
                    text.push_str(&unescape(&reference).map_err(|_| here(unknown_entity()))?);
                }
                _ => {}
            }
        }
    }

    fn event(&mut self) -> Result<Event<'a>> {
        let at = self.reader.buffer_position() as usize;
        let event = self.reader.read_event().map_err(|error| {
            invalid(&error).at_byte(self.text, self.reader.error_position() as usize)
        })?;
        match event {
            Event::Start(_) if self.depth == limits::NESTING => {
                return Err(too_deep().at_byte(self.text, at));
            }
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth -= 1,
            Event::Eof if self.depth > 0 => {
                let error = Error::new("the file ends before its tags close");
                return Err(error.at_byte(self.text, self.text.trim_end().len()));
            }
            _ => {}
        }
        Ok(event)
    }

    fn element(&mut self, tag: &BytesStart) -> Result<Element<'a>> {
        // The same bytes, borrowed from the file and not from the event.
        let start = offset_in(self.text, tag).expect("a reader of a slice borrows from it");
        let content = &self.text[start..start + tag.len()];
        let name_end = tag.name().into_inner().len();
        let mut attributes = Vec::new();
        self.count_piece()?;
        for attribute in Attributes::new(content, name_end) {
            self.count_piece()?;
            let attribute = attribute.map_err(|_| {
                invalid(&"each attribute needs a name of its own and a value in quotes")
            })?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            // Those with a prefix describe the XML, not the net.
            if attribute.key.prefix().is_none() && attribute.key.into_inner() != "xmlns" {
                attributes.push((attribute.key.into_inner(), value.map_err(|_| unknown_entity())?));
            }
        }
        let name = &content[name_end - tag.local_name().into_inner().len()..name_end];
        Ok(Element { name, attributes, text: String::new(), children: Vec::new() })
    }

    fn count_piece(&mut self) -> Result<()> {
        self.pieces += 1;
        limits::check("elements and attributes in one node", self.pieces, PIECES)
    }
}

fn invalid(cause: &impl ToString) -> Error {
    let cause = cause.to_string().replace(char::is_control, " ");
    let cause =
        cause.trim_start_matches("ill-formed document: ").trim_start_matches("syntax error: ");
    Error::new(format!("invalid XML: {cause:.200}"))
}

fn unknown_entity() -> Error {
    Error::new("this is not one of XML's own entities, and declared ones are not expanded")
        .with_help("write the text itself, with `&amp;` for an ampersand")
}
