//! Explains why a text could not be read as a scene.
//!
//! Serde stops at its first fault. So the text is walked again beside the schema, noting every fault and
//! writing a mended copy, which is then validated for the faults that only a whole scene can show.

use rustc_hash::FxHashSet;
use serde::de::DeserializeOwned;

use super::locate::brief_span;
use super::malformed::cause;
use super::schema::{Rule, schema};
use super::syntax::{Child, Node};
use crate::fault::Step;
use crate::rate::Counts;
use crate::wording::{Subject, did_you_mean, listed, nearest, quoted};
use crate::{
    Arrival, Distribution, Edit, ElementKind, Fault, Place, Point, Rate, Scene, Shape, Shares, Stop, Time,
    TimedEdit, Weights, limits,
};

/// A mistake repeated in each of a million points is understood long before the last.
const MOST_FAULTS: usize = 1000;
/// Deeper than any valid scene, and not as deep as `serde_json` stops at.
const MOST_STEPS: usize = 120;

/// The faults of a JSON object whose syntax is sound.
pub(super) fn diagnose(plain: &str) -> Vec<Fault> {
    let schema = schema();
    let mut walk = Walk::default();
    walk.object(Node::root(plain), Rule::root(&schema), &Place::root(), &Subject::scene());
    if walk.is_full() {
        walk.faults.push(Fault::error(Place::root(), format!("checking stopped after {MOST_FAULTS} faults")));
    } else if !walk.has_lost_ids
        && let Ok(scene) = serde_json::from_str::<Scene>(&walk.mended)
    {
        let follows_from_mending = |fault: &Fault| {
            let steps = &fault.place.steps;
            let mut broken = walk.broken.iter().map(|broken| judged_together(broken));
            broken.any(|broken| broken.starts_with(steps) || steps.starts_with(broken))
                || steps.first() == Some(&Step::Key("edits".to_owned()))
        };
        let further =
            scene.validate().into_iter().filter(|fault| fault.is_error() && !follows_from_mending(fault));
        walk.faults.extend(further.map(|fault| as_written(fault, &walk.misspelt)));
    }
    walk.faults
}

/// The value whose soundness a stand-in at this place hides. Times are judged by their neighbours in a list.
fn judged_together(steps: &[Step]) -> &[Step] {
    let is_timed = |step: &Step| matches!(step, Step::Key(key) if key == "active" || key == "path");
    &steps[..steps.iter().position(is_timed).map_or(steps.len(), |depth| depth + 1)]
}

/// Spells the keys of a fault's place as the text does, so that it can be found there.
fn as_written(mut fault: Fault, misspelt: &[(Place, String)]) -> Fault {
    for (place, written) in misspelt {
        if fault.place.steps.starts_with(&place.steps) {
            fault.place.steps[place.steps.len() - 1] = Step::Key(written.clone());
        }
    }
    fault
}

#[derive(Default)]
struct Walk {
    faults: Vec<Fault>,
    /// The text with misspelt keys corrected, and broken values left out or replaced.
    mended: String,
    /// The places of those values.
    broken: Vec<Vec<Step>>,
    /// The places of the corrected keys with how they were written, inner ones first.
    misspelt: Vec<(Place, String)>,
    /// Whether ids went with the broken values, so that sound references would seem to lead nowhere.
    has_lost_ids: bool,
}

/// Reads a value of a type that has a reader of its own, which knows more than the schema and is quicker.
fn read_own_type(rule: Rule, value: Node) -> Option<serde_json::Result<()>> {
    fn read<T: DeserializeOwned>(value: Node) -> serde_json::Result<()> {
        serde_json::from_str::<Option<T>>(value.text).map(drop)
    }
    match rule.name.filter(|_| value.text != "null")? {
        "Arrival" => Some(read::<Arrival>(value)),
        "Counts" => Some(read::<Counts>(value)),
        "Edit" => Some(read::<Edit>(value)),
        "Rate" => Some(read::<Rate>(value)),
        "Stop" => Some(read::<Stop>(value)),
        "Time" => Some(read::<Time>(value)),
        "TimedEdit" => Some(read::<TimedEdit>(value)),
        "Distribution" => Some(read::<Distribution>(value)),
        "Point" => Some(read::<Point>(value)),
        "Shape" => Some(read::<Shape>(value)),
        "Shares" => Some(read::<Shares>(value)),
        "Weights" => Some(read::<Weights>(value)),
        _ => None,
    }
}

