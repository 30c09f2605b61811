//! Scalable Vector Graphics: one sheet with the floors side by side, and a group for each layer.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use crowdsmith_geometry::Point;

use super::Request;
use super::drawing::{Feature, Figure, Layer, Style, WASH};
use super::sheet::{Number, Page, Sheet, TEXT_SIZE, xml_text};
use crate::PictureError;
use crate::picture::colours::Colour;

/// Inkscape shows groups with its attributes as layers, and other programs ignore them.
const NAMESPACES: &str =
    r#"xmlns="http://www.w3.org/2000/svg" xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape""#;

pub(super) fn encode(request: &Request) -> Result<Vec<u8>, PictureError> {
    let (mut sheet, mut svg) = (Sheet::new(request), String::new());
    sheet.pages.sort_by(|one, other| other.height.total_cmp(&one.height));
    write_sheet(&mut svg, &sheet).map_err(PictureError::encoding)?;
    Ok(svg.into_bytes())
}

fn write_sheet(svg: &mut String, sheet: &Sheet) -> fmt::Result {
    let count = sheet.pages.len();
    let columns = ((count as f64 * sheet.size.y / sheet.size.x).sqrt().round() as usize).clamp(1, count);
    let [width, height] =
        (sheet.size * Point::new(columns as f64, count.div_ceil(columns) as f64)).to_array();
    writeln!(svg, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(
        svg,
        r#"<svg {NAMESPACES} width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" "#
    )?;
    writeln!(
        svg,
        r#"fill-rule="evenodd" stroke-linejoin="round" font-family="sans-serif" font-size="{TEXT_SIZE}">"#
    )?;
    writeln!(
        svg,
        "<title>{}</title>\n<desc>{}</desc>",
        xml_text(&sheet.title),
        xml_text(&sheet.description())
    )?;
    writeln!(svg, r##"<rect width="{width}" height="{height}" fill="#ffffff"/>"##)?;
    let layers: BTreeSet<_> =
        sheet.pages.iter().flat_map(|page| &page.features).map(|feature| feature.layer).collect();
    for layer in layers {
        writeln!(svg, r#"<g id="{0}" inkscape:groupmode="layer" inkscape:label="{0}">"#, layer.name())?;
        for (place, page) in sheet.pages.iter().enumerate() {
            let lower_left = sheet.size * Point::new((place % columns) as f64, (place / columns + 1) as f64);
            write_layer(svg, page, layer, lower_left)?;
        }
        writeln!(svg, "</g>")?;
    }
    writeln!(svg, "</svg>")
}

fn write_layer(svg: &mut String, page: &Page, layer: Layer, Point { x, y }: Point) -> fmt::Result {
    let mut features = page.features.iter().filter(|feature| feature.layer == layer).peekable();
    if features.peek().is_none() {
        return Ok(());
    }
    writeln!(
        svg,
        r#"<g data-floor="{0}" inkscape:label="{0}" transform="translate({x} {y})">"#,
        xml_text(&page.name)
    )?;
    features.try_for_each(|feature| write_feature(svg, feature))?;
    writeln!(svg, "</g>")
}

fn write_feature(svg: &mut String, feature: &Feature) -> fmt::Result {
    let mut end = "/>".to_owned();
    match &feature.figure {
        Figure::Area(polygons) => write_path(svg, polygons.iter().flat_map(|polygon| &polygon.rings), "Z")?,
        Figure::Lines(lines) => write_path(svg, lines.iter(), "")?,
        Figure::Disc { centre, radius } => {
            write!(
                svg,
                r#"<circle cx="{}" cy="{}" r="{}""#,
                Number(centre.x),
                Number(-centre.y),
                Number(*radius)
            )?;
        }
        Figure::Text { at, text, is_centred } => {
            let (baseline, anchor) = (0.35 * TEXT_SIZE - at.y, if *is_centred { "middle" } else { "start" });
            write!(svg, r#"<text x="{}" y="{}" text-anchor="{anchor}""#, Number(at.x), Number(baseline))?;
            end = format!(">{}</text>", xml_text(text));
        }
    }
    write_style(svg, feature.style)?;
    if let Some(id) = &feature.id {
        write!(svg, r#" data-id="{}""#, xml_text(id))?;
    }
    writeln!(svg, "{end}")
}

fn write_path<'a>(svg: &mut String, lines: impl Iterator<Item = &'a Vec<Point>>, close: &str) -> fmt::Result {
    svg.push_str(r#"<path d=""#);
    for line in lines {
        for (index, point) in line.iter().enumerate() {
            write!(svg, "{}{} {}", if index == 0 { 'M' } else { 'L' }, Number(point.x), Number(-point.y))?;
        }
        svg.push_str(close);
    }
    svg.write_char('"')
}

fn write_style(svg: &mut String, style: Style) -> fmt::Result {
    let code = |Colour([red, green, blue])| format!("#{red:02x}{green:02x}{blue:02x}");
    write!(svg, r#" fill="{}""#, style.fill.map_or_else(|| "none".to_owned(), code))?;
    if style.is_wash {
        write!(svg, r#" fill-opacity="{WASH}""#)?;
    }
    style
        .stroke
        .map_or(Ok(()), |(colour, width)| write!(svg, r#" stroke="{}" stroke-width="{width}""#, code(colour)))
}
