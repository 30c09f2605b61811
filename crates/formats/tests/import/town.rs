//! Synthetic maps, drawn in metres about their middle and written as XML or PBF.

use std::fmt::Write;

use crowdsmith_formats::import::{ImportOptions, Imported, import_bytes};
use crowdsmith_geometry::{Point, Polygon, free_space};

const MIDDLE: [f64; 2] = [10.0, 50.0];
/// At that latitude, on WGS 84.
const METRES_PER_DEGREE: [f64; 2] = [71_695.75, 111_229.06];
/// The map's bounds lie this far from its middle.
const HALF: f64 = 100.0;

type Tags = Vec<(&'static str, &'static str)>;
type Members = Vec<(usize, &'static str)>;

/// Ids are positions in the lists, counted from 1. Tags are written "key=value;key=value".
#[derive(Default)]
pub struct Town {
    nodes: Vec<([f64; 2], Tags)>,
    ways: Vec<(Vec<usize>, Tags)>,
    relations: Vec<(Members, Tags)>,
    missing: Vec<usize>,
}

fn parse(tags: &'static str) -> Tags {
    tags.split(';').filter_map(|tag| tag.split_once('=')).collect()
}

/// Longitude and latitude, in units of 1e-7 degrees.
fn steps(place: [f64; 2]) -> [i64; 2] {
    [0, 1].map(|axis| ((MIDDLE[axis] + place[axis] / METRES_PER_DEGREE[axis]) * 1e7).round() as i64)
}

pub fn degrees(place: [f64; 2]) -> [f64; 2] {
    steps(place).map(|steps| steps as f64 / 1e7)
}

pub fn block(left: f64, bottom: f64, right: f64, top: f64) -> [[f64; 2]; 5] {
    [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]]
}

impl Town {
    /// The node at a place, which ways share.
    pub fn node(&mut self, place: [f64; 2], tags: &'static str) -> usize {
        let index = self.nodes.iter().position(|node| node.0 == place).unwrap_or_else(|| {
            self.nodes.push((place, Vec::new()));
            self.nodes.len() - 1
        });
        self.nodes[index].1.extend(parse(tags));
        index + 1
    }

    pub fn way(&mut self, places: &[[f64; 2]], tags: &'static str) -> usize {
        let nodes = places.iter().map(|&place| self.node(place, "")).collect();
        self.ways.push((nodes, parse(tags)));
        self.ways.len()
    }

    pub fn multipolygon(&mut self, outer: &[usize], inner: &[usize], tags: &'static str) {
        let members = outer.iter().map(|&way| (way, "outer")).chain(inner.iter().map(|&way| (way, "inner")));
        self.relations.push((members.collect(), [parse("type=multipolygon"), parse(tags)].concat()));
    }

    /// Leaves out the nodes at such places, while ways still refer to them.
    pub fn lose(&mut self, is_lost: impl Fn([f64; 2]) -> bool) {
        self.missing.extend((1..=self.nodes.len()).filter(|id| is_lost(self.nodes[id - 1].0)));
    }

    /// Cuts the map at its bounds.
    pub fn crop(&mut self) {
        self.lose(|[x, y]| x.abs().max(y.abs()) > HALF);
    }

    fn present(&self) -> impl Iterator<Item = (&([f64; 2], Tags), usize)> {
        self.nodes.iter().zip(1..).filter(|(_, id)| !self.missing.contains(id))
    }

    /// An element a line: the bounds, nodes, ways and relations.
    pub fn xml(&self) -> String {
        let tags =
            |tags: &Tags| tags.iter().map(|(k, v)| format!("<tag k='{k}' v='{v}'/>")).collect::<String>();
        let ([west, south], [east, north]) = (degrees([-HALF; 2]), degrees([HALF; 2]));
        let mut text =
            format!("<osm>\n<bounds minlon='{west}' minlat='{south}' maxlon='{east}' maxlat='{north}'/>\n");
        for ((place, own), id) in self.present() {
            let [lon, lat] = degrees(*place);
            writeln!(text, "<node id='{id}' lon='{lon}' lat='{lat}'>{}</node>", tags(own)).unwrap();
        }
        for ((nodes, own), id) in self.ways.iter().zip(1..) {
            let nodes: String = nodes.iter().map(|node| format!("<nd ref='{node}'/>")).collect();
            writeln!(text, "<way id='{id}'>{nodes}{}</way>", tags(own)).unwrap();
        }
        for ((members, own), id) in self.relations.iter().zip(1..) {
            let member =
                |(way, role): &(usize, &str)| format!("<member type='way' ref='{way}' role='{role}'/>");
            let members: String = members.iter().map(member).collect();
            writeln!(text, "<relation id='{id}'>{members}{}</relation>", tags(own)).unwrap();
        }
        text + "</osm>\n"
    }

