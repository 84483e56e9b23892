//! The XML parts of a workbook, as a stream of elements and text.

use std::fmt::Display;
use std::io::{BufReader, Cursor};

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use crate::table::{Error, ErrorKind, Result};

pub type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// Names are without their namespace.
pub enum Node<'a> {
    Open(&'a str, Attributes<'a>),
    Text(&'a str),
    Close(&'a str),
}

#[derive(Clone, Copy)]
pub struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    pub fn get(self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        let found = attributes.find(|attribute| attribute.key.local_name().into_inner() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    }

    pub fn count(self, name: &str) -> Option<usize> {
        self.get(name)?.parse::<u32>().ok().map(|count| count as usize)
    }

    pub fn is_set(self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

pub fn unreadable(cause: impl Display) -> Error {
    let message = format!("this is a zip file, but not a readable xlsx or ods workbook: {cause}");
    Error::new(ErrorKind::Unreadable, message)
}

/// Visits each node of the part at a path.
pub fn walk(
    archive: &mut Archive<'_>,
    path: &str,
    mut visit: impl FnMut(Node<'_>) -> Result<()>,
) -> Result<()> {
    let part = archive.by_name(path).map_err(unreadable)?;
    let mut reader = Reader::from_reader(BufReader::new(part));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(tag) => {
                visit(Node::Open(tag.local_name().into_inner(), Attributes(&tag)))?
            }
            Event::End(tag) => visit(Node::Close(tag.local_name().into_inner()))?,
            Event::Text(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::GeneralRef(name) => {
                let entity = format!("&{};", name.xml10_content());
                visit(Node::Text(&escape::unescape(&entity).map_err(unreadable)?))?;
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
