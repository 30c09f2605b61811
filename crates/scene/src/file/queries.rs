//! Path queries as people type them: tables of starts and goals, and the names of floors and profiles.

use csv::StringRecord;

use super::sheet::{Column, bare, in_line, possible_headers, records};
use crate::wording::{did_you_mean, listed, nearest, quoted};
use crate::{Point, Profile, ResolvedProfile, Scene, decode_text, limits};

/// The words that head the columns of a start, and those of a goal.
const ENDS: [&[&str]; 2] = [&["from", "start", "origin"], &["to", "end", "goal", "destination"]];

impl Scene {
    /// Reads a CSV file of queries: for each row, the floor's index and the point of its start and of its goal.
    #[doc(hidden)]
    pub fn read_queries(&self, bytes: Vec<u8>) -> Result<Vec<[(usize, Point); 2]>, String> {
        let text = decode_text(bytes).text;
        let header = Header::find(&text)?;
        let rows = || records(&text[header.offset..], header.separator).filter(|row| !header.is_aside(row));
        let located = |row: &StringRecord, cause: String| {
            in_line(
                &text,
                header.offset + row.position().map_or(0, |position| position.byte() as usize),
                &cause,
            )
        };
        let mut marks = Marks::default();
        rows().for_each(|row| header.coordinates().for_each(|column| marks.note(column.cell(&row))));
        rows().map(|row| header.query(self, &row, &marks).map_err(|cause| located(&row, cause))).collect()
    }

    /// The index of the floor that someone has typed, in any letter case that leaves no doubt.
    #[doc(hidden)]
    pub fn typed_floor(&self, id: &str) -> Result<usize, String> {
        let ids = || self.floors.iter().map(|floor| floor.id.as_str());
        let loosely = || {
            let mut alike = ids().enumerate().filter(|(_, own)| own.to_lowercase() == id.to_lowercase());
            alike.next().filter(|_| alike.next().is_none()).map(|(index, _)| index)
        };
        let unknown = || format!("the scene has no floor {}; its floors are {}", quoted(id), listed(ids()));
        ids().position(|own| own == id).or_else(loosely).ok_or_else(unknown)
    }

    /// The profile that someone has typed.
    #[doc(hidden)]
    pub fn typed_profile(&self, id: &str) -> Result<ResolvedProfile, String> {
        self.resolve_profile(id).ok_or_else(|| {
            let ids = || self.profiles.iter().chain(Profile::built_in()).map(|profile| profile.id.as_str());
            let help = nearest(id, ids())
                .map_or_else(|| format!("its profiles are {}", listed(ids())), did_you_mean);
            format!("the scene has no profile {}; {help}", quoted(id))
        })
    }
}

struct End {
    coordinates: [Column; 2],
    floor: Option<Column>,
}

impl End {
    fn find(headings: &StringRecord, words: &[&str]) -> Result<Option<Self>, String> {
        let column = |part: &str| {
            let names = |word| [format!("{word} {part}"), format!("{word}{part}"), format!("{part} {word}")];
            let names: Vec<String> = words.iter().flat_map(names).collect();
            Column::find(headings, &Vec::from_iter(names.iter().map(String::as_str)))
        };
        let (Some(x), Some(y)) = (column("x")?, column("y")?) else { return Ok(None) };
        let is_metric = |column: &&Column| ["", "m", "metres", "meters"].contains(&column.unit.as_str());
        if let Some(column) = [&x, &y].into_iter().find(|column| !is_metric(column)) {
            return Err(format!("the coordinates are in {}, but must be in metres", quoted(&column.unit)));
        }
        Ok(Some(Self { coordinates: [x, y], floor: column("floor")? }))
    }
}

struct Header {
    /// Where its line begins in the text.
    offset: usize,
    separator: u8,
    headings: StringRecord,
    ends: [End; 2],
}

