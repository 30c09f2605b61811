//! Numbers and names as people read them.

/// Such as "12,345".
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Such as "1 exit" or "3 exits".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}

/// Such as "1 person" or "3 people".
pub fn people(count: u64) -> String {
    format!("{} {}", grouped(count), if count == 1 { "person" } else { "people" })
}

/// Such as "1,234.5 s".
pub fn seconds(time: f64) -> String {
    let tenths = (time * 10.0).round() as u64;
    format!("{}.{} s", grouped(tenths / 10), tenths % 10)
}

/// An id, cut to fit a line.
pub fn shortened(id: &str) -> String {
    match id.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &id[..end]),
        None => id.to_owned(),
    }
}

#[test]
fn numbers_read_well() {
    assert_eq!([0, 999, 1000, 12_003_045].map(grouped), ["0", "999", "1,000", "12,003,045"]);
    assert_eq!([0.0, 59.96, 1234.5].map(seconds), ["0.0 s", "60.0 s", "1,234.5 s"]);
    assert_eq!([counted(1, "exit"), counted(0, "exit"), people(1)], ["1 exit", "0 exits", "1 person"]);
}
