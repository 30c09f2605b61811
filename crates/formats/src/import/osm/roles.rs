//! What tags mean to someone on foot at street level. Widths are in metres.

use super::tags::Tags;

/// The kinds of region, in the order in which they are laid over each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Surface {
    Park,
    Wood,
    Grass,
    Sand,
    Pedestrian,
    Road,
    Cycleway,
    Footway,
    Steps,
    Crossing,
}

impl Surface {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Park => "park",
            Self::Wood => "wood",
            Self::Grass => "grass",
            Self::Sand => "sand",
            Self::Pedestrian => "pedestrian",
            Self::Road => "road",
            Self::Cycleway => "cycleway",
            Self::Footway => "footway",
            Self::Steps => "steps",
            Self::Crossing => "crossing",
        }
    }
}

/// What the inside of a ring is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum AreaRole {
    Building,
    Water,
    /// A hedge or a wall drawn by its outline.
    Barrier,
    /// A bridge, a pier or a platform: ground that stays walkable over water and among tracks.
    Deck,
    Ground(Surface),
}

/// What lies along a way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LineRole {
    Street(Surface),
    Barrier,
    River,
    Track,
    Deck,
    /// A way through a building.
    Passage,
}

/// An untagged tunnel up to this long that is not below ground is an archway.
const LONGEST_ARCHWAY: f64 = 60.0;

pub(super) fn area_role(tags: &Tags, is_area: bool) -> Option<AreaRole> {
    if is_underground(tags) || tags.get("area") == "no" {
        return None;
    }
    if tags.has("building") && stands_on_the_ground(tags) {
        return Some(AreaRole::Building);
    }
    if is_indoors_or_aloft(tags) {
        return None;
    }
    let is = |key, values: &[&str]| values.contains(&tags.get(key));
    if is_water(tags) {
        (!tags.has("covered")).then_some(AreaRole::Water)
    } else if is("man_made", &["bridge"]) || is_area && (is_deck(tags) || is_bridge(tags)) {
        Some(AreaRole::Deck)
    } else if let Some(surface) = land_cover(tags) {
        Some(AreaRole::Ground(surface))
    } else if tags.get("area") == "yes"
        && is("barrier", &["hedge", "wall", "city_wall"])
        && !tags.has("highway")
    {
        Some(AreaRole::Barrier)
    } else {
        street(tags).filter(|_| is_area).map(|(surface, _)| AreaRole::Ground(surface))
    }
}

/// Whether a way with these tags, which may be a line or an area, is an area.
pub(super) fn is_area(tags: &Tags, is_closed: bool) -> bool {
    tags.get("area") == "yes" || is_closed && is_deck(tags) && tags.get("area") != "no"
}

/// The roles of a way of this length, each with its width. One way may be a pier and a footway at once.
pub(super) fn line_roles(tags: &Tags, is_area: bool, length: f64) -> Vec<(LineRole, f64)> {
    let is_archway =
        tags.get("tunnel") == "yes" && length <= LONGEST_ARCHWAY && layer(tags) >= 0.0 && !is_below(tags);
    if is_underground(tags) && !is_archway {
        return Vec::new();
    }
    let width = |usual: f64, least: f64| {
        tags.length("width").filter(|&width| width > 0.0 && width <= 100.0).unwrap_or(usual).max(least)
    };
    let mut roles = Vec::new();
    if let Some((surface, usual)) = street(tags).filter(|_| !is_area) {
        let is_passage = tags.has("tunnel") || tags.has("covered");
        if is_passage && !is_bridge(tags) && !is_above(tags) {
            roles.push((LineRole::Passage, width(usual, 1.5)));
        }
        if is_bridge(tags) || tags.has("ford") {
            roles.push((LineRole::Deck, width(usual, 1.5)));
        }
        if is_passage && !is_above(tags) || is_bridge(tags) || !is_indoors_or_aloft(tags) {
            roles.push((LineRole::Street(surface), width(usual, 1.0)));
        }
    }
    if is_archway || is_indoors_or_aloft(tags) {
        return roles;
    }
    let is_level = !is_bridge(tags);
    let others = [
        barrier_width(tags)
            .filter(|_| is_level)
            .map(|usual| (LineRole::Barrier, width(usual, 0.1).min(10.0))),
        river_width(tags)
            .filter(|_| is_level && !tags.has("covered"))
            .map(|usual| (LineRole::River, width(usual, 1.0))),
        (is_level && is_track(tags)).then_some((LineRole::Track, 3.2)),
        (is_deck(tags) && !is_area).then(|| (LineRole::Deck, width(3.0, 1.5))),
    ];
    roles.extend(others.into_iter().flatten());
    roles
}

/// The width of the opening that a node with these tags makes in a barrier, if it makes one.
pub(super) fn gate_width(tags: &Tags) -> Option<f64> {
    let usual = match tags.get("barrier") {
        "lift_gate" | "swing_gate" | "sliding_gate" | "cattle_grid" | "toll_booth" => 3.5,
        "gate" | "entrance" | "opening" | "sally_port" | "hampshire_gate" | "bollard" | "cycle_barrier" => {
            2.0
        }
        "wicket_gate" | "kissing_gate" | "stile" | "turnstile" | "full-height_turnstile" | "door" => 1.2,
        _ if tags.has("entrance") => 2.0,
        _ => return None,
    };
    Some(tags.length("width").unwrap_or(usual).clamp(1.0, 20.0))
}

pub(super) fn is_coastline(tags: &Tags) -> bool {
    tags.get("natural") == "coastline"
}

