//! Random edits against a plain model of them: make the change in the JSON, and validate everything.

use crowdsmith_scene::{Edit, Fault, Floor, Scene};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::{square, station};

/// Each kind with the ids that are tried for it. Few, so that edits often meet.
const KINDS: [(&str, &[&str]); 15] = [
    ("floor", &["ground", "upper"]),
    ("connection", &["flight", "steps"]),
    ("lift", &["car"]),
    ("route", &["scenic", "direct"]),
    ("region", &["puddle", "lawn"]),
    ("profile", &["brisk", "late", "adult", "imo_passengers"]),
    ("exit", &["east", "north", "south"]),
    ("crowd", &["hall", "west", "yard"]),
    ("entrance", &["west", "bus", "yard"]),
    ("barrier", &["fence", "rope", " "]),
    ("flow_line", &["lane", "aisle"]),
    ("area", &["kiosk", "gate 1", "gate 2", "shop"]),
    ("signal", &["train", "bell"]),
    ("storyboard", &["commute", "tour", "stroll"]),
    ("moving_obstacle", &["cart", "van"]),
];

/// Choices that proptest has made, and can shrink.
struct Dice(std::vec::IntoIter<usize>);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0.next().unwrap_or(0) % count
    }

    fn pick(&mut self, choices: Value) -> Value {
        choices[self.below(choices.as_array().unwrap().len())].clone()
    }

    fn id(&mut self, kind: &str) -> &'static str {
        let ids = KINDS.iter().find(|entry| entry.0 == kind).unwrap().1;
        ids[self.below(ids.len())]
    }

    fn shape(&mut self) -> Value {
        let side = self.pick(json!([0.3, 1.7, 5.1, 9.9, 20, 0, 7e4, 2e8]));
        json!([[0.1, 0], [side, 0], [side, side]])
    }

    fn element(&mut self, kind: &str) -> Value {
        let floor = self.pick(json!([null, null, "ground", "upper"]));
        let active =
            self.pick(json!([null, null, [[0, 60]], [[60, null]], [[30, "07:01"]], [["07:02", null]]]));
        let (shape, to, line) = (self.shape(), self.id("exit"), json!([[0.1, 0.7], [3, 3]]));
        let mut element = match kind {
            "floor" => json!({ "walkable": [shape] }),
            "connection" => {
                let y = self.pick(json!([0.5, 1.5, 4.5]));
                json!({ "from": self.id("floor"), "to": self.id("floor"), "line": [[1.5, y], [7.5, y]] })
            }
            "lift" => json!({ "shape": shape, "floors": [self.id("floor"), "upper"] }),
            "route" => json!({ "floor": floor, "line": line }),
            "region" => json!({ "floor": floor, "kind": "grass", "shape": shape, "active": active }),
            "profile" => json!({ "base": self.id("profile") }),
            "exit" => json!({ "floor": floor, "shape": shape, "active": active }),
            "crowd" => {
                json!({ "floor": floor, "shape": shape, "count": self.pick(json!([5, 6e6])), "to": to, "profile": self.id("profile"), "route": self.pick(json!([null, null, "scenic"])) })
            }
            "entrance" => {
                json!({ "floor": floor, "shape": shape, "rate": self.pick(json!([1, 700])), "to": to, "profile": self.id("profile"), "active": active })
            }
            "barrier" | "flow_line" => {
                json!({ "floor": floor, "line": line, "width": self.pick(json!([1, 2, 0])), "active": active })
            }
            "area" => {
                json!({ "floor": floor, "shape": shape, "signal": self.pick(json!([null, null, "train", "bell"])), "queue": self.pick(json!([null, { "line": line, "service": 2 }])) })
            }
            "signal" => json!({ "active": active }),
            "storyboard" => {
                let area = self.id("area");
                let stop = self.pick(json!([area, { "shortest_queue": [area] }, { "branch": [{ "share": 1, "via": [area] }] }]));
                json!({ "from": self.id("entrance"), "via": [stop], "to": to, "share": self.pick(json!([30, 60])), "active": active })
            }
            _ => json!({ "floor": floor, "length": 2, "width": 1, "path": [[0, 0, 0], ["07:01", 900, 0]] }),
        };
        element["id"] = self.id(kind).into();
        element
    }

    fn edit(&mut self, depth: usize) -> Value {
        let kind = KINDS[self.below(KINDS.len())].0;
        let (id, index) = (self.id(kind), self.below(2));
        let (floor, part) = (self.pick(json!([null, "upper"])), self.pick(json!(["walkable", "obstacle"])));
        match self.below(if depth < 2 { 16 } else { 12 }) {
            0 | 1 => json!({ "add": { kind: self.element(kind), "index": self.pick(json!([null, index])) } }),
            2 | 3 => json!({ "replace": { kind: self.element(kind) } }),
            4 => json!({ "remove": { "kind": kind, "id": id } }),
            5 | 6 => json!({ "rename": { "kind": kind, "id": id, "to": self.id(kind) } }),
            7 => {
                json!({ "move": { "kind": kind, "id": id, "by": [self.pick(json!([0.1, 7e4, 1e8])), 0.3] } })
            }
            8 => {
                json!({ "add_shape": { "floor": floor, "part": part, "index": index, "shape": self.shape() } })
            }
            9 => {
                json!({ "replace_shape": { "floor": floor, "part": part, "index": index, "shape": self.shape() } })
            }
            10 => json!({ "remove_shape": { "floor": floor, "part": part, "index": index } }),
            11 => json!({ "set": self.pick(json!([
                { "start": "07:00:40" }, { "start": "06:58" }, { "start": null }, { "duration": null }, { "duration": 60 },
                { "knowledge": { "word_of_mouth": 9 } }, { "name": "Monday", "seed": 2 },
            ])) }),
            _ => json!({ "batch": (0..2 + self.below(2)).map(|_| self.edit(depth + 1)).collect::<Value>() }),
        }
    }
}

