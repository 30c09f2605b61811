//! What can be seen from a point, on the floor in view and on its connections.

use super::rings_of;
use crate::protocol::Drawing;
use crate::survey::{Outlook, Survey};

pub fn draw(survey: &Survey, outlook: &Outlook) -> Drawing {
    let eye = outlook.eye.and_then(|eye| survey.site.spot(outlook.floor, eye));
    let parts = eye.into_iter().flat_map(|eye| survey.map().visibility(eye, None).parts);
    let shown = parts.filter(|part| survey.floors_of(part.layer).contains(&outlook.floor));
    Drawing::Polygons { polygons: shown.map(|part| rings_of(&part.polygon)).collect() }
}