/// Whether nobody would leave on foot along it.
pub(super) fn is_motorway(tags: &Tags) -> bool {
    matches!(tags.get("highway"), "motorway" | "motorway_link")
}

/// The kind of a street, and its width if no tag gives that.
fn street(tags: &Tags) -> Option<(Surface, f64)> {
    let is_crossing =
        ["footway", "cycleway", "path", "highway"].iter().any(|key| tags.get(key) == "crossing");
    let road = |two_way: f64| {
        let by_class = if tags.has("oneway") { (two_way * 0.65).max(3.5) } else { two_way };
        let lanes = tags.number("lanes").filter(|lanes| (1.0..=12.0).contains(lanes));
        (Surface::Road, lanes.map_or(by_class, |lanes| (lanes * 3.25).max(3.5)))
    };
    Some(match tags.get("highway") {
        "footway" | "cycleway" | "path" | "crossing" if is_crossing => (Surface::Crossing, 3.0),
        "footway" | "platform" => (Surface::Footway, 2.5),
        "path" | "bridleway" => (Surface::Footway, 2.0),
        "steps" => (Surface::Steps, 2.5),
        "cycleway" => (Surface::Cycleway, 2.5),
        "pedestrian" => (Surface::Pedestrian, 6.0),
        "motorway" | "trunk" | "primary" => road(11.0),
        "secondary" => road(9.0),
        "tertiary" | "busway" => road(7.5),
        "residential" | "unclassified" | "living_street" | "road" => road(6.0),
        "motorway_link" | "trunk_link" | "primary_link" | "secondary_link" | "tertiary_link" => road(6.0),
        "service" | "track" => road(3.5),
        _ => return None,
    })
}

fn land_cover(tags: &Tags) -> Option<Surface> {
    match (tags.get("leisure"), tags.get("landuse"), tags.get("natural")) {
        (_, "grass" | "meadow" | "village_green" | "flowerbed", _) | (.., "grassland" | "heath") => {
            Some(Surface::Grass)
        }
        (_, "forest", _) | (.., "wood" | "scrub") => Some(Surface::Wood),
        (.., "beach" | "sand") => Some(Surface::Sand),
        ("park" | "garden" | "common", ..) | (_, "recreation_ground", _) => Some(Surface::Park),
        _ => (tags.get("place") == "square").then_some(Surface::Pedestrian),
    }
}

fn barrier_width(tags: &Tags) -> Option<f64> {
    match tags.get("barrier") {
        "fence" | "wire_fence" | "wood_fence" | "railing" | "handrail" | "guard_rail" => Some(0.1),
        "wall" | "retaining_wall" | "jersey_barrier" => Some(0.3),
        "hedge" => Some(0.8),
        "city_wall" => Some(2.0),
        _ => (tags.get("natural") == "cliff").then_some(1.0),
    }
}

fn river_width(tags: &Tags) -> Option<f64> {
    match tags.get("waterway") {
        "river" => Some(10.0),
        "canal" => Some(6.0),
        _ => None,
    }
}

fn is_water(tags: &Tags) -> bool {
    tags.get("natural") == "water"
        || matches!(tags.get("waterway"), "riverbank" | "dock")
        || matches!(tags.get("landuse"), "basin" | "reservoir" | "pond")
        || tags.get("leisure") == "swimming_pool"
        || tags.get("amenity") == "fountain"
}

fn is_track(tags: &Tags) -> bool {
    matches!(tags.get("railway"), "rail" | "light_rail" | "narrow_gauge" | "subway" | "funicular")
        && !tags.has("embedded")
}

fn is_deck(tags: &Tags) -> bool {
    matches!(tags.get("man_made"), "pier" | "breakwater" | "groyne" | "quay")
        || tags.get("railway") == "platform"
}

fn is_bridge(tags: &Tags) -> bool {
    tags.has("bridge")
}

fn stands_on_the_ground(tags: &Tags) -> bool {
    let is_raised = tags.number("building:min_level").is_some_and(|level| level >= 1.0)
        || tags.length("min_height").is_some_and(|height| height >= 2.2)
        || matches!(tags.get("location"), "roof" | "rooftop" | "overhead");
    // A low layer alone may only say that a bridge passes over the building.
    let rises = tags.number("building:levels").or(tags.length("height")).is_some_and(|size| size > 0.0);
    !matches!(tags.get("building"), "roof" | "canopy" | "carport" | "bridge")
        && !is_raised
        && (layer(tags) >= 0.0 || rises)
}

fn layer(tags: &Tags) -> f64 {
    tags.number("layer").unwrap_or(0.0)
}

fn is_underground(tags: &Tags) -> bool {
    let is_tunnel = tags.has("tunnel") && !matches!(tags.get("tunnel"), "building_passage" | "passage");
    is_tunnel || is_below(tags) || layer(tags) < 0.0 && tags.has("indoor")
}

fn is_below(tags: &Tags) -> bool {
    matches!(tags.get("location"), "underground" | "underwater")
        || tags.levels().reduce(f64::max).is_some_and(|top| top < 0.0)
}

fn is_above(tags: &Tags) -> bool {
    matches!(tags.get("location"), "roof" | "rooftop" | "overhead")
        || tags.levels().reduce(f64::min).is_some_and(|bottom| bottom >= 1.0)
}

fn is_indoors_or_aloft(tags: &Tags) -> bool {
    tags.has("indoor") || tags.get("location") == "indoor" || is_above(tags)
}
