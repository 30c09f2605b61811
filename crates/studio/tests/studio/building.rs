//! Floors in frames and in the clock, and drawings of a moment.

use serde_json::{Value, json};

use crate::client::{Page, fetch};
use crate::{Desk, hall};

/// Stairs of 8 m lead down from a gallery at 4 m to the hall, and one person starts on each floor.
pub fn building() -> Value {
    let mut scene = hall();
    let gallery = json!({ "id": "gallery", "height": 4, "walkable": [[[0, 0], [10, 0], [10, 10], [0, 10]]] });
    scene["floors"].as_array_mut().unwrap().push(gallery);
    scene["connections"] =
        json!([{ "id": "main", "from": "gallery", "to": "ground", "line": [[10, 5], [18, 5]] }]);
    scene["crowds"] = json!([
        { "id": "below", "positions": [[2, 2]], "delay": 1000 },
        { "id": "above", "floor": "gallery", "positions": [[8, 5]] },
    ]);
    scene
}

/// Each person's x and their height above the floor in view, from west to east.
fn seen(page: &mut Page, floor: usize, stacked: bool) -> Vec<(f64, f64)> {
    page.ask(json!({
        "type": "view", "floor": floor, "stacked": stacked, "min": [-5, -5], "max": [50, 50],
        "colour_by": "source", "overlays": [],
    }));
    page.order("next_frame");
    let frame = page.frame.take().unwrap();
    let real = |at: usize| f64::from_le_bytes(frame[at..at + 8].try_into().unwrap());
    let count = usize::from(frame[32]);
    assert_eq!(frame.len(), 40 + 10 * count);
    let pair = |at: usize| [frame[at], frame[at + 1]];
    let person = |index: usize| {
        let x = real(8) + real(24) * f64::from(u16::from_le_bytes(pair(40 + 8 * index)));
        (x, f64::from(i16::from_le_bytes(pair(40 + 8 * count + 2 * index))) / 32.0)
    };
    let mut people: Vec<_> = (0..count).map(person).collect();
    people.sort_by(|one, other| one.0.total_cmp(&other.0));
    people
}

#[test]
fn someone_on_the_stairs_is_shown_on_both_floors_at_their_true_height() {
    let (_desk, _studio, mut page) = Desk::open(&building());
    let heights = |people: Vec<(f64, f64)>| Vec::from_iter(people.into_iter().map(|(_, height)| height));
    assert_eq!(page.get("clock")["on_floors"], json!([1, 1]));
    assert_eq!(heights(seen(&mut page, 0, false)), [0.0]);
    assert_eq!(heights(seen(&mut page, 0, true)), [0.0, 4.0]);
    assert_eq!(heights(seen(&mut page, 1, true)), [-4.0, 0.0]);

    page.seek(6.0);
    let [(x, height)] = seen(&mut page, 1, false)[..] else { panic!("one is on the gallery's stairs") };
    assert!((10.5..17.5).contains(&x) && (height + (x - 10.0) / 2.0).abs() < 0.04, "{x}, {height}");
    assert_eq!(heights(seen(&mut page, 0, false)), [0.0, height + 4.0]);
    page.seek(22.0);
    assert_eq!(page.get("clock")["on_floors"], json!([2, 0]));
    assert_eq!(seen(&mut page, 7, false), []);
}

#[test]
fn the_moment_is_exported_as_an_attachment() {
    let (_desk, studio, _page) = Desk::open(&building());
    let export = |query: &str| fetch(&studio, "GET", &format!("export?{query}"), b"");
    for (format, root) in [("svg", "<svg"), ("ipe", "<ipe")] {
        let (whole, one) =
            (export(&format!("format={format}")), export(&format!("format={format}&floor=gallery")));
        assert!(one.head.contains(&format!("attachment; filename*=UTF-8''hall%2E{format}")), "{}", one.head);
        assert!(String::from_utf8_lossy(&one.body).contains(root) && one.body.len() < whole.body.len());
        assert!(export(&format!("format={format}&medial_axis=true")).body.len() > whole.body.len());
    }
    assert_eq!(["format=png", "", "format=svg&floor=attic"].map(|query| export(query).status), [400; 3]);
}
