//! The format's version: later ones are refused, and earlier ones brought up to date.

use serde_json::Value;

use super::syntax::Node;
use crate::wording::figure;
use crate::{FORMAT, Fault, Place};

/// Turns a document of one format into one of the next.
type Migration = fn(&mut Value);

/// The first takes format 1 to 2, and so on. Raising [`FORMAT`] does not compile until one is added.
const MIGRATIONS: [Migration; FORMAT as usize - 1] = [];

/// The text in the current format, if it is in an earlier one. `plain` has no comments, but may be broken.
pub(super) fn upgrade(plain: &str) -> Result<Option<String>, Fault> {
    let Some(stated) = Node::root(plain).member("format") else { return Ok(None) };
    let Ok(format) = serde_json::from_str::<f64>(stated.value.text) else { return Ok(None) };
    if format > f64::from(FORMAT) {
        let message = format!(
            "the scene is in format {}, and this Crowdsmith reads formats up to {FORMAT}",
            figure(format)
        );
        return Err(Fault::error(Place::root().key("format"), message).with_help("update Crowdsmith"));
    }
    Ok(migrate(plain, format as usize, &MIGRATIONS))
}

fn migrate(plain: &str, format: usize, migrations: &[Migration]) -> Option<String> {
    let due = migrations.get(format.checked_sub(1)?..).filter(|due| !due.is_empty())?;
    let mut document: Value = serde_json::from_str(plain).ok()?;
    due.iter().for_each(|migration| migration(&mut document));
    document["format"] = (migrations.len() + 1).into();
    Some(document.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_document_passes_through_the_migrations_after_its_own_format() {
        let migrations: [Migration; 2] = [|scene| scene["a"] = 1.into(), |scene| scene["b"] = 2.into()];
        assert_eq!(migrate(r#"{"format":1}"#, 1, &migrations).unwrap(), r#"{"format":3,"a":1,"b":2}"#);
        assert_eq!(migrate(r#"{"format":2}"#, 2, &migrations).unwrap(), r#"{"format":3,"b":2}"#);
        assert_eq!(migrate(r#"{"format":3}"#, 3, &migrations), None);
        assert_eq!(migrate(r#"{"format":0}"#, 0, &migrations), None);
    }
}
