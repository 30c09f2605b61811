//! A comparison as one page, with its pictures inside it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::Comparison;
use super::columns::{Table, tables};
use crate::page::{escaped, page};

const TERMS: [[&str; 2]; 6] = [
    ["Cleared", "Everyone left. The time is a mean over those runs alone."],
    ["Deadlock", "For 30 s nobody left, and nobody who was on their way got 2 m on."],
    ["Travel", "Time and distance are means over the people who left."],
    ["Collisions", "How often two people who were apart stepped more than 1 cm into each other."],
    ["Energy", "The mean rate at which a person’s kinetic energy rose or fell."],
    [
        "Groups",
        "Shares of a group’s time. Coherent: its last member is within sight of its leader. Partially social: each \
         member is near another, and the two see each other. Totally social: besides, all see each other.",
    ],
];

/// Each picture is a caption and a PNG.
pub(super) fn html(comparison: &Comparison, title: &str, pictures: &[(&str, Vec<u8>)]) -> String {
    let mut body = format!(
        "<h1>{}</h1>\n<p class=\"faint\">Walking models compared by Crowdsmith {}. Figures are means over the seeds, \
         ± one standard deviation. Pictures show the first seed.</p>\n",
        escaped(title),
        env!("CARGO_PKG_VERSION")
    );
    body.extend(tables(comparison).iter().map(table));
    for (caption, png) in pictures {
        let data = STANDARD.encode(png);
        body += &format!(
            "<h2>{caption}</h2>\n<img alt=\"{caption} of each model\" src=\"data:image/png;base64,{data}\">\n"
        );
    }
    let terms: String = TERMS.map(|[term, meaning]| format!("<dt>{term}</dt><dd>{meaning}</dd>\n")).concat();
    page(&format!("{title}: walking models compared"), &format!("{body}<h2>Terms</h2>\n<dl>\n{terms}</dl>\n"))
}

fn table(table: &Table) -> String {
    let class = |place: usize| if place == 0 { "" } else { " class=\"number\"" };
    let heading = |(place, [name, unit]): (usize, &[&str; 2])| {
        format!("<th{}>{name}<br><small>&nbsp;{unit}</small></th>", class(place))
    };
    let row = |row: &Vec<String>| {
        let cell = |(place, text): (usize, &String)| format!("<td{}>{}</td>", class(place), escaped(text));
        format!("<tr>{}</tr>\n", row.iter().enumerate().map(cell).collect::<String>())
    };
    format!(
        "<h2>{}</h2>\n<div class=\"scrolls\"><table class=\"even\">\n<tr>{}</tr>\n{}</table></div>\n",
        table.title,
        table.headings.iter().enumerate().map(heading).collect::<String>(),
        table.rows.iter().map(row).collect::<String>()
    )
}
