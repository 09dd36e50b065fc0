//! A webhook's receiver, which a test can break.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::Value;

use super::SECRET;
use crate::harness::eventually;

#[derive(Clone, Copy, Default)]
pub enum Mood {
    #[default]
    Accepts,
    Answers(u16),
    HangsUp,
    Hangs,
}

#[derive(Default)]
struct Seen {
    mood: Mood,
    accepted: Vec<Value>,
    refused: Vec<Value>,
    held: Vec<TcpStream>,
}

pub struct Receiver {
    pub url: String,
    seen: Arc<Mutex<Seen>>,
}

impl Receiver {
    pub fn start(mood: Mood) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/{SECRET}", listener.local_addr().unwrap());
        let seen = Arc::new(Mutex::new(Seen { mood, ..Seen::default() }));
        let receiver = Self { url, seen: Arc::clone(&seen) };
        std::thread::spawn(move || {
            for mut socket in listener.incoming().flatten() {
                let Some(json) = read_request(&socket) else { continue };
                let seen = &mut *seen.lock().unwrap();
                let list = if matches!(seen.mood, Mood::Accepts) { &mut seen.accepted } else { &mut seen.refused };
                list.push(json);
                let head = |status| format!("HTTP/1.1 {status} X\r\nLocation: /{SECRET}\r\nContent-Length: 0\r\n\r\n");
                match seen.mood {
                    Mood::Accepts => drop(socket.write_all(head(200).as_bytes())),
                    Mood::Answers(status) => drop(socket.write_all(head(status).as_bytes())),
                    Mood::HangsUp => {}
                    Mood::Hangs => seen.held.push(socket),
                }
            }
        });
        receiver
    }

    /// A `[[notify]]` that leads here.
    pub fn table(&self, keys: &str) -> String {
        format!("[[notify]]\nwebhook = '{}'\n{keys}\n", self.url)
    }

    pub fn set(&self, mood: Mood) {
        self.seen.lock().unwrap().mood = mood;
    }

    pub fn accepted(&self) -> Vec<Value> {
        self.seen.lock().unwrap().accepted.clone()
    }

    pub fn refused(&self) -> Vec<Value> {
        self.seen.lock().unwrap().refused.clone()
    }

    /// Waits until it has accepted that many, and gives them all.
    #[track_caller]
    pub fn wait_for(&self, count: usize) -> Vec<Value> {
        eventually(|| self.accepted(), |all| all.len() >= count)
    }

    /// The same, with each as its event and its subject.
    #[track_caller]
    pub fn events(&self, count: usize) -> Vec<String> {
        let brief = |json: &Value| format!("{} {}", json["event"], json["subject"]).replace('"', "");
        self.wait_for(count).iter().map(brief).collect()
    }
}

fn read_request(socket: &TcpStream) -> Option<Value> {
    let mut reader = BufReader::new(socket);
    let head: Vec<_> = reader.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let header =
        |name: &str| head.iter().find_map(|line| Some(line.to_lowercase().strip_prefix(name)?.trim().to_owned()));
    let mut body = vec![0; header("content-length:")?.parse().ok()?];
    reader.read_exact(&mut body).ok()?;
    let is_json_post =
        head[0].starts_with(&format!("POST /{SECRET} ")) && header("content-type:")? == "application/json";
    serde_json::from_slice(&body).ok().filter(|_| is_json_post)
}