    pub fn pbf(&self) -> Vec<u8> {
        let mut strings = Strings(vec![""]);
        let mut node_tags = Vec::new();
        for ((_, tags), _) in self.present() {
            node_tags
                .extend(tags.iter().flat_map(|&(key, value)| [key, value]).map(|text| strings.index(text)));
            node_tags.push(0);
        }
        let axis = |axis: usize| deltas(self.present().map(|(node, _)| steps(node.0)[axis]));
        let ids = deltas(self.present().map(|(_, id)| id as i64));
        let dense = [field(1, &ids), field(8, &axis(1)), field(9, &axis(0)), field(10, &packed(node_tags))];

        let (mut ways, mut relations) = (Vec::new(), Vec::new());
        for ((nodes, tags), id) in self.ways.iter().zip(1..) {
            let nodes = field(8, &deltas(nodes.iter().map(|&node| node as i64)));
            ways.extend(field(3, &[number(1, id), strings.tags(tags), nodes].concat()));
        }
        for ((members, tags), id) in self.relations.iter().zip(1..) {
            let roles = field(8, &packed(members.iter().map(|member| strings.index(member.1))));
            let ids = field(9, &deltas(members.iter().map(|member| member.0 as i64)));
            let kinds = field(10, &vec![1; members.len()]);
            relations.extend(field(4, &[number(1, id), strings.tags(tags), roles, ids, kinds].concat()));
        }
        let table: Vec<u8> = strings.0.iter().flat_map(|text| field(1, text.as_bytes())).collect();
        let data =
            [field(1, &table), field(2, &field(2, &dense.concat())), field(2, &ways), field(2, &relations)];

        let ([west, south], [east, north]) = (steps([-HALF; 2]), steps([HALF; 2]));
        let edges = [west, east, north, south].into_iter().zip(1..);
        let bounds: Vec<u8> = edges.flat_map(|(edge, key)| number(key, zigzag(edge * 100))).collect();
        let header = [field(1, &bounds), field(4, b"OsmSchema-V0.6"), field(4, b"DenseNodes")];
        [blob("OSMHeader", &header.concat()), blob("OSMData", &data.concat())].concat()
    }

    pub fn import(&self) -> Ground {
        Ground::of(&self.xml(), &ImportOptions::default())
    }
}

struct Strings(Vec<&'static str>);

impl Strings {
    fn index(&mut self, text: &'static str) -> u64 {
        self.0.push(text);
        self.0.len() as u64 - 1
    }

    fn tags(&mut self, tags: &Tags) -> Vec<u8> {
        let keys = field(2, &packed(tags.iter().map(|tag| self.index(tag.0))));
        [keys, field(3, &packed(tags.iter().map(|tag| self.index(tag.1))))].concat()
    }
}

fn packed(values: impl IntoIterator<Item = u64>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for mut value in values {
        while value >= 0x80 {
            bytes.push(value as u8 | 0x80);
            value >>= 7;
        }
        bytes.push(value as u8);
    }
    bytes
}

fn zigzag(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}

fn deltas(values: impl Iterator<Item = i64>) -> Vec<u8> {
    packed(values.scan(0, |last, value| Some(zigzag(value - std::mem::replace(last, value)))))
}

fn number(key: u64, value: u64) -> Vec<u8> {
    packed([key << 3, value])
}

fn field(key: u64, bytes: &[u8]) -> Vec<u8> {
    [&packed([key << 3 | 2, bytes.len() as u64]), bytes].concat()
}

fn blob(kind: &str, contents: &[u8]) -> Vec<u8> {
    let body = field(1, contents);
    let header = [field(1, kind.as_bytes()), number(3, body.len() as u64)].concat();
    [&(header.len() as u32).to_be_bytes()[..], &header, &body].concat()
}

/// An imported map, and where one can walk on it.
pub struct Ground {
    pub imported: Imported,
    pub parts: Vec<Polygon>,
}

impl Ground {
    pub fn of(xml: &str, options: &ImportOptions) -> Self {
        let imported = import_bytes("town.osm", xml.as_bytes(), options).unwrap();
        let floor = &imported.scene.floors[0];
        let [walkable, obstacles] =
            [&floor.walkable, &floor.obstacles].map(|all| all.iter().flat_map(|shape| shape.polygons()));
        Self { parts: free_space(walkable, obstacles), imported }
    }

    fn part(&self, place: [f64; 2]) -> Option<usize> {
        self.parts.iter().position(|part| part.contains(place.into()))
    }

    pub fn is_open(&self, place: [f64; 2]) -> bool {
        self.part(place).is_some()
    }

    pub fn joins(&self, one: [f64; 2], other: [f64; 2]) -> bool {
        self.part(one).expect("open ground") == self.part(other).expect("open ground")
    }

    /// In m².
    pub fn blocked_area(&self) -> f64 {
        let whole = self.imported.scene.floors[0].walkable[0].polygons()[0].area();
        whole - self.parts.iter().map(Polygon::area).sum::<f64>()
    }

    /// The kinds of the regions at a place, in the scene's order.
    pub fn kinds(&self, place: [f64; 2]) -> Vec<&str> {
        let holds = |polygon: &Polygon| polygon.contains(Point::from(place));
        let regions = self.imported.scene.regions.iter();
        regions
            .filter(|region| region.shape.polygons().iter().any(holds))
            .map(|region| &region.kind[..])
            .collect()
    }

    pub fn exit_ids(&self) -> Vec<&str> {
        self.imported.scene.exits.iter().map(|exit| &exit.id[..]).collect()
    }

    pub fn warns(&self, words: &str) -> bool {
        self.imported.warnings.iter().any(|warning| warning.contains(words))
    }
}

#[track_caller]
pub fn assert_about(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 0.005 * expected + 0.05, "{found}, expected {expected}");
}
