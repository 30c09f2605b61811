//! What a page does, without a browser.

use std::collections::BTreeMap;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use crowdsmith_studio::Studio;
use serde_json::{Value, json};
use tungstenite::{Message, WebSocket};

/// Only a hang should reach it.
const PATIENCE: Duration = Duration::from_secs(120);

/// The host with its port, and the token.
pub fn link(studio: &Studio) -> (&str, &str) {
    studio.url().trim_start_matches("http://").trim_end_matches('/').split_once('/').unwrap()
}

pub fn connect(studio: &Studio) -> TcpStream {
    let stream = TcpStream::connect(link(studio).0).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.set_nodelay(true).unwrap();
    stream
}

pub struct Answer {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

/// Sends a request whose head, without the closing lines, is given as it is.
pub fn exchange(studio: &Studio, head: &str, body: &[u8]) -> Answer {
    let (mut stream, mut answer) = (connect(studio), Vec::new());
    stream.write_all(&[head.as_bytes(), b"\r\nConnection: close\r\n\r\n", body].concat()).unwrap();
    stream.read_to_end(&mut answer).unwrap();
    let end = answer.windows(4).position(|four| four == b"\r\n\r\n").unwrap();
    let head = String::from_utf8_lossy(&answer[..end]).into_owned();
    Answer { status: head[9..12].parse().unwrap(), head, body: answer[end + 4..].to_vec() }
}

pub fn fetch(studio: &Studio, method: &str, route: &str, body: &[u8]) -> Answer {
    let (host, token) = link(studio);
    exchange(
        studio,
        &format!("{method} /{token}/{route} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {}", body.len()),
        body,
    )
}

pub fn download(studio: &Studio) -> Value {
    serde_json::from_slice(&fetch(studio, "GET", "download", b"").body).unwrap()
}

pub struct Page {
    pub socket: WebSocket<TcpStream>,
    /// The latest message of each type.
    pub latest: BTreeMap<String, Value>,
    pub frame: Option<Vec<u8>>,
}

impl Page {
    pub fn open(studio: &Studio) -> Self {
        let (socket, _) =
            tungstenite::client(studio.url().replace("http", "ws") + "socket", connect(studio)).unwrap();
        let mut page = Self { socket, latest: BTreeMap::new(), frame: None };
        page.wait(|page| page.latest.contains_key("clock"));
        page
    }

    pub fn wait(&mut self, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) {
            match self.socket.read().unwrap() {
                Message::Binary(frame) => self.frame = Some(frame.into()),
                message => {
                    let message: Value = serde_json::from_str(message.to_text().unwrap()).unwrap();
                    self.latest.insert(message["type"].as_str().unwrap().into(), message);
                }
            }
        }
    }

    pub fn get(&self, kind: &str) -> &Value {
        self.latest.get(kind).unwrap_or(&Value::Null)
    }

    /// Gives the refusal, if there is one.
    pub fn attempt(&mut self, mut request: Value) -> Option<Value> {
        request["ticket"] = json!(7);
        self.latest.remove("done");
        self.socket.send(Message::text(request.to_string())).unwrap();
        self.wait(|page| page.get("done")["ticket"] == 7 || page.get("refused")["ticket"] == 7);
        self.latest.remove("refused")
    }

    #[track_caller]
    pub fn ask(&mut self, request: Value) {
        assert_eq!(self.attempt(request), None);
    }

    /// The cause of a refusal.
    #[track_caller]
    pub fn refusal(&mut self, request: Value) -> Value {
        self.attempt(request).expect("a refusal")["cause"].take()
    }

    #[track_caller]
    pub fn order(&mut self, kind: &str) {
        self.ask(json!({ "type": kind }));
    }

    #[track_caller]
    pub fn seek(&mut self, time: f64) {
        self.ask(json!({ "type": "seek", "time": time }));
    }

    #[track_caller]
    pub fn add(&mut self, element: Value) {
        self.ask(json!({ "type": "edit", "edit": { "add": element } }));
    }

    pub fn barriers(&self) -> Vec<&str> {
        let barriers = self.get("scene")["scene"]["barriers"].as_array().into_iter().flatten();
        barriers.map(|barrier| barrier["id"].as_str().unwrap()).collect()
    }

    /// Saves, to learn the hash.
    pub fn hash(&mut self) -> String {
        self.order("save");
        self.get("saved")["state_hash"].as_str().unwrap().into()
    }
}
