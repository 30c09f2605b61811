//! Nobody is let in, and nothing is let out.

use std::fs;

use serde_json::json;
use tungstenite::Message;
use tungstenite::client::IntoClientRequest;

use crate::client::{Page, connect, exchange, fetch, link};
use crate::{Desk, hall};

#[test]
fn every_route_needs_the_token_the_host_and_the_origin() {
    let (_desk, studio, _page) = Desk::open(&hall());
    let (host, token) = link(&studio);
    for (method, route) in
        [("GET", ""), ("GET", "socket"), ("GET", "download"), ("PUT", "background"), ("POST", "upload")]
    {
        let status = |token: &str, headers: &str| {
            exchange(&studio, &format!("{method} /{token}/{route} HTTP/1.1\r\n{headers}"), b"").status
        };
        let own = format!("Host: {host}");
        assert_ne!(status(token, &format!("{own}\r\nOrigin: http://{host}")), 403);
        for wrong in ["", &token[1..], &"0".repeat(32), &format!("{token}0")] {
            assert_eq!(status(wrong, &own), 403);
        }
        for origin in [
            "http://stranger.example",
            "null",
            "http://127.0.0.1",
            &format!("http://{host}.stranger.example"),
        ] {
            assert_eq!(status(token, &format!("{own}\r\nOrigin: {origin}")), 403);
        }
        for name in ["stranger.example", "localhost.stranger.example", ""] {
            assert_eq!(status(token, &format!("Host: {name}\r\nOrigin: http://{name}")), 403);
        }
    }
    let mut request = (studio.url().replace("http", "ws") + "socket").into_client_request().unwrap();
    request.headers_mut().insert("origin", "http://stranger.example".parse().unwrap());
    assert!(tungstenite::client(request, connect(&studio)).is_err());

    let page = fetch(&studio, "GET", "", b"");
    assert!(page.status == 200 && page.head.contains("content-security-policy: default-src 'none'"));
    assert_eq!(fetch(&studio, "GET", "../hall.json", b"").status, 404);
}

#[test]
fn files_stay_inside_the_folder() {
    let (desk, _studio, mut page) = Desk::open(&hall());
    fs::write(desk.path("private.json"), hall().to_string()).unwrap();
    let mut names = vec!["../private.json".to_owned(), desk.path("private.json").display().to_string()];
    #[cfg(unix)]
    for (link, target, name) in [
        ("link.json", "private.json", "link.json"),
        ("up", "", "up/private.json"),
        ("loose.json", "new.json", "loose.json"),
    ] {
        std::os::unix::fs::symlink(desk.path(target), desk.path("scenes").join(link)).unwrap();
        names.push(name.into());
    }
    for name in names {
        assert_eq!(page.refusal(json!({ "type": "save", "file": name, "overwrite": true })), "forbidden");
        assert_eq!(
            page.refusal(json!({ "type": "open", "source": { "kind": "file", "file": name } })),
            "forbidden"
        );
    }
    assert_eq!(fs::read_to_string(desk.path("private.json")).unwrap(), hall().to_string());
    assert!(!desk.path("new.json").exists());
}

#[test]
fn nonsense_is_refused_and_the_session_goes_on() {
    let (_desk, _studio, mut page) = Desk::open(&hall());
    let line = |points| json!({ "type": "set_gauges", "gauges": [{ "id": "a", "kind": "density", "floor": 0, "points": points }] });
    for request in [
        json!({ "type": "dance" }),
        json!({ "type": "set_speed", "speed": 0 }),
        json!({ "type": "edit", "edit": { "add": { "barrier": { "id": "a", "line": [[1e300, 0], [0, 0]] } } } }),
        json!({ "type": "view", "floor": 0, "min": [-1e308, 0], "max": [1e308, 1], "colour_by": "density", "overlays": [] }),
        json!({ "type": "undo" }),
        json!({ "type": "save", "file": "no/such/folder" }),
        line(json!([])),
        line(json!([[0, 0], [1, 1], [2, 2]])),
    ] {
        assert_eq!(page.refusal(request), "invalid");
    }
    page.socket.send(Message::text("[".repeat(100_000))).unwrap();
    page.wait(|page| page.latest.contains_key("refused"));
    page.latest.remove("refused");
    let overlays = ["ground", "mesh", "routes", "density"];
    page.ask(json!({ "type": "view", "floor": 99, "min": [9, 9], "max": [0, 0], "colour_by": "density", "overlays": overlays }));
    page.order("next_frame");
    page.seek(1e300);
    assert_eq!((&page.get("clock")["arrived"], page.latest.get("notice")), (&json!(20), None));
}

#[test]
fn what_is_too_large_is_refused_unread() {
    let (_desk, studio, mut page) = Desk::open(&hall());
    let (host, token) = link(&studio);
    for (method, route, limit) in [("POST", "upload?name=a.json", 256), ("PUT", "background", 32)] {
        let head = format!(
            "{method} /{token}/{route} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {}",
            (limit << 20) + 1
        );
        assert_eq!(exchange(&studio, &head, b"").status, 413);
    }
    page.socket.send(Message::text(" ".repeat(17 << 20))).ok();
    while let Ok(message) = page.socket.read() {
        assert!(!message.to_string().contains("not understood"));
    }
    Page::open(&studio).order("step");
}
