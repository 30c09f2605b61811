//! Well-known text, to and from polygons.
//!
//! The reader is our own because the `wkt` crate does not say where a fault is, and refuses heights that are
//! not announced by a `Z`, which is how PostGIS writes them.

use std::fmt::Write;

use crate::{Point, Polygon};

/// How many collections may lie inside each other.
const DEEPEST: usize = 32;
const KINDS: [&str; 8] = [
    "POLYGON",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
    "LINESTRING",
    "LINEARRING",
    "MULTILINESTRING",
    "POINT",
    "MULTIPOINT",
];

/// Why a text is not WKT that gives polygons.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct WktError {
    /// The byte of the text at which it goes wrong.
    pub offset: usize,
    /// What was expected there, and what was found.
    pub message: String,
}

/// Reads one geometry, or several that follow each other, in any letter case.
///
/// Heights, measures and an `SRID=…;` prefix are dropped. Each stretch of a line becomes a polygon of two
/// corners, which as an obstacle is a thin wall. Points have no extent and are left out.
pub fn polygons_from_wkt(text: &str) -> Result<Vec<Polygon>, WktError> {
    let mut reader = Reader { text, offset: 0, polygons: Vec::new() };
    loop {
        reader.skip_srid()?;
        reader.geometry(0)?;
        let _ = reader.take(";") || reader.take(",");
        if reader.peek().is_empty() {
            return Ok(reader.polygons);
        }
    }
}

/// Writes a `POLYGON` for one polygon and otherwise a `MULTIPOLYGON`, with digits enough to read back exactly.
pub fn polygons_to_wkt(polygons: &[Polygon]) -> String {
    let has_outline = |polygon: &&Polygon| polygon.rings.first().is_some_and(|ring| !ring.is_empty());
    let polygons: Vec<_> = polygons.iter().filter(has_outline).collect();
    let mut text = String::from(if polygons.len() == 1 { "POLYGON " } else { "MULTIPOLYGON " });
    match polygons[..] {
        [] => text.push_str("EMPTY"),
        [polygon] => write_polygon(&mut text, polygon),
        _ => write_list(&mut text, polygons, write_polygon),
    }
    text
}

fn write_polygon(text: &mut String, polygon: &Polygon) {
    write_list(text, polygon.rings.iter().filter(|ring| !ring.is_empty()), |text, ring| {
        // Other readers want a ring closed, and of at least four points.
        let closing = std::iter::repeat_n(&ring[0], 4_usize.saturating_sub(ring.len()).max(1));
        write_list(text, ring.iter().chain(closing), |text, point| {
            let _ = write!(text, "{} {}", point.x, point.y);
        });
    });
}

fn write_list<T>(text: &mut String, items: impl IntoIterator<Item = T>, write: impl Fn(&mut String, T)) {
    text.push('(');
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            text.push_str(", ");
        }
        write(text, item);
    }
    text.push(')');
}

struct Reader<'a> {
    text: &'a str,
    offset: usize,
    polygons: Vec<Polygon>,
}

type Outcome<T = ()> = Result<T, WktError>;

