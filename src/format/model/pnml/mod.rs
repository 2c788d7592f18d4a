//! PNML place/transition nets, in the standard's form and in the dialects of the common editors.

mod label;
mod node;
mod own;
mod pipe;
mod write;

pub use write::write_pnml;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FormatReader;
use super::net_by_ids::{NetByIds, NodeById};
use super::reading::{Reading, quoted};
use super::xml::{Element, Xml};
use crate::format::Model;
use crate::{Error, Result};
use node::NodeReader;

/// What may stand beside nets, pages and nodes without bearing on behaviour.
#[rustfmt::skip]
const HARMLESS: &[&str] = &[
    // The standard's. Declared colours matter only where a node uses them.
    "name", "graphics", "toolspecific", "declaration",
    // PIPE's. Token classes matter only where a node uses them.
    "token", "tokenclass", "labels", "note", "stategroup",
    // TAPAAL's and ProM's: questions about the net.
    "query", "k-bound", "feature", "constant", "finalmarkings",
];

/// The reader for `text`, if it is XML and not a table that opens with `<part>,…`.
pub(super) fn recognise(text: &str) -> Option<FormatReader> {
    let tag = text.trim_start().strip_prefix('<')?;
    let opens_as_xml = ["?", "!", "pnml"].iter().any(|start| tag.starts_with(start));
    (opens_as_xml || tag.contains("</") || tag.contains("/>")).then_some(read)
}

fn read(reading: &mut Reading) -> Result<Model> {
    let text = reading.text;
    if let Some(encoding) = foreign_encoding(text) {
        reading.warn(&format!(
            "the file declares the encoding {encoding}, but is read as UTF-8 or Latin-1; \
             if names look wrong, save it as UTF-8"
        ));
    }
    let mut file =
        File { xml: Xml::new(text), nodes: NodeReader::new(reading), by_ids: NetByIds::default() };
    let Some(root) = file.xml.open()? else {
        return Err(Error::new("this XML file has no elements"));
    };
    match root.name {
        "pnml" => file.nets(&root)?,
        "net" => file.page(&root, false)?,
        other => {
            let cause = format!("this is not PNML: its first element is {}", quoted(other));
            let error =
                Error::new(cause).with_help("save a net as PNML, or a table as CSV or xlsx");
            return Err(reading.at(other, error));
        }
    }
    let File { mut xml, mut by_ids, nodes } = file;
    xml.end()?;
    nodes.pipe.apply(&mut by_ids, nodes.reading)?;
    by_ids.finish(reading)
}

/// The declared encoding, if the text may have been decoded as another.
fn foreign_encoding(text: &str) -> Option<&'static str> {
    let (declaration, _) = text.split_once('>')?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    let encoding = Encoding::for_label(label.as_bytes())?;
    let is_known = [UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252].contains(&encoding);
    (!is_known && !text.is_ascii()).then(|| encoding.name())
}

struct File<'r, 'a> {
    xml: Xml<'a>,
    nodes: NodeReader<'r, 'a>,
    by_ids: NetByIds<'a>,
}

impl<'a> File<'_, 'a> {
    /// Reads the chosen one of the nets in `<pnml>`.
    fn nets(&mut self, root: &Element<'a>) -> Result<()> {
        let (mut count, mut shared) = (0, None);
        while let Some(child) = self.xml.open()? {
            match child.name {
                "net" => {
                    count += 1;
                    if self.nodes.reading.wants_instance(count) {
                        self.page(&child, false)?;
                        continue;
                    }
                }
                "shared-place" | "shared-transition" => shared = shared.or(Some(child.name)),
                name if !HARMLESS.contains(&name) => self.nodes.reading.skip(name),
                _ => {}
            }
            self.xml.skip()?;
        }
        match (count, shared) {
            (0, _) => self.nodes.reading.fail(root.name, "this PNML file holds no <net>"),
            (2.., Some(at)) => {
                let error = Error::new("taktnet cannot join components by their shared nodes")
                    .with_help("export the model from TAPAAL as PNML, which makes one net of them");
                Err(self.nodes.reading.at(at, error))
            }
            _ => Ok(()),
        }
    }

    /// Reads a `<net>` or a `<page>`. The limit on nesting bounds the recursion.
    fn page(&mut self, page: &Element<'a>, in_subprocess: bool) -> Result<()> {
        while let Some(child) = self.xml.open()? {
            match child.name {
                "page" => self.page(&child, in_subprocess)?,
                "net" => self.subprocess(page, &child)?,
                name if HARMLESS.contains(&name) => self.xml.skip()?,
                _ => {
                    let element = self.xml.fill(child)?;
                    self.add(&element, in_subprocess).map_err(|error| match error.line() {
                        Some(_) => error,
                        None => self.nodes.reading.at(element.name, error),
                    })?;
                }
            }
        }
        Ok(())
    }

    /// WoPeD puts a net in a page that has the id of the transition that it refines.
    fn subprocess(&mut self, page: &Element<'a>, net: &Element<'a>) -> Result<()> {
        let before = self.by_ids.transition_count();
        self.page(net, true)?;
        if self.by_ids.transition_count() > before {
            let id = page.required("id").unwrap_or_default();
            if !self.by_ids.replace_transition(&id) {
                let cause = "a net inside a page must follow a transition with that page's id";
                return self.nodes.reading.fail(net.name, cause);
            }
            self.nodes.reading.warn("each subprocess is read in place of its transition");
        }
        Ok(())
    }

    fn add(&mut self, element: &Element<'a>, in_subprocess: bool) -> Result<()> {
        match element.name {
            "place" => {
                let place = self.nodes.place(element)?;
                // A subprocess repeats the places on either side of it.
                if in_subprocess && self.by_ids.has_place(&place.id) {
                    return Ok(());
                }
                self.by_ids.place(place)
            }
            "transition" => self.by_ids.transition(self.nodes.transition(element)?),
            "definition" => {
                self.nodes.pipe.define(element);
                Ok(())
            }
            "referencePlace" | "referenceTransition" => {
                let (id, details) = (element.required("id")?, element.required("ref")?);
                self.by_ids.reference(NodeById {
                    id,
                    name: String::new(),
                    at: element.name,
                    details,
                })
            }
            "arc" | "inputArc" | "outputArc" | "inhibitorArc" | "transportArc" => {
                self.nodes.arc(element)?.map_or(Ok(()), |arc| self.by_ids.arc(arc))
            }
            other => {
                self.nodes.reading.skip(other);
                Ok(())
            }
        }
    }
}
