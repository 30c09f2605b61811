//! The XML of Otfried Cheong's drawing editor Ipe, version 7: a page for each floor.

use std::fmt::{self, Write};

use crowdsmith_geometry::Point;

use super::Request;
use super::drawing::{Feature, Figure, Style, WASH};
use super::sheet::{Number, Page, Sheet, TEXT_SIZE, xml_text};
use crate::PictureError;
use crate::picture::colours::{Colour, INK};

/// The earliest Ipe that may open the file: 7.2.12.
const VERSION: u32 = 70212;

pub(super) fn encode(request: &Request) -> Result<Vec<u8>, PictureError> {
    let mut ipe = String::new();
    write_sheet(&mut ipe, &Sheet::new(request)).map_err(PictureError::encoding)?;
    Ok(ipe.into_bytes())
}

fn write_sheet(ipe: &mut String, sheet: &Sheet) -> fmt::Result {
    let Point { x: width, y: height } = sheet.size;
    writeln!(ipe, "<?xml version=\"1.0\"?>\n<!DOCTYPE ipe SYSTEM \"ipe.dtd\">")?;
    writeln!(ipe, r#"<ipe version="{VERSION}" creator="Crowdsmith {}">"#, env!("CARGO_PKG_VERSION"))?;
    writeln!(
        ipe,
        r#"<info title="{}" subject="{}"/>"#,
        xml_text(&sheet.title),
        xml_text(&sheet.description())
    )?;
    writeln!(ipe, r#"<ipestyle name="crowdsmith">"#)?;
    writeln!(ipe, r#"<opacity name="wash" value="{WASH}"/>"#)?;
    writeln!(ipe, r#"<layout paper="{width} {height}" origin="0 0" frame="{width} {height}" crop="no"/>"#)?;
    writeln!(ipe, r#"<pathstyle cap="0" join="1" fillrule="eofill"/>"#)?;
    writeln!(ipe, "</ipestyle>")?;
    sheet.pages.iter().try_for_each(|page| write_page(ipe, page))?;
    writeln!(ipe, "</ipe>")
}

fn write_page(ipe: &mut String, page: &Page) -> fmt::Result {
    let mut layers: Vec<_> = page.features.iter().map(|feature| feature.layer.name()).collect();
    layers.dedup();
    writeln!(ipe, r#"<page section="{}">"#, latex(&page.name))?;
    layers.iter().try_for_each(|layer| writeln!(ipe, r#"<layer name="{layer}"/>"#))?;
    writeln!(ipe, r#"<view layers="{}" active="{}"/>"#, layers.join(" "), layers[0])?;
    page.features.iter().try_for_each(|feature| write_feature(ipe, feature))?;
    writeln!(ipe, "</page>")
}

fn write_feature(ipe: &mut String, feature: &Feature) -> fmt::Result {
    let layer = feature.layer.name();
    match &feature.figure {
        Figure::Area(polygons) => {
            let rings = polygons.iter().flat_map(|polygon| &polygon.rings);
            write_path(ipe, feature, |ipe| write_lines(ipe, rings, "h\n"))
        }
        Figure::Lines(lines) => write_path(ipe, feature, |ipe| write_lines(ipe, lines.iter(), "")),
        Figure::Disc { centre, radius } => write_path(ipe, feature, |ipe| {
            writeln!(ipe, "{0} 0 0 {0} {1} {2} e", Number(*radius), Number(centre.x), Number(centre.y))
        }),
        Figure::Text { text, .. } if text.trim().is_empty() => Ok(()),
        Figure::Text { at, text, is_centred } => {
            let (colour, side) =
                (channels(feature.style.fill.unwrap_or(INK)), if *is_centred { "center" } else { "left" });
            write!(
                ipe,
                r#"<text layer="{layer}" type="label" transformations="translations" stroke="{colour}" "#
            )?;
            write!(
                ipe,
                r#"pos="{} {}" size="{TEXT_SIZE}" halign="{side}" valign="center">"#,
                Number(at.x),
                Number(at.y)
            )?;
            writeln!(ipe, "{}</text>", latex(text))
        }
    }
}

fn write_path(
    ipe: &mut String,
    feature: &Feature,
    operators: impl FnOnce(&mut String) -> fmt::Result,
) -> fmt::Result {
    let Style { fill, is_wash, stroke } = feature.style;
    write!(ipe, r#"<path layer="{}""#, feature.layer.name())?;
    if let Some(id) = &feature.id {
        write!(ipe, r#" custom="{}""#, xml_text(id))?;
    }
    if let Some(colour) = fill {
        write!(ipe, r#" fill="{}""#, channels(colour))?;
    }
    if let Some((colour, width)) = stroke {
        write!(ipe, r#" stroke="{}" pen="{width}""#, channels(colour))?;
    }
    writeln!(ipe, "{}>", if is_wash { r#" opacity="wash" stroke-opacity="opaque""# } else { "" })?;
    operators(ipe)?;
    writeln!(ipe, "</path>")
}

fn write_lines<'a>(
    ipe: &mut String,
    lines: impl Iterator<Item = &'a Vec<Point>>,
    close: &str,
) -> fmt::Result {
    for line in lines {
        for (index, point) in line.iter().enumerate() {
            writeln!(ipe, "{} {} {}", Number(point.x), Number(point.y), if index == 0 { 'm' } else { 'l' })?;
        }
        ipe.push_str(close);
    }
    Ok(())
}

fn channels(Colour(channels): Colour) -> String {
    channels.map(|channel| Number(f64::from(channel) / 255.0).to_string()).join(" ")
}

/// Ipe hands all text to LaTeX, where one letter that its default fonts lack spoils every label.
fn latex(text: &str) -> String {
    let letter = |letter: char| match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        'Ð' | 'ð' | 'Þ' | 'þ' => "?".into(),
        _ if letter.is_ascii()
            || ('À'..='ÿ').contains(&letter)
            || "©°–—‘’“”ČčĆćĚěŁłŃńŘřŚśŠšŹźŻżŽžŐőŰűŒœ".contains(letter) =>
        {
            letter.into()
        }
        _ => "?".into(),
    };
    xml_text(&text.chars().map(letter).collect::<String>())
}