fn list<'a>(object: &'a mut Value, key: &str) -> &'a mut Vec<Value> {
    object.as_object_mut().unwrap().entry(key).or_insert(json!([])).as_array_mut().unwrap()
}

fn rename_in(value: &mut Value, id: &Value, to: &Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| rename_in(item, id, to)),
        Value::Object(members) => {
            let mut renamed = serde_json::Map::new();
            for (key, mut member) in std::mem::take(members) {
                let key = if *id == key { to.as_str().unwrap().to_owned() } else { key };
                match renamed.get_mut(&key) {
                    Some(share) => *share = json!(share.as_f64().unwrap() + member.as_f64().unwrap()),
                    None => {
                        if key != "id" {
                            rename_in(&mut member, id, to);
                        }
                        renamed.insert(key, member);
                    }
                }
            }
            *members = renamed;
        }
        _ if value == id => *value = to.clone(),
        _ => {}
    }
}

/// Says whether there was a point. Points are the lists that end in two numbers, outside those of times.
fn shift_in(value: &mut Value, by: &Value) -> bool {
    let shift_all = |values: Vec<&mut Value>| {
        values.into_iter().map(|value| shift_in(value, by)).filter(|&found| found).count() > 0
    };
    match value {
        Value::Array(items) if items.last().is_some_and(Value::is_number) => {
            for (axis, number) in items.iter_mut().rev().take(2).enumerate() {
                *number = json!(number.as_f64().unwrap() + by[1 - axis].as_f64().unwrap());
            }
            true
        }
        Value::Array(items) => shift_all(items.iter_mut().collect()),
        Value::Object(members) => shift_all(
            members
                .iter_mut()
                .filter(|(key, _)| !["active", "rate", "counts"].contains(&key.as_str()))
                .map(|(_, value)| value)
                .collect(),
        ),
        _ => false,
    }
}