impl<'a> Reader<'a> {
    /// The next word, number or mark, which is empty at the end of the text.
    fn peek(&mut self) -> &'a str {
        let rest = self.text[self.offset..].trim_start();
        self.offset = self.text.len() - rest.len();
        match rest
            .find(|letter: char| matches!(letter, '(' | ')' | ',' | ';' | '=') || letter.is_whitespace())
        {
            Some(end) => &rest[..end.max(1)],
            None => rest,
        }
    }

    fn take(&mut self, token: &str) -> bool {
        let found = self.peek().eq_ignore_ascii_case(token);
        if found {
            self.offset += token.len();
        }
        found
    }

    fn expect(&mut self, token: &str, described: &str) -> Outcome {
        if self.take(token) { Ok(()) } else { Err(self.expected(described)) }
    }

    fn expected(&mut self, what: &str) -> WktError {
        let found = match self.peek() {
            "" => "the end of the text".to_owned(),
            token => format!("{:?}", token.chars().take(30).collect::<String>()),
        };
        WktError { offset: self.offset, message: format!("expected {what}, found {found}") }
    }

    fn skip_srid(&mut self) -> Outcome {
        if self.take("SRID") {
            self.expect("=", "\"=\"")?;
            self.number()?;
            self.expect(";", "\";\"")?;
        }
        Ok(())
    }

    fn kind(&mut self) -> Outcome<&'static str> {
        let word = self.peek().to_ascii_uppercase();
        let fits = |kind: &&str| matches!(word.strip_prefix(kind), Some("" | "Z" | "M" | "ZM"));
        let Some(kind) = KINDS.into_iter().find(fits) else {
            return Err(self.expected("POLYGON, MULTIPOLYGON or GEOMETRYCOLLECTION"));
        };
        self.offset += word.len();
        let _ = self.take("Z") || self.take("M") || self.take("ZM");
        Ok(kind)
    }

    fn geometry(&mut self, depth: usize) -> Outcome {
        if depth > DEEPEST {
            let message = format!("collections are nested more than {DEEPEST} deep");
            return Err(WktError { offset: self.offset, message });
        }
        match self.kind()? {
            "POLYGON" => self.polygon(),
            "MULTIPOLYGON" => self.list(Self::polygon),
            "GEOMETRYCOLLECTION" => self.list(|reader| reader.geometry(depth + 1)),
            "LINESTRING" | "LINEARRING" => self.line(),
            "MULTILINESTRING" => self.list(Self::line),
            _ => self.list(Self::skip_point),
        }
    }

    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Outcome) -> Outcome {
        if self.take("EMPTY") {
            return Ok(());
        }
        self.expect("(", "\"(\"")?;
        item(self)?;
        while self.take(",") {
            item(self)?;
        }
        self.expect(")", "\",\" or \")\"")
    }

    fn polygon(&mut self) -> Outcome {
        let mut rings = Vec::new();
        self.list(|reader| reader.points().map(|ring| rings.push(ring)))?;
        self.polygons.extend(Polygon { rings }.opened());
        Ok(())
    }

    fn line(&mut self) -> Outcome {
        let points = self.points()?;
        self.polygons.extend(points.windows(2).filter_map(|ends| Polygon::new(ends.to_vec()).opened()));
        Ok(())
    }

    /// The members of a `MULTIPOINT` are written with brackets or without.
    fn skip_point(&mut self) -> Outcome {
        if self.peek().parse::<f64>().is_ok() { self.point().map(drop) } else { self.points().map(drop) }
    }

    fn points(&mut self) -> Outcome<Vec<Point>> {
        let mut points = Vec::new();
        self.list(|reader| reader.point().map(|point| points.push(point)))?;
        Ok(points)
    }

    fn point(&mut self) -> Outcome<Point> {
        let point = Point::new(self.number()?, self.number()?);
        for _height_and_measure in 0..2 {
            let token = self.peek();
            if token.parse::<f64>().is_err() {
                break;
            }
            self.offset += token.len();
        }
        Ok(point)
    }

    fn number(&mut self) -> Outcome<f64> {
        let token = self.peek();
        match token.parse::<f64>() {
            Ok(number) if number.is_finite() => {
                self.offset += token.len();
                Ok(number)
            }
            Ok(_) => Err(self.expected("a finite number")),
            Err(_) => Err(self.expected("a number")),
        }
    }
}

impl Polygon {
    /// Without empty rings, or the points that close a ring by repeating its first. `None` if it has no outline.
    pub fn opened(mut self) -> Option<Self> {
        self.rings.first()?.first()?;
        self.rings.retain(|ring| !ring.is_empty());
        for ring in &mut self.rings {
            while ring.len() > 1 && ring.last() == ring.first() {
                ring.pop();
            }
        }
        Some(self)
    }
}
