//! A server on loopback that answers as it is told to, and keeps what it was asked.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::workspace::shared;

#[derive(Clone)]
pub enum Reply {
    /// A status with any header lines after it, and a body.
    Whole(String, Vec<u8>),
    Hang,
    HangUp,
}

pub fn recorded(status: &str, file: &str) -> Result<Reply> {
    Ok(Reply::Whole(status.into(), std::fs::read(shared(&format!("corpus/lookup/{file}"))?)?))
}

pub fn plain(status: &str, body: &str) -> Reply {
    Reply::Whole(status.into(), body.into())
}

/// The first rule whose text is in a request's address answers it. Its last reply repeats.
type Rules = Vec<(&'static str, Vec<Reply>)>;

pub struct Replay {
    pub address: String,
    asked: Arc<Mutex<Vec<(Instant, String)>>>,
}

impl Replay {
    pub fn start(rules: Rules) -> Result<Self> {
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let replay =
            Self { address: format!("http://{}", listener.local_addr()?), asked: Arc::default() };
        let asked = Arc::clone(&replay.asked);
        thread::spawn(move || {
            let mut rules = rules;
            for stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                let rule = rules
                    .iter_mut()
                    .find(|(text, _)| head.first().is_some_and(|it| it.contains(text)));
                let reply = rule.map_or(plain("404", "<html>Not found</html>"), |(_, replies)| {
                    if replies.len() > 1 { replies.remove(0) } else { replies[0].clone() }
                });
                asked
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .push((Instant::now(), head.join("\n")));
                thread::spawn(move || answer(stream, reply));
            }
        });
        Ok(replay)
    }

    /// The time and the head of each request since the last call.
    pub fn asked(&self) -> Vec<(Instant, String)> {
        std::mem::take(&mut self.asked.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

fn answer(mut stream: TcpStream, reply: Reply) {
    match reply {
        Reply::Whole(head, body) => {
            let head = head.replacen("\n", " Status\r\n", 1);
            let head = format!(
                "HTTP/1.1 {head}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
                body.len()
            );
            _ = stream.write_all(&[head.as_bytes(), &body].concat());
        }
        Reply::Hang => thread::sleep(Duration::from_secs(60)),
        Reply::HangUp => {}
    }
}