fn model_shape(scene: &mut Value, verb: &str, edit: &Value) -> Option<()> {
    let floor = list(scene, "floors")
        .iter_mut()
        .find(|floor| edit["floor"].is_null() || floor["id"] == edit["floor"])?;
    let shapes = list(floor, if edit["part"] == "walkable" { "walkable" } else { "obstacles" });
    let index = edit["index"].as_u64()? as usize;
    match verb {
        "add_shape" => (index <= shapes.len()).then(|| shapes.insert(index, edit["shape"].clone())),
        "replace_shape" => shapes.get_mut(index).map(|shape| *shape = edit["shape"].clone()),
        _ => (index < shapes.len()).then(|| _ = shapes.remove(index)),
    }
}

fn model_element(scene: &mut Value, verb: &str, edit: &Value) -> Option<()> {
    let (key, element) = edit.as_object()?.iter().next()?;
    let (kind, id) =
        if key == "kind" { (element.as_str()?, &edit["id"]) } else { (key.as_str(), &element["id"]) };
    let elements = list(scene, &format!("{kind}s"));
    let find = |id: &Value| elements.iter().position(|element| element["id"] == *id);
    match (verb, find(id)) {
        ("add", None) => {
            let index = edit["index"].as_u64().map_or(elements.len(), |index| index as usize);
            (index <= elements.len()).then(|| elements.insert(index, element.clone()))?;
        }
        ("replace", Some(index)) => elements[index] = element.clone(),
        ("remove", Some(index)) => _ = elements.remove(index),
        ("move", Some(index)) => shift_in(&mut elements[index], &edit["by"]).then_some(())?,
        ("rename", Some(index)) if find(&edit["to"]).is_none_or(|other| other == index) => {
            elements[index]["id"] = edit["to"].clone();
            rename_in(scene, id, &edit["to"]);
        }
        _ => return None,
    }
    Some(())
}

/// Makes an edit without checking the result. `None` if it cannot be made at all.
fn model(scene: &mut Value, edit: &Value) -> Option<()> {
    let (verb, edit) = edit.as_object()?.iter().next()?;
    match verb.as_str() {
        "batch" => edit.as_array()?.iter().try_for_each(|edit| model(scene, edit)),
        "set" => {
            scene.as_object_mut().map(|scene| scene.extend(edit.as_object().cloned().unwrap_or_default()))
        }
        _ if verb.ends_with("_shape") => model_shape(scene, verb, edit),
        _ => model_element(scene, verb, edit),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn edits_agree_with_full_validation_and_are_undone_exactly(rolls in vec(vec(0..720_720_usize, 80), 1..80)) {
        let mut scene = station();
        scene.edits.clear();
        scene.floors.push(Floor::new("upper").with_walkable(square(9.0)));
        let mut history = Vec::new();
        for rolls in rolls {
            let written = Dice(rolls.into_iter()).edit(0);
            let before = scene.to_json();
            let mut modelled = serde_json::from_str(&before).unwrap();
            let expected = model(&mut modelled, &written)
                .map(|()| serde_json::from_str::<Scene>(&modelled.to_string()).unwrap())
                .filter(|scene| !scene.validate().iter().any(Fault::is_error));
            let outcome = scene.apply(&serde_json::from_str(&written.to_string()).unwrap());
            prop_assert_eq!(outcome.is_ok(), expected.is_some(), "{} gave {:?}", written, outcome);
            prop_assert_eq!(scene.to_json(), expected.map_or_else(|| before.clone(), |scene| scene.to_json()), "{}", written);
            history.extend(outcome.map(|undo| (serde_json::to_string(&undo).unwrap(), before)));
        }
        for (undo, before) in history.into_iter().rev() {
            prop_assert!(scene.apply(&serde_json::from_str::<Edit>(&undo).unwrap()).is_ok(), "{}", undo);
            prop_assert_eq!(scene.to_json(), before);
        }
    }
}
