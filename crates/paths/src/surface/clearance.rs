//! The walls beside a line.

use crowdsmith_geometry::{Edge, Segment};

use super::{SLACK, Surface};

impl Surface {
    /// How near a line that starts in `triangle` comes to a wall, or `limit` if it comes no nearer.
    pub fn clearance(&self, triangle: u32, line: Segment, limit: f64) -> f64 {
        let mut least = limit;
        self.visit_walls(triangle, line, limit, |wall, part| {
            least = least.min(self.segment(wall).distance_to(&part));
        });
        least
    }

    /// Visits the walls within `reach` of a line that starts in `triangle`, each with a part of the line that
    /// is so near. A wall may come up with several parts.
    ///
    /// The search spreads only away from the line, so walls above or below it on other layers are left out.
    pub fn visit_walls(
        &self,
        triangle: u32,
        line: Segment,
        reach: f64,
        mut visit: impl FnMut(Edge, Segment),
    ) {
        let direction = line.span().normalize_or_zero();
        let mut reached = Vec::new();
        for stretch in self.walk(triangle, line, &[]) {
            let part =
                Segment::new(line.from + direction * stretch.start, line.from + direction * stretch.end);
            reached.clear();
            reached.push(stretch.triangle);
            let mut done = 0;
            while let Some(&triangle) = reached.get(done) {
                done += 1;
                for edge in Edge::all(triangle) {
                    let side = self.segment(edge);
                    let [one, other] = [side.from, side.to].map(|end| direction.perp_dot(end - line.from));
                    if one.min(other) > reach || one.max(other) < -reach {
                        continue;
                    }
                    let is_faced =
                        side.side(part.from).max(side.side(part.to)) >= -2.0 * SLACK * side.length();
                    if !is_faced || side.distance_to(&part) > reach {
                        continue;
                    }
                    match self.twin(edge).map(Edge::triangle) {
                        Some(next) if reached.contains(&next) => {}
                        Some(next) => reached.push(next),
                        None => visit(edge, part),
                    }
                }
            }
        }
    }
}
