//! Self-contained, printable HTML pages with inline SVG figures.

mod plan;
mod plot;

pub(crate) use plan::Plan;
pub(crate) use plot::{Mark, Plot, Reading};

/// Okabe and Ito's palette for colour-blind readers, without the yellow.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"];

/// A whole document around a body that is already markup. It loads nothing and runs no script.
pub(crate) fn page(title: &str, body: &str) -> String {
    format!(
        r#"<!DOCTYPE html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{}</title>
<style>
{}</style>
</head>
<body>
<main>
{body}</main>
</body>
</html>
"#,
        escaped(title),
        include_str!("page.css"),
    )
}

/// Text that stays text in an element or a quoted attribute.
pub(crate) fn escaped(text: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    entities.iter().fold(text.to_owned(), |text, (sign, entity)| text.replace(sign, entity))
}

/// The same for sentences, in which a number keeps the unit after it on its line.
pub(crate) fn prose(text: &str) -> String {
    let joined = |word: &str| match word.strip_suffix(' ') {
        Some(number) if number.ends_with(|last: char| last.is_ascii_digit()) => format!("{number}&nbsp;"),
        _ => word.to_owned(),
    };
    escaped(text).split_inclusive(' ').map(joined).collect()
}

fn colour(index: usize) -> &'static str {
    COLOURS[index % COLOURS.len()]
}

/// The least of 1, 2 and 5 times a power of ten that is at least `length`.
pub(crate) fn round_step(length: f64) -> f64 {
    let power = 10_f64.powi(length.log10().floor() as i32);
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&step| step >= length)
        .unwrap_or(10.0 * power)
}

/// A multiple of a round step, with the decimals that the step needs.
pub(crate) fn tick_label(value: f64, step: f64) -> String {
    format!("{value:.*}", (-step.log10() - 1e-9).ceil().max(0.0) as usize)
}

/// The data of an SVG path through points in pixels.
fn path(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let command =
        |(index, [x, y]): (usize, [f64; 2])| format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' });
    points.into_iter().enumerate().map(command).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_become_markup() {
        let hostile = "<script>'&\"";
        assert_eq!(escaped(hostile), "&lt;script&gt;&#39;&amp;&quot;");
        assert_eq!(prose("<a> 1.5 m wide"), "&lt;a&gt; 1.5&nbsp;m wide");
        let plot = Plot::new(hostile, hostile, hostile).with(Mark::Line, 0, hostile, [[1.0, 2.0]]);
        assert!(!page(hostile, &plot.to_html()).contains("<script"));
    }

    #[test]
    fn ticks_are_round() {
        let labels = [0.013, 0.1, 0.3, 7.0, 1800.0].map(round_step).map(|step| tick_label(3.0 * step, step));
        assert_eq!(labels, ["0.06", "0.3", "1.5", "30", "6000"]);
    }

    #[test]
    fn a_plot_leaves_out_what_is_not_a_number() {
        for points in [vec![], vec![[0.0, 0.0]], vec![[1.0, f64::NAN], [f64::INFINITY, 1.0], [-2.0, -3.0]]] {
            let html = Plot::new("", "", "").with(Mark::Dots, 0, "", points).to_html();
            assert!(html.contains("<svg") && !html.contains("NaN") && !html.contains("inf"), "{html}");
        }
    }
}
