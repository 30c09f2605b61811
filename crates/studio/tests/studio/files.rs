//! Opening, saving and recovering.

use std::fs;

use serde_json::json;

use crate::client::{Page, download, fetch};
use crate::{Desk, barrier, hall, replay};

const PICTURE: &[u8] = b"\x89PNG\r\n\x1a\n and so on";

#[test]
fn saving_asks_before_it_replaces_what_somebody_else_wrote() {
    let (desk, _studio, mut page) = Desk::open(&hall());
    page.add(barrier("fence", 15.0, 8.0));
    fs::write(desk.path("scenes/hall.json"), "[1]").unwrap();
    fs::write(desk.path("scenes/other.json"), "[2]").unwrap();
    assert_eq!(page.refusal(json!({ "type": "save" })), "conflict");
    assert_eq!(page.refusal(json!({ "type": "save", "file": "other" })), "conflict");
    assert_eq!([desk.read("scenes/hall.json"), desk.read("scenes/other.json")], [json!([1]), json!([2])]);
    page.ask(json!({ "type": "save", "overwrite": true }));
    page.ask(json!({ "type": "save", "file": "copy" }));
    assert_eq!(
        (&page.get("document")["file"], &page.get("document")["unsaved"]),
        (&json!("copy.json"), &json!(false))
    );
    assert_eq!(desk.read("scenes/copy.json"), desk.read("scenes/hall.json"));

    fs::write(desk.path("scenes/noted.json"), format!("// Keep me.\n{}", hall())).unwrap();
    page.ask(json!({ "type": "open", "source": { "kind": "file", "file": "noted.json" } }));
    assert_eq!(page.refusal(json!({ "type": "save" })), "conflict");
}

#[test]
fn unsaved_work_comes_back_at_the_same_link_and_time() {
    let (desk, studio, mut page) = Desk::open(&hall());
    page.seek(3.0);
    page.add(barrier("fence", 15.0, 8.0));
    page.seek(9.0);
    let (url, scene) = (studio.url().to_owned(), download(&studio));
    assert_eq!(studio.stop(), Ok(true));
    assert_eq!(fs::read_dir(desk.path("scenes")).unwrap().count(), 1, "the user's folder is left alone");

    let studio = desk.start();
    let mut page = Page::open(&studio);
    assert_eq!((studio.url(), &page.get("document")["recovered"]), (&*url, &json!(true)));
    assert_eq!(page.hash(), replay(&scene, 90));
    assert_eq!(studio.stop(), Ok(false));
    assert_eq!(fs::read_dir(desk.path("state")).unwrap().count(), 0);
    assert_ne!(desk.start().url(), url);
}

#[test]
fn a_spoilt_autosave_is_set_aside() {
    let (desk, studio, mut page) = Desk::open(&hall());
    page.add(barrier("fence", 15.0, 8.0));
    studio.stop().unwrap();
    let slot = fs::read_dir(desk.path("state")).unwrap().next().unwrap().unwrap().path();
    fs::write(slot.join("work.json"), "{ \"name").unwrap();
    let studio = desk.start();
    let mut page = Page::open(&studio);
    page.wait(|page| page.latest.contains_key("notice"));
    let kept = page.get("notice")["message"].as_str().unwrap().split_once("It is in ").unwrap().1;
    assert_eq!(fs::read_to_string(kept).unwrap(), "{ \"name");
}

#[test]
fn a_picture_and_its_scale_stay_with_the_file() {
    let (desk, studio, mut page) = Desk::open(&hall());
    assert_eq!(fetch(&studio, "PUT", "background", b"<svg onload='alert(1)'/>").status, 400);
    assert_eq!(fetch(&studio, "PUT", "background", PICTURE).status, 204);
    let placement = json!({ "origin": [1.0, 2.0], "metres_per_pixel": 0.05, "opacity": 0.5 });
    page.ask(json!({ "type": "place_background", "placement": placement }));
    studio.stop().unwrap();

    let studio = desk.start();
    let background = Page::open(&studio).get("document")["background"].clone();
    assert_eq!(background["placement"], placement);
    assert_eq!(fetch(&studio, "GET", background["url"].as_str().unwrap(), b"").body, PICTURE);
}

#[test]
fn an_uploaded_plan_gets_people_but_costs_no_work() {
    let (_desk, studio, mut page) = Desk::open(&hall());
    let plan = b"POLYGON ((0 0, 30 0, 30 30, 0 30, 0 0))";
    page.add(barrier("fence", 15.0, 8.0));
    assert_eq!(fetch(&studio, "POST", "upload?name=yard.wkt", plan).status, 409);
    assert_eq!(page.refusal(json!({ "type": "open", "source": { "kind": "blank" } })), "unsaved");
    for (name, cause) in [
        ("broken.json", "broken.json:1:"),
        ("broken.wkt", "broken.wkt, line 1"),
        ("plan.dwg", "must end in one of"),
    ] {
        let answer = fetch(&studio, "POST", &format!("upload?name={name}&discard=true"), b"POLYGON ((0");
        let text = String::from_utf8(answer.body).unwrap();
        assert!(answer.status == 400 && text.contains(cause), "{text}");
    }
    assert_eq!(download(&studio)["barriers"][0]["id"], "fence");

    assert_eq!(fetch(&studio, "POST", "upload?name=my%20yard.WKT&discard=true", plan).status, 204);
    page.wait(|page| {
        page.get("clock")["inside"].as_u64() > Some(200) && page.get("clock")["playing"] == true
    });
    assert_eq!(page.get("document")["suggested_file"], "my yard.json");
    assert_eq!(page.refusal(json!({ "type": "save" })), "no_file");
}
