//! A bare HTTP client, since the trials must hang up, dawdle and send too much on purpose.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

const PATIENCE: Duration = Duration::from_secs(120);

#[derive(Clone)]
pub struct Request {
    head: String,
    body: Vec<u8>,
}

impl Request {
    pub fn get(path: &str) -> Self {
        Self::new("GET", path)
    }

    /// A request with no body and no length, for a caller that streams its own.
    pub fn new(method: &str, path: &str) -> Self {
        Self { head: format!("{method} {path} HTTP/1.1\r\nHost: localhost\r\n"), body: Vec::new() }
    }

    pub fn post(path: &str, media_type: &str, body: impl Into<Vec<u8>>) -> Self {
        Self::new("POST", path).carrying(media_type, body.into())
    }

    fn carrying(self, media_type: &str, body: Vec<u8>) -> Self {
        let request = self.header("Content-Type", media_type);
        Self { head: request.header("Content-Length", body.len()).head, body }
    }

    pub fn json(path: &str, body: &Value) -> Self {
        Self::with_json("POST", path, body)
    }

    pub fn with_json(method: &str, path: &str, body: &Value) -> Self {
        Self::new(method, path).carrying("application/json", body.to_string().into())
    }

    pub fn header(mut self, name: &str, value: impl std::fmt::Display) -> Self {
        self.head += &format!("{name}: {value}\r\n");
        self
    }

    pub fn bearer(self, token: &str) -> Self {
        self.header("Authorization", format_args!("Bearer {token}"))
    }

    pub fn to(&self, server: SocketAddr) -> Result<Answer> {
        Ok(Connection::open(server)?.ask(self)?)
    }
}

pub struct Answer {
    pub status: u16,
    head: String,
    pub body: String,
}

impl Answer {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    pub fn expect(self, status: u16) -> Result<Self> {
        let start: String = self.body.chars().take(600).collect();
        ensure!(self.status == status, "expected {status}, and got {}: {start}", self.status);
        Ok(self)
    }

    pub fn json(&self) -> Result<Value> {
        serde_json::from_str(&self.body).with_context(|| format!("not JSON: {}", self.body))
    }
}

pub struct Connection(BufReader<TcpStream>);

impl Connection {
    pub fn open(server: SocketAddr) -> io::Result<Self> {
        let stream = TcpStream::connect(server)?;
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        Ok(Self(BufReader::new(stream)))
    }

    pub fn ask(&mut self, request: &Request) -> io::Result<Answer> {
        self.send(request)?;
        self.answer()
    }

    pub fn send(&mut self, request: &Request) -> io::Result<()> {
        self.write(&[request.head.as_bytes(), b"\r\n", &request.body].concat())
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.get_mut().write_all(bytes)
    }

    pub fn answer(&mut self) -> io::Result<Answer> {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            head += &self.line()?;
        }
        let status =
            head.split(' ').nth(1).unwrap_or_default().parse().map_err(io::Error::other)?;
        let (mut answer, mut body) = (Answer { status, head, body: String::new() }, Vec::new());
        if let Some(length) = answer.header("content-length") {
            self.read_into(&mut body, length.parse().map_err(io::Error::other)?)?;
        }
        while answer.header("transfer-encoding").is_some() {
            let length =
                usize::from_str_radix(self.line()?.trim(), 16).map_err(io::Error::other)?;
            self.read_into(&mut body, length)?;
            self.line()?;
            if length == 0 {
                break;
            }
        }
        answer.body = String::from_utf8_lossy(&body).into_owned();
        Ok(answer)
    }

    fn line(&mut self) -> io::Result<String> {
        let mut line = String::new();
        self.0.read_line(&mut line)?;
        if line.ends_with('\n') { Ok(line) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
    }

    fn read_into(&mut self, body: &mut Vec<u8>, length: usize) -> io::Result<()> {
        let start = body.len();
        body.resize(start + length, 0);
        self.0.read_exact(&mut body[start..])
    }
}

/// A form as a browser has it after opening its page: with a cookie and the token that goes with it.
pub struct Form {
    path: String,
    cookie: String,
    token: String,
}

impl Form {
    /// `cookie` is a session's, or empty for a visitor.
    pub fn open(server: SocketAddr, path: &str, cookie: &str) -> Result<Self> {
        let page = Request::get(path).header("Cookie", cookie).to(server)?.expect(200)?;
        let token = page.body.split(r#"name="_token" value=""#).nth(1).context("no form")?;
        let token = token.split('"').next().unwrap_or_default().to_owned();
        let cookie = session(&page).unwrap_or_else(|_| cookie.to_owned());
        Ok(Self { path: path.to_owned(), cookie, token })
    }

    /// Another form of the same page.
    pub fn posting_to(self, path: &str) -> Self {
        Self { path: path.to_owned(), ..self }
    }

    pub fn filled(&self, fields: &str) -> Request {
        let body = format!("_token={}&{fields}", self.token);
        Request::post(&self.path, "application/x-www-form-urlencoded", body)
            .header("Cookie", &self.cookie)
    }
}

/// The session cookie that an answer sets.
pub fn session(answer: &Answer) -> Result<String> {
    let cookie = answer.head.split([' ', ';']).find(|word| word.starts_with("bookland_session="));
    Ok(cookie.context("no session was started")?.to_owned())
}
