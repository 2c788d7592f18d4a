//! What the readers of a workbook's XML share.

use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

use super::sheets::damaged;
use crate::Result;

/// The first attribute of this name, in whatever namespace.
pub(super) fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(damaged)?;
        if attribute.key.local_name().into_inner() == name {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?;
            return Ok(Some(value.into_owned()));
        }
    }
    Ok(None)
}
