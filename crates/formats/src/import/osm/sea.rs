//! The sea, which is mapped only as coastlines that have the water on their right.

use crowdsmith_geometry::{Bounds, Point, Polygon, Segment, difference, intersection};

use super::areas::simplified;
use super::chains::{self, Outlines};
use super::lines::StreetSample;
use super::sheet::Sheet;
use super::{Incomplete, border, roles};

/// How far a shore may be moved to save corners, in metres.
const TOLERANCE: f64 = 0.25;

/// A coast in more pieces than this is not worth mending.
const MOST_PIECES: usize = 2000;

/// The sea within the frame.
pub(super) fn find(
    sheet: &Sheet,
    streets: &StreetSample,
    incomplete: &mut Incomplete,
    warnings: &mut Vec<String>,
) -> Vec<Polygon> {
    let coasts = sheet.map.ways.values().filter(|way| roles::is_coastline(&way.tags));
    let coasts: Vec<&[_]> = coasts.map(|way| &way.nodes[..]).collect();
    for nodes in coasts.iter().filter(|nodes| nodes.iter().any(|node| !sheet.map.nodes.contains_key(node))) {
        if nodes.iter().filter_map(|&node| sheet.place(node)).any(|place| sheet.frame.contains(place)) {
            incomplete.count(true);
        }
    }
    let sea = enclose(Outlines::of(&coasts, true, sheet), sheet.cover);
    let sea = intersection(&sea, &[border::outline(sheet.frame)]);
    if streets.is_mostly_in(&sea) {
        warnings.push(
            "the sea was left out: the coastline is broken or reversed, and would flood the streets".into(),
        );
        return Vec::new();
    }
    sea
}

fn enclose(mut coast: Outlines, cover: Bounds) -> Vec<Polygon> {
    let is_near = |line: &Vec<Point>| Bounds::around(line.iter().copied()).intersects(&cover);
    coast.stretches.retain(is_near);
    let open = mend(coast.stretches, &mut coast.rings, cover);
    let to_edge =
        |stretch| chains::carry_to_edge(stretch, cover, f64::INFINITY, |end, _| border::outward(cover, end));
    let shores: Vec<Vec<Point>> =
        open.into_iter().filter_map(to_edge).flat_map(|line| border::clip(cover, &line)).collect();

    let (islands, lagoons): (Vec<_>, Vec<_>) =
        coast.rings.into_iter().filter(is_near).map(Polygon::new).partition(is_anticlockwise);
    let open_sea = if shores.is_empty() && !islands.is_empty() && lagoons.is_empty() {
        vec![border::outline(cover)]
    } else {
        let [one, other] = border::divide(cover, &shores);
        if lies_to_the_right(&one, &shores) { one } else { other }
    };
    let lighter = |polygons: Vec<Polygon>| -> Vec<Polygon> {
        polygons.into_iter().filter_map(|polygon| simplified(polygon, TOLERANCE)).collect()
    };
    difference(&lighter([open_sea, lagoons].concat()), &lighter(islands))
}

/// Joins a stretch to the one that starts nearest its end, where that is nearer than the map's edge.
/// Stretches that close are moved to `rings`.
fn mend(mut stretches: Vec<Vec<Point>>, rings: &mut Vec<Vec<Point>>, cover: Bounds) -> Vec<Vec<Point>> {
    if stretches.len() > MOST_PIECES {
        return stretches;
    }
    let mut index = 0;
    while let Some(&end) = stretches.get(index).and_then(|stretch| stretch.last()) {
        let gaps =
            stretches.iter().map(|stretch| (end.distance(stretch[0]), border::depth(cover, stretch[0])));
        let bridged = gaps.zip(0..).filter(|&((gap, depth), _)| gap < depth.min(border::depth(cover, end)));
        match bridged.min_by(|one, other| one.0.0.total_cmp(&other.0.0)).map(|(_, next)| next) {
            None => index += 1,
            Some(next) if next == index => {
                // A short scrap of coast has its own start nearby too, but encloses next to nothing.
                let length: f64 = border::segments(&stretches[index]).map(|segment| segment.length()).sum();
                let stretch = stretches.remove(index);
                rings.extend((length > 4.0 * end.distance(stretch[0])).then_some(stretch));
            }
            Some(next) => {
                let following = stretches.remove(next);
                index -= usize::from(next < index);
                stretches[index].extend(following);
            }
        }
    }
    stretches
}

fn is_anticlockwise(ring: &Polygon) -> bool {
    ring.edges().map(|edge| edge.from.perp_dot(edge.to)).sum::<f64>() > 0.0
}

/// Whether the area is to the right of most of the shore, judged by its longest segments.
fn lies_to_the_right(area: &[Polygon], shores: &[Vec<Point>]) -> bool {
    let mut segments: Vec<Segment> = shores.iter().flat_map(|shore| border::segments(shore)).collect();
    segments.sort_by(|one, other| other.length().total_cmp(&one.length()));
    segments.truncate(51);
    let to_the_right = |segment: &Segment| segment.at(0.5) - segment.span().normalize_or_zero().perp() * 0.01;
    let wet =
        segments.iter().map(to_the_right).filter(|&point| area.iter().any(|polygon| polygon.contains(point)));
    2 * wet.count() > segments.len()
}