impl Header {
    fn find(text: &str) -> Result<Self, String> {
        for (offset, separator, headings) in possible_headers(text)? {
            if let (Some(from), Some(to)) = (End::find(&headings, ENDS[0])?, End::find(&headings, ENDS[1])?) {
                return Ok(Self { offset, separator, headings, ends: [from, to] });
            }
        }
        Err(r#"no line names the columns "from_x", "from_y", "to_x" and "to_y""#.to_owned())
    }

    fn coordinates(&self) -> impl Iterator<Item = &Column> {
        self.ends.iter().flat_map(|end| &end.coordinates)
    }

    /// Whether a row is empty, a note or the header again. Any other row has an answer, so that they line up.
    fn is_aside(&self, row: &StringRecord) -> bool {
        let mut filled = row.iter().map(bare).filter(|cell| !cell.is_empty());
        let first = filled.next().unwrap_or_default();
        let is_wordy = !first.starts_with(|letter: char| letter.is_ascii_digit() || "+-−.,".contains(letter));
        // A spreadsheet's error, such as #REF!, is not a comment.
        let is_comment = first.starts_with('#') && !first.ends_with(['!', '?']) && first != "#N/A";
        let is_label =
            self.coordinates().all(|column| column.cell(row) != first) && row.len() >= self.headings.len();
        is_wordy && filled.next().is_none()
            || is_comment && !is_label
            || row.iter().map(bare).eq(self.headings.iter().map(bare))
    }

    fn query(&self, scene: &Scene, row: &StringRecord, marks: &Marks) -> Result<[(usize, Point); 2], String> {
        if row.iter().skip(self.headings.len()).any(|cell| !bare(cell).is_empty()) {
            return Err("there are more cells than columns; a number may have a comma in it".to_owned());
        }
        let coordinate = |column: &Column| {
            marks
                .number(column.cell(row))
                .map_err(|cause| format!("{} {cause}", quoted(column.cell(&self.headings))))
        };
        let end = |End { coordinates: [x, y], floor }: &End| {
            let id = floor.as_ref().map(|column| column.cell(row)).filter(|id| !id.is_empty());
            Ok::<_, String>((
                id.map_or(Ok(0), |id| scene.typed_floor(id))?,
                Point::new(coordinate(x)?, coordinate(y)?),
            ))
        };
        Ok([end(&self.ends[0])?, end(&self.ends[1])?])
    }
}

/// What the numbers of a file show of its decimal mark.
#[derive(Default)]
struct Marks {
    needs_point: bool,
    needs_comma: bool,
}

impl Marks {
    fn note(&mut self, cell: &str) {
        match (decimal(cell, '.'), decimal(cell, ',')) {
            (Some(_), None) => self.needs_point = true,
            (None, Some(_)) => self.needs_comma = true,
            _ => {}
        }
    }

    fn number(&self, cell: &str) -> Result<f64, String> {
        let number = match (decimal(cell, '.'), decimal(cell, ',')) {
            (None, None) if cell.is_empty() => return Err("is empty".to_owned()),
            (None, None) => return Err(format!("must be a number of metres, not {}", quoted(cell))),
            (Some(number), None) | (None, Some(number)) => number,
            (Some(one), Some(other)) => match (self.needs_point, self.needs_comma) {
                _ if one == other => one,
                (true, false) => one,
                (false, true) => other,
                (false, false) if cell.contains('.') => one,
                _ => {
                    let doubt = "which may have a decimal mark or a thousands separator";
                    return Err(format!("is {}, {doubt}; write it like 1234.5", quoted(cell)));
                }
            },
        };
        match number.abs() <= limits::COORDINATE {
            true => Ok(number),
            false => Err(format!("must be within {} m of 0, not {}", limits::COORDINATE, quoted(cell))),
        }
    }
}

/// The number that a cell is if `mark` is the decimal mark. Its thousands may be grouped.
fn decimal(cell: &str, mark: char) -> Option<f64> {
    let cell = cell.strip_suffix('m').unwrap_or(cell).trim_end();
    let (sign, cell) = cell.strip_prefix(['-', '−', '–']).map_or((1.0, cell), |rest| (-1.0, rest));
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
    let is_separator = |letter: char| ",.'’".contains(letter) || letter.is_whitespace();
    let groups: Vec<&str> = whole.split(is_separator).collect();
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..]
            .iter()
            .all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
    let plain = if fraction.is_empty() { groups.concat() } else { format!("{}.{fraction}", groups.concat()) };
    let number = plain.parse::<f64>().ok().filter(|number| number.is_finite() && number.is_sign_positive());
    number.filter(|_| groups.len() == 1 || is_grouped).map(|number| sign * number)
}