impl Walk {
    fn is_full(&self) -> bool {
        self.faults.len() >= MOST_FAULTS
    }

    /// Appends the mended value, and says whether what it appended can be used.
    fn value(&mut self, child: Child, rule: Rule, place: &Place, subject: &Subject) -> bool {
        let value = child.value;
        if place.steps.len() > MOST_STEPS {
            let message = format!(
                "{} has more than {} branches or batches inside each other",
                subject.name,
                limits::NESTING
            );
            self.faults.push(Fault::error(place.clone().at_bytes(brief_span(child)), message));
            return false;
        }
        let own_reading = read_own_type(rule, value);
        if let Some(Ok(())) = own_reading {
            self.mended.push_str(value.text);
            return true;
        }
        let earlier_faults = self.faults.len();
        let Some(fitted) = rule.fitted(value).filter(|_| !is_bare_ring(value, rule)) else {
            self.faults.push(misfit(child, rule, place, subject));
            return false;
        };
        if value.is_object() {
            self.object(
                value,
                fitted,
                place,
                &element(value, fitted, place).unwrap_or_else(|| subject.clone()),
            );
        } else if value.is_list() {
            self.list(value, fitted, place, subject);
        } else {
            self.mended.push_str(value.text);
        }
        let Some(Err(error)) = own_reading else { return true };
        if self.faults.len() == earlier_faults {
            let message = format!("in {}, {}", subject.part(place), cause(&error));
            self.faults.push(Fault::error(place.clone().at_bytes(brief_span(child)), message));
        }
        false
    }

    fn list(&mut self, list: Node, rule: Rule, place: &Place, subject: &Subject) {
        self.mended.push('[');
        for (index, item) in list.children().enumerate() {
            if self.is_full() {
                return;
            }
            self.separate();
            let (start, item_place, item_rule) = (self.mended.len(), place.index(index), rule.item_at(index));
            if !self.value(item, item_rule, &item_place, subject) {
                self.mended.replace_range(start.., &item_rule.placeholder());
                self.note_broken(item_rule, &item_place);
            }
        }
        self.mended.push(']');
    }

    fn object(&mut self, object: Node, rule: Rule, place: &Place, subject: &Subject) {
        let (mut seen, mut usable) = (FxHashSet::default(), FxHashSet::default());
        let name = |key: Node| key.string().unwrap_or_else(|| key.text.to_owned());
        let members = || object.children().filter_map(|child| Some((child.key?, child)));
        let mut absent: Vec<&str> = rule.keys().collect();
        members().map(|(key, _)| name(key)).for_each(|key| absent.retain(|known| *known != key));

        self.mended.push('{');
        for (key, child) in members() {
            if self.is_full() {
                return;
            }
            let at_key = place.key(name(key)).at_bytes(key.span());
            if !seen.insert(name(key)) {
                let message =
                    format!("the key {} is given twice in {}", quoted(&name(key)), subject.part(place));
                self.faults.push(Fault::error(at_key, message));
            } else if let Some(meant) =
                self.meant_key(name(key), at_key, rule, &mut absent, &subject.part(place))
                && self.member(&meant, child, rule, place, subject)
            {
                if meant != name(key) {
                    self.misspelt.push((place.key(&meant), name(key)));
                }
                usable.insert(meant);
            }
        }
        for key in rule.required_keys().filter(|key| !usable.contains(*key)) {
            if absent.contains(&key) {
                let message = format!("{} needs the key {}", subject.part(place), quoted(key));
                let span = brief_span(Child { key: None, value: object });
                self.faults.push(Fault::error(place.clone().at_bytes(span), message));
            }
            self.stand_in(key, rule, place);
        }
        self.mended.push('}');
    }

    /// The key itself if it is known. Otherwise notes a fault, and gives the absent key that it is a slip for.
    fn meant_key(
        &mut self,
        key: String,
        at: Place,
        rule: Rule,
        absent: &mut Vec<&str>,
        owner: &str,
    ) -> Option<String> {
        if rule.member(&key).is_some() {
            return Some(key);
        }
        let meant = nearest(&key, rule.keys());
        let help = meant.map_or_else(|| format!("the keys here are {}", listed(rule.keys())), did_you_mean);
        self.faults
            .push(Fault::error(at, format!("unknown key {} in {owner}", quoted(&key))).with_help(help));
        let index = absent.iter().position(|&known| Some(known) == meant)?;
        Some(absent.remove(index).to_owned())
    }

