//! Lines of sight to corners.

use crowdsmith_geometry::Edge;

use super::Shortest;
use super::ends::End;
use super::sight::{Eye, Sight, Trail, Trails};

/// A line of sight to a corner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub to: u32,
    pub length: f64,
    /// Its bearing at the eye, if that is a corner.
    pub leaves: f64,
    /// The bearing from the corner back to the eye.
    pub arrives: f64,
    /// The triangles in which it starts and ends.
    pub triangles: [u32; 2],
    pub trail: Trail,
}

/// The links from one place. Those from a corner are in rising order of bearing.
#[derive(Debug, Default)]
pub(super) struct View {
    pub links: Vec<Link>,
    pub trails: Trails,
}

impl Shortest {
    /// The links from a corner that are tangent at both ends, which are all that a point's path can use.
    #[inline]
    pub(super) fn bitangents(&self, corner: u32, sight: &mut Sight) -> &View {
        self.bitangents[corner as usize].get_or_init(|| self.bitangents_among(self.tangents(corner, sight)))
    }

    pub(super) fn bitangents_among(&self, mut tangents: View) -> View {
        tangents.links.retain(|link| self.corners[link.to].is_tangent(link.arrives));
        tangents.links.shrink_to_fit();
        tangents
    }

    /// The links from a corner that are tangent to it.
    pub(super) fn tangents(&self, number: u32, sight: &mut Sight) -> View {
        let corner = &self.corners[number];
        let [first, last] = corner.wall_directions;
        let blind = (corner.walls[1] - corner.walls[0] < 4.0).then_some([-last, -first]);
        let mut view = self.view_from_corner(number, Eye { point: corner.point, blind }, sight);
        view.links.retain(|link| corner.is_tangent(link.leaves));
        view
    }

    /// All links from a corner.
    pub(super) fn view(&self, corner: u32, sight: &mut Sight) -> &View {
        let eye = Eye { point: self.corners[corner].point, blind: None };
        self.views[corner as usize].get_or_init(|| self.view_from_corner(corner, eye, sight))
    }

    fn view_from_corner(&self, corner: u32, eye: Eye, sight: &mut Sight) -> View {
        let (surface, corners) = (&*self.surface, &self.corners);
        let mut view = View::default();
        let fan = surface.fan(surface.vertex(corners[corner].edge));
        for edge in fan.filter(|&edge| corners.at(edge) == Some(corner)) {
            let mut see = |seen: Edge, trail: Trail| {
                if let Some(link) = self.link(eye, edge.triangle(), seen, trail) {
                    let leaves = corners.bearing(edge, surface.start(seen) - eye.point);
                    view.links.push(Link { leaves, ..link });
                }
            };
            see(edge.next(), None);
            see(edge.previous(), None);
            sight.look(surface, eye, edge.next(), &mut view.trails, see);
        }
        view.links
            .sort_unstable_by(|one, other| one.leaves.total_cmp(&other.leaves).then(one.to.cmp(&other.to)));
        view.links
            .dedup_by(|one, other| (one.to, one.leaves, one.trail) == (other.to, other.leaves, other.trail));
        view
    }

    /// Replaces `view` with the links from an end.
    pub(super) fn look_from(&self, end: End, sight: &mut Sight, view: &mut View) {
        view.links.clear();
        view.trails.clear();
        let eye = Eye { point: end.eye(&self.surface), blind: None };
        let mut see = |seen: Edge, trail: Trail| view.links.extend(self.link(eye, end.triangle, seen, trail));
        for edge in Edge::all(end.triangle) {
            see(edge, None);
            sight.look(&self.surface, eye, edge, &mut view.trails, &mut see);
        }
    }

    #[inline]
    fn link(&self, eye: Eye, triangle: u32, seen: Edge, trail: Trail) -> Option<Link> {
        let to = self.corners.at(seen)?;
        let back = eye.point - self.surface.start(seen);
        let (arrives, triangles) = (self.corners.bearing(seen, back), [triangle, seen.triangle()]);
        Some(Link { to, length: back.length(), leaves: 0.0, arrives, triangles, trail })
    }
}
