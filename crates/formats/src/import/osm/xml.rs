//! Reads OpenStreetMap XML as the API, JOSM, Osmosis and Overpass write it.

use std::borrow::Cow;
use std::str::FromStr;

use crowdsmith_geometry::Point;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::data::{Id, MapData, Member, Relation, Way};
use super::tags::Tags;
use crate::import::Refusal;

/// Real files nest four deep.
const DEEPEST: usize = 32;

/// Stands for a node of which Overpass gives neither the id nor the place.
const UNKNOWN_NODE: Id = Id::MAX;

/// The child of `<osm>` that is being read.
enum Open {
    Node(Id, Tags),
    Way(Id, Way),
    /// Says too whether the last member seen was kept.
    Relation(Id, Relation, bool),
    Other,
}

pub(super) fn read(text: &str, warnings: &mut Vec<String>) -> Result<MapData, Refusal> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut map, mut open, mut depth, mut in_remark) = (MapData::default(), Open::Other, 0, false);
    loop {
        let offset = reader.buffer_position() as usize;
        let refuse = |message: String| Refusal::at(text, offset, message);
        match reader.read_event().map_err(|error| refuse(format!("broken XML: {error}")))? {
            Event::Start(element) => {
                map.make_room(usize::from(element.name().0 != "tag"))?;
                in_remark = element.name().0 == "remark";
                depth += 1;
                start(&element, depth, &mut open, &mut map).map_err(refuse)?;
            }
            Event::End(_) => {
                depth -= 1;
                if depth == 1 {
                    finish(std::mem::replace(&mut open, Open::Other), &mut map);
                }
            }
            Event::Text(remark) if in_remark && remark.xml10_content().contains("error") => {
                warnings
                    .push("the file reports an error in the query that made it, and may lack parts".into());
            }
            Event::Eof if depth > 0 => {
                return Err(refuse("the file ends before </osm>; it was cut short".into()));
            }
            Event::Eof if map.nodes.is_empty() && !text.contains("<osm") => {
                return Err(Refusal::new("this is not OpenStreetMap XML: there is no <osm> element"));
            }
            Event::Eof => return Ok(map),
            _ => {}
        }
    }
}

fn start(element: &BytesStart, depth: usize, open: &mut Open, map: &mut MapData) -> Result<(), String> {
    let name = element.name().0;
    match (depth, name, &mut *open) {
        (1, "osm", _) => {}
        (1, ..) => return Err(format!("this is not OpenStreetMap XML: expected <osm>, found <{name:.40}>")),
        (2, ..) => *open = open_element(element, map)?,
        (
            3,
            "tag",
            Open::Node(_, tags)
            | Open::Way(_, Way { tags, .. })
            | Open::Relation(_, Relation { tags, .. }, _),
        ) => {
            if let [Some(key), Some(value)] = attributes(element, ["k", "v"])? {
                tags.insert(&key, &value);
            }
        }
        (3, "nd", Open::Way(_, way)) => way.nodes.push(node_reference(element, map)?),
        (3, "member", Open::Relation(_, relation, kept)) => {
            let [kind, way, role] = attributes(element, ["type", "ref", "role"])?;
            let role = role.as_deref().unwrap_or_default();
            *kept = kind.as_deref() == Some("way") && matches!(role, "" | "outer" | "inner");
            if *kept {
                relation.members.push(Member {
                    way: number("ref", way)?,
                    inner: role == "inner",
                    nodes: Vec::new(),
                });
            }
        }
        (4, "nd", Open::Relation(_, relation, true)) => {
            let node = node_reference(element, map)?;
            relation.members.last_mut().into_iter().for_each(|member| member.nodes.push(node));
        }
        _ if depth > DEEPEST => return Err(format!("elements are nested more than {DEEPEST} deep")),
        _ => {}
    }
    Ok(())
}

fn open_element(element: &BytesStart, map: &mut MapData) -> Result<Open, String> {
    let [id, longitude, latitude, action, visible] =
        attributes(element, ["id", "lon", "lat", "action", "visible"])?;
    if action.as_deref() == Some("delete") || visible.as_deref() == Some("false") {
        return Ok(Open::Other);
    }
    Ok(match element.name().0 {
        "node" => {
            let id = number("id", id)?;
            // Overpass lists nodes without their places when asked for tags alone.
            if longitude.is_some() || latitude.is_some() {
                map.add_node(id, Point::new(number("lon", longitude)?, number("lat", latitude)?))?;
            }
            Open::Node(id, Tags::default())
        }
        "way" => Open::Way(number("id", id)?, Way::default()),
        "relation" => Open::Relation(number("id", id)?, Relation::default(), false),
        "bounds" => {
            let [west, south, east, north] = attributes(element, ["minlon", "minlat", "maxlon", "maxlat"])?;
            let (west, south) = (number("minlon", west)?, number("minlat", south)?);
            map.add_bounds(west, south, number("maxlon", east)?, number("maxlat", north)?);
            Open::Other
        }
        "bound" => {
            let [edges] = attributes(element, ["box"])?;
            let edges: Vec<f64> =
                edges.unwrap_or_default().split(',').flat_map(|edge| edge.trim().parse()).collect();
            if let [south, west, north, east] = edges[..] {
                map.add_bounds(west, south, east, north);
            }
            Open::Other
        }
        _ => Open::Other,
    })
}

fn finish(open: Open, map: &mut MapData) {
    match open {
        Open::Node(id, tags) => map.tag_node(id, tags),
        Open::Way(id, way) => map.add_way(id, way),
        Open::Relation(id, relation, _) => map.add_relation(id, relation),
        Open::Other => {}
    }
}

/// The node that an `<nd>` names. Overpass may give its place there as well, or instead.
fn node_reference(element: &BytesStart, map: &mut MapData) -> Result<Id, String> {
    let [id, longitude, latitude] = attributes(element, ["ref", "lon", "lat"])?;
    let id = id.map(|id| number("ref", Some(id))).transpose()?;
    if longitude.is_none() && latitude.is_none() {
        return Ok(id.unwrap_or(UNKNOWN_NODE));
    }
    let place = Point::new(number("lon", longitude)?, number("lat", latitude)?);
    let id = id.unwrap_or_else(|| id_of_place(place));
    map.add_node(id, place)?;
    Ok(id)
}

/// An id far below any real one, and the same for every way that passes through the place.
fn id_of_place(place: Point) -> Id {
    let steps = ((place + Point::new(180.0, 90.0)) * 1e7).round();
    Id::MIN + (Id::from(steps.x as u32) << 31 | Id::from(steps.y as u32))
}

fn attributes<'a, const N: usize>(
    element: &'a BytesStart,
    keys: [&str; N],
) -> Result<[Option<Cow<'a, str>>; N], String> {
    let mut values = [const { None }; N];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| format!("broken XML in this element, at {error}"))?;
        if let Some(index) = keys.iter().position(|&key| key == attribute.key.0) {
            // A bare "&" in a name typed by hand is no reason to refuse a map.
            values[index] =
                Some(attribute.normalized_value(XmlVersion::Explicit1_0).unwrap_or(attribute.value));
        }
    }
    Ok(values)
}

fn number<T: FromStr>(key: &str, value: Option<Cow<str>>) -> Result<T, String> {
    let value = value.ok_or_else(|| format!("this element lacks the attribute \"{key}\""))?;
    let shown = || value.chars().take(40).collect::<String>();
    value.trim().parse().map_err(|_| format!("\"{key}\" is {:?}, which is not a valid number", shown()))
}
