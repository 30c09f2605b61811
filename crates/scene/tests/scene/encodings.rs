use crowdsmith_scene::{Document, Scene, decode_text};

use crate::SAMPLE;

fn unicode_forms(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ]
}

#[test]
fn unicode_is_read_with_a_mark_or_without() {
    for text in [SAMPLE, "{}", "", "// 東京駅の改札 🚶\n{ \"floors\": [] }"] {
        for mark in ["", "\u{feff}", "\u{feff}\u{feff}"] {
            for bytes in unicode_forms(&format!("{mark}{text}")) {
                let decoded = decode_text(&bytes);
                assert_eq!((decoded.text.as_str(), decoded.warning), (text, None), "{bytes:?}");
            }
        }
    }
}

#[test]
fn windows_1252_gives_the_same_scene_and_a_warning() {
    let bytes: Vec<u8> = SAMPLE.chars().map(|letter| letter as u8).collect();
    let document = Document::from_bytes("hall.json", bytes).unwrap();
    assert_eq!(document.scene, Scene::from_json(SAMPLE).unwrap());
    assert!(document.warnings[0].message.contains("Windows-1252"));
    // The last two bytes happen to be UTF-8.
    assert_eq!(decode_text(b"\x80 \x84Fu\xdf\x93").text, "€ „Fuß“");
}

#[test]
fn a_stray_byte_does_not_spoil_the_utf_8_round_it() {
    let decoded = decode_text(["Süd Tür caf".as_bytes(), b"\xe9"].concat());
    assert_eq!(decoded.text, "Süd Tür café");
    assert!(decoded.warning.is_some());
}

#[test]
fn a_wide_text_cut_inside_a_character_is_read_with_a_warning() {
    for bytes in &unicode_forms("\u{feff}abc")[1..] {
        let decoded = decode_text(&bytes[..bytes.len() - 1]);
        assert_eq!(decoded.text, "ab\u{fffd}");
        assert!(decoded.warning.is_some());
    }
}
