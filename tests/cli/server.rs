//! `serve`, `user` and `token`.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Stdio};

use serde_json::Value;

use crate::desk::Desk;

struct Server {
    process: Child,
    greeting: Value,
}

impl Server {
    fn start(desk: &Desk, options: &[&str]) -> Self {
        let mut command = desk.command();
        command.args(["serve", "--json", "--quiet", "--listen", "127.0.0.1:0"]).args(options);
        for setting in ["SMTP_URL", "PUBLIC_URL", "TRUSTED_PROXY", "LANGUAGES"] {
            command.env(format!("BOOKLAND_{setting}"), "");
        }
        let mut process = command.stdout(Stdio::piped()).spawn().expect("bookland starts");
        let mut line = String::new();
        BufReader::new(process.stdout.take().expect("a pipe")).read_line(&mut line).expect("text");
        Self { process, greeting: serde_json::from_str(&line).expect("a greeting") }
    }

    /// Sends a request line and headers.
    fn begin(&self, request: &str, headers: &str) -> TcpStream {
        let address = self.greeting["listen"].as_str().expect("an address");
        let mut stream = TcpStream::connect(address).expect("a server");
        let head = format!("{request} HTTP/1.1\r\nHost: x\r\nConnection: close\r\n{headers}\r\n");
        stream.write_all(head.as_bytes()).expect("a connection");
        stream
    }

    fn get(&self, path: &str, headers: &str) -> String {
        answer(self.begin(&format!("GET {path}"), headers))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        // It may have stopped already.
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

fn answer(mut stream: TcpStream) -> String {
    let mut text = String::new();
    stream.read_to_string(&mut text).expect("an answer");
    text
}

fn publisher() -> Desk {
    let desk = Desk::new();
    desk.run(&["init", "--publisher", "Example Press", "--country", "GB"]).exits(0);
    desk
}

#[test]
fn serve_creates_the_registry_and_prints_a_link_that_opens() {
    let desk = Desk::new();
    let server = Server::start(&desk, &["--public-url", "https://isbn.example.org/"]);
    assert!(desk.path("bookland.db").exists());
    let link = server.greeting["set_up"].as_str().unwrap();
    let page = server.get(link.strip_prefix("https://isbn.example.org").unwrap(), "");
    assert!(page.contains("Welcome to Bookland"), "{page}");
    assert!(server.get("/healthz", "").starts_with("HTTP/1.1 200"));
    assert!(server.get("/metrics", "").contains("route=\"/healthz\""));
    assert!(server.get("/metrics", "X-Forwarded-For: 192.0.2.1\r\n").starts_with("HTTP/1.1 403"));
}

#[test]
fn a_port_that_is_taken_leaves_no_registry() {
    let (desk, taken) = (Desk::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let run = desk.run(&["serve", "--listen", &taken.local_addr().unwrap().to_string()]).exits(2);
    assert!(run.stderr.contains("--listen"), "{}", run.stderr);
    assert!(!desk.path("bookland.db").exists());
}

#[test]
fn users_and_tokens_from_the_command_line_work_on_the_server() {
    let desk = publisher();
    let server = Server::start(&desk, &[]);
    let path = |link: &str| link.trim().replace(server.greeting["url"].as_str().unwrap(), "");
    let first = desk.run(&["user", "add", "ed@example.org", "--role", "editor"]).exits(0).stdout;
    let second = desk.run(&["user", "link", "ED@example.org"]).exits(0).stdout;
    assert!(server.get(&path(&first), "").starts_with("HTTP/1.1 404"));
    assert!(server.get(&path(&second), "").contains("Choose a password"));
    desk.run(&["user", "add", "ed@example.org", "--role", "owner"]).exits(1);
    desk.run(&["user", "set", "ed@example.org", "--role", "owner"]).exits(0);
    assert_eq!(desk.run(&["user", "list", "--json"]).json()[0]["role"], "owner");

    let token = desk.run(&["token", "add", "Shop", "--user", "ed@example.org"]).exits(0).stdout;
    let bearer = format!("Authorization: Bearer {}\r\n", token.trim());
    assert!(server.get("/api/v1/account", &bearer).contains("ed@example.org"));
    let listed = desk.run(&["token", "list", "--json"]).json();
    desk.run(&["token", "revoke", listed[0]["id"].as_str().unwrap()]).exits(0);
    assert!(server.get("/api/v1/account", &bearer).starts_with("HTTP/1.1 401"));
}

#[cfg(unix)]
#[test]
fn slow_uploads_hold_nobody_up_and_are_finished_before_a_stop() {
    let desk = publisher();
    let mut server = Server::start(&desk, &[]);
    let begin_upload = |_| {
        let headers = "Content-Length: 19\r\nExpect: 100-continue\r\n";
        let mut stream = server.begin("POST /api/v1/fix", headers);
        // The server asks for the body once it is handling the request.
        stream.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).unwrap();
        stream.write_all(b"isbn\n").unwrap();
        stream
    };
    let uploads: Vec<_> = (0..12).map(begin_upload).collect();
    assert!(server.get("/check?value=0571089895", "").contains("978-0-571-08989-5"));
    let terminate = format!("kill -TERM {}", server.process.id());
    assert!(std::process::Command::new("sh").args(["-c", &terminate]).status().unwrap().success());
    for mut upload in uploads {
        upload.write_all(b"978997970148X\n").unwrap();
        assert!(answer(upload).ends_with("isbn\n9789979701484\n"));
    }
    assert!(server.process.wait().unwrap().success());
}
