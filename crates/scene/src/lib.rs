//! Internal to Crowdsmith: the scene document, its faults and its file.

mod distribution;
mod fault;
mod fields;
mod file;
pub mod limits;
mod people;
mod places;
mod profiles;
mod scene;
mod shape;
mod shares;
mod text;
mod validate;
mod wording;

pub use crowdsmith_geometry::{Point, Polygon};
pub use distribution::Distribution;
pub use fault::{Fault, Place, Severity};
pub use file::{Document, InvalidScene, Location, json_schema};
pub use people::{Arrival, Crowd, Entrance};
pub use places::{Exit, Floor, Region};
pub use profiles::{Profile, ResolvedProfile};
pub use scene::{FORMAT, Origin, Scene};
pub use shape::Shape;
pub use shares::{Shares, Weights};
pub use text::{DecodedText, decode_text};
