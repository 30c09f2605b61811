//! Runs verification tests with other constants of the walking model, and prints every check.
//!
//! ```text
//! cargo run -p crowdsmith-analysis --example verify_constants -- bottleneck lanes relaxation=0.3 adult.time_gap=0.6 seeds=5
//! ```
//!
//! A word names a test, `name=value` sets a constant of the model, and `profile.key=value` a key of a built-in
//! profile. `out=report.html` also writes the report.

use std::collections::BTreeMap;
use std::error::Error;

use crowdsmith_analysis::verification::{VerifyOptions, verify};
use crowdsmith_scene::Profile;
use serde_json::{Value, json};

fn main() -> Result<(), Box<dyn Error>> {
    let (mut options, mut out) = (VerifyOptions::default(), None);
    let (mut model, mut profiles) = (serde_json::to_value(options.model)?, BTreeMap::<String, Value>::new());
    for argument in std::env::args().skip(1) {
        match argument.split_once('=').map(|(name, value)| (name, name.split_once('.'), value)) {
            None => options.only.push(argument),
            Some(("seeds", _, count)) => options.seeds = count.parse()?,
            Some(("out", _, path)) => out = Some(path.to_owned()),
            Some((_, Some((id, key)), value)) if Profile::built_in().iter().any(|known| known.id == id) => {
                profiles.entry(id.to_owned()).or_insert_with(|| json!({ "id": id }))[key] = value.parse()?;
            }
            Some((name, _, value)) => {
                *model.get_mut(name).ok_or(format!("the model has no constant {name}"))? = value.parse()?;
            }
        }
    }
    options.model = serde_json::from_value(model)?;
    options.profiles = profiles.into_values().map(serde_json::from_value).collect::<Result<_, _>>()?;

    let verification = verify(&options, |_| ()).map_err(|error| error.to_string())?;
    for outcome in &verification.tests {
        println!(
            "{}: {} {}",
            outcome.test.id,
            outcome.verdict.word(),
            outcome.error.as_deref().unwrap_or("")
        );
        for check in &outcome.checks {
            let (verdict, measured) = (check.verdict.word(), check.measured());
            println!("  {verdict:<9}{:<46}{measured:<22}{}", check.quantity, check.demanded());
        }
    }
    Ok(out.map_or(Ok(()), |path| std::fs::write(path, verification.to_html()))?)
}