    fn member(&mut self, key: &str, child: Child, object: Rule, place: &Place, subject: &Subject) -> bool {
        let Some(rule) = object.member(key) else { return false };
        let (start, place) = (self.mended.len(), place.key(key));
        self.start_member(key);
        let is_usable = self.value(child, rule, &place, subject);
        if !is_usable {
            self.mended.truncate(start);
            self.note_broken(rule, &place);
        }
        is_usable
    }

    fn stand_in(&mut self, key: &str, object: Rule, place: &Place) {
        let Some(rule) = object.member(key) else { return };
        self.start_member(key);
        self.mended.push_str(&rule.placeholder());
        self.note_broken(rule, &place.key(key));
    }

    fn start_member(&mut self, key: &str) {
        self.separate();
        self.mended.push_str(&format!("{}:", serde_json::Value::from(key)));
    }

    fn separate(&mut self) {
        if !self.mended.ends_with(['[', '{']) {
            self.mended.push(',');
        }
    }

    fn note_broken(&mut self, rule: Rule, place: &Place) {
        let is_id = matches!(place.steps.last(), Some(Step::Key(key)) if key == "id");
        self.has_lost_ids |= is_id || is_element(rule) || is_element(rule.item());
        self.broken.push(place.steps.clone());
    }
}

fn is_element(rule: Rule) -> bool {
    rule.keys().any(|key| key == "id")
}

fn element(object: Node, rule: Rule, place: &Place) -> Option<Subject> {
    let name = rule.name?;
    let noun = ElementKind::ALL
        .iter()
        .map(|kind| kind.noun())
        .find(|noun| noun.replace(' ', "").eq_ignore_ascii_case(name))?;
    let id = object.member("id").and_then(|id| id.value.string());
    Some(Subject::element(place.clone(), noun, id.as_deref()))
}

/// Whether one ring stands where a list of shapes belongs, or one point where a list of points does. Either is
/// a single slip, rather than one in every number.
fn is_bare_ring(value: Node, rule: Rule) -> bool {
    let depth =
        |list: &str| list.bytes().filter(|&byte| byte != b' ').take_while(|&byte| byte == b'[').count();
    let starts_with_number =
        || value.text.trim_start_matches(['[', ' ']).starts_with(|c: char| c == '-' || c.is_ascii_digit());
    match rule.item().name {
        Some("Shape") => depth(value.text) == 2 && starts_with_number(),
        Some("Point" | "Arrival") => depth(value.text) == 1 && starts_with_number(),
        Some("Window" | "Waypoint") => depth(value.text) == 1 && value.children().next().is_some(),
        _ => false,
    }
}

fn misfit(child: Child, rule: Rule, place: &Place, subject: &Subject) -> Fault {
    let value = child.value;
    let at = place.clone().at_bytes(brief_span(child));
    let wrap = "put it in [ ], even if there is only one";
    if is_bare_ring(value, rule) {
        let message = format!(
            "{} must be a list in which each item is {}",
            subject.part(place),
            rule.item().expectation()
        );
        return Fault::error(at, message).with_help(wrap);
    }
    let message = format!("{} must be {}, not {}", subject.part(place), rule.expectation(), shown(value));
    let fault = Fault::error(at, message);
    let unquoted = value.string();
    if rule.takes("array") && rule.item().fitted(value).is_some() && rule.name.is_none() {
        fault.with_help(wrap)
    } else if unquoted
        .is_some_and(|text| !text.starts_with(['[', '{', 'n']) && rule.fitted(Node::root(&text)).is_some())
    {
        fault.with_help("leave out the quotes")
    } else {
        fault
    }
}

/// A value as it was written, if that is short.
fn shown(value: Node) -> String {
    let words: Vec<_> = value.text.split_whitespace().take(40).collect();
    match value.string() {
        Some(text) => quoted(&text),
        None if words.iter().map(|word| word.len()).sum::<usize>() < 40 => words.join(" "),
        None if value.is_list() => "a list".to_owned(),
        None if value.is_object() => "an object".to_owned(),
        None => format!("{}…", value.text.chars().take(40).collect::<String>()),
    }
}
