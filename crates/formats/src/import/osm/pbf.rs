//! Reads OpenStreetMap PBF.

use std::panic::catch_unwind;

use crowdsmith_geometry::Point;
use osmpbf::{BlobDecode, BlobReader, Element, HeaderBlock, RelMember, RelMemberType};

use super::data::{Id, MapData, Member, Relation, Way};
use super::tags::Tags;
use crate::import::Refusal;

const KNOWN_FEATURES: [&str; 3] = ["OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"];

/// Whether the bytes begin as every PBF file does: a length, then the type of the first block.
pub(super) fn is_pbf(bytes: &[u8]) -> bool {
    bytes.get(6..).is_some_and(|rest| rest.starts_with(b"OSMHeader"))
}

pub(super) fn read(bytes: &[u8]) -> Result<MapData, Refusal> {
    // The decoder panics on a few values that only a damaged file holds, such as an unknown type of member.
    catch_unwind(|| read_blocks(bytes)).unwrap_or_else(|_| Err(Refusal::new("the PBF file is damaged")))
}

fn read_blocks(bytes: &[u8]) -> Result<MapData, Refusal> {
    let mut map = MapData::default();
    for (blob, number) in BlobReader::new(bytes).zip(1..) {
        let damaged = |error: osmpbf::Error| {
            let cause = match error.kind() {
                osmpbf::ErrorKind::Blob(osmpbf::BlobError::Empty) => "is empty, or not compressed with zlib",
                _ => "is damaged or cut short",
            };
            Refusal::new(format!("block {number} of the PBF file {cause} ({error})"))
        };
        match blob.map_err(damaged)?.decode().map_err(damaged)? {
            BlobDecode::OsmHeader(header) => read_header(&header, &mut map)?,
            BlobDecode::OsmData(block) => block.elements().try_for_each(|element| add(element, &mut map))?,
            BlobDecode::Unknown(_) => {}
        }
    }
    Ok(map)
}

fn read_header(header: &HeaderBlock, map: &mut MapData) -> Result<(), Refusal> {
    if let Some(feature) =
        header.required_features().iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str()))
    {
        let feature = feature.escape_debug().take(40).collect::<String>();
        return Err(Refusal::new(format!(
            "the PBF file needs the feature \"{feature}\"; use a plain extract"
        )));
    }
    if let Some(bounds) = header.bbox() {
        map.add_bounds(
            bounds.left,
            bounds.top.min(bounds.bottom),
            bounds.right,
            bounds.top.max(bounds.bottom),
        );
    }
    Ok(())
}

fn add(element: Element, map: &mut MapData) -> Result<(), Refusal> {
    match element {
        Element::Node(node) => {
            add_node(node.id(), Point::new(node.lon(), node.lat()), node.tags().collect(), map)?
        }
        Element::DenseNode(node) => {
            add_node(node.id(), Point::new(node.lon(), node.lat()), node.tags().collect(), map)?
        }
        Element::Way(way) => {
            map.make_room(1 + way.raw_refs().len())?;
            for (id, place) in way.refs().zip(way.node_locations()) {
                // A place that the writer did not know is stored as one beyond the Earth, and stays missing.
                let _ = map.add_node(id, Point::new(place.lon(), place.lat()));
            }
            map.add_way(way.id(), Way { nodes: way.refs().collect(), tags: way.tags().collect() });
        }
        Element::Relation(relation) => {
            let members: Vec<Member> = relation.members().filter_map(member).collect();
            map.make_room(1 + members.len())?;
            map.add_relation(relation.id(), Relation { members, tags: relation.tags().collect() });
        }
    }
    Ok(())
}

fn add_node(id: Id, place: Point, tags: Tags, map: &mut MapData) -> Result<(), Refusal> {
    map.make_room(1)?;
    map.tag_node(id, tags);
    map.add_node(id, place).map_err(Refusal::new)
}

fn member(member: RelMember) -> Option<Member> {
    let role = member.role().ok()?;
    let is_ring = member.member_type == RelMemberType::Way && matches!(role, "" | "outer" | "inner");
    is_ring.then(|| Member { way: member.member_id, inner: role == "inner", nodes: Vec::new() })
}
