use crate::{Point, Segment};

/// The line with only the points it needs to pass within `tolerance` metres of them all (Douglas and Peucker,
/// 1973). Its ends stay, so a closed line stays closed.
pub fn simplify_line(line: &[Point], tolerance: f64) -> Vec<Point> {
    let mut kept: Vec<Point> = line.first().copied().into_iter().collect();
    let mut start = 0;
    let mut ends: Vec<usize> = (line.len() > 1).then(|| line.len() - 1).into_iter().collect();
    while let Some(&end) = ends.last() {
        let chord = Segment::new(line[start], line[end]);
        let distances = (start + 1..end).map(|index| (index, chord.distance(line[index])));
        match distances.max_by(|one, other| one.1.total_cmp(&other.1)) {
            Some((farthest, distance)) if distance > tolerance => ends.push(farthest),
            _ => {
                kept.push(line[end]);
                start = end;
                ends.pop();
            }
        }
    }
    kept
}
