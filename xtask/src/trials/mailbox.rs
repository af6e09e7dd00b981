//! A mail server on loopback that only notes which notice went from whom to whom.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

/// Time for another server to pick the same notice, if it could.
const DAWDLE: Duration = Duration::from_millis(20);

/// It neither sends for this address nor delivers to it.
pub const UNKNOWN: &str = "nobody@example.net";

pub struct Mail {
    pub sender: String,
    pub recipient: String,
    pub id: String,
}

/// Gives the server's URL and what arrives. It stops taking mail once that is dropped.
pub fn open() -> io::Result<(String, Receiver<Mail>)> {
    open_taking(DAWDLE)
}

/// The same, for a server that takes so long over each message.
pub fn open_taking(time: Duration) -> io::Result<(String, Receiver<Mail>)> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let (url, (arrive, arrived)) = (format!("smtp://{}", listener.local_addr()?), mpsc::channel());
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let arrive = arrive.clone();
            thread::spawn(move || converse(&stream, &arrive, time));
        }
    });
    Ok((url, arrived))
}

fn converse(mut stream: &TcpStream, arrive: &Sender<Mail>, time: Duration) -> io::Result<()> {
    let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
    let (mut sender, mut recipient) = (String::new(), String::new());
    stream.write_all(b"220 ready\r\n")?;
    while let Some(line) = lines.next() {
        if line.contains(UNKNOWN) {
            stream.write_all(b"550 no\r\n")?;
            continue;
        } else if let Some(to) = line.strip_prefix("RCPT TO:") {
            to.clone_into(&mut recipient);
        } else if let Some(from) = line.strip_prefix("MAIL FROM:") {
            from.clone_into(&mut sender);
        } else if line == "DATA" {
            stream.write_all(b"354 go on\r\n")?;
            let message: Vec<_> = lines.by_ref().take_while(|line| line != ".").collect();
            let id = message.into_iter().find(|line| line.starts_with("Message-ID:"));
            thread::sleep(time);
            let mail = Mail {
                sender: sender.clone(),
                recipient: recipient.clone(),
                id: id.unwrap_or_default(),
            };
            arrive.send(mail).map_err(|_| io::ErrorKind::BrokenPipe)?;
        }
        stream.write_all(b"250 done\r\n")?;
    }
    Ok(())
}
