//! A way to a database on loopback that can fall silent, as a firewall or a frozen machine does.

use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

pub struct Relay {
    pub address: SocketAddr,
    counts: Arc<Counts>,
}

#[derive(Default)]
struct Counts {
    accepted: AtomicUsize,
    /// The connections before this one pass nothing on, and are not closed either.
    silent_before: AtomicUsize,
}

impl Relay {
    pub fn to(server: SocketAddr) -> io::Result<Self> {
        let (listener, counts) = (TcpListener::bind("127.0.0.1:0")?, Arc::<Counts>::default());
        let relay = Self { address: listener.local_addr()?, counts: Arc::clone(&counts) };
        thread::spawn(move || -> io::Result<()> {
            loop {
                let (client, index) =
                    (listener.accept()?.0, counts.accepted.fetch_add(1, Ordering::SeqCst));
                let server = TcpStream::connect(server)?;
                for (from, to) in [(client.try_clone()?, server.try_clone()?), (server, client)] {
                    let counts = Arc::clone(&counts);
                    thread::spawn(move || {
                        pass(from, to, || index < counts.silent_before.load(Ordering::SeqCst))
                    });
                }
            }
        });
        Ok(relay)
    }

    /// Silences the connections that are open. New ones work.
    pub fn forget_connections(&self) {
        self.counts
            .silent_before
            .store(self.counts.accepted.load(Ordering::SeqCst), Ordering::SeqCst);
    }

    /// Silences new ones too.
    pub fn freeze(&self) {
        self.counts.silent_before.store(usize::MAX, Ordering::SeqCst);
    }
}

fn pass(mut from: TcpStream, mut to: TcpStream, is_silent: impl Fn() -> bool) -> io::Result<()> {
    to.set_nodelay(true)?;
    let mut buffer = [0; 8192];
    loop {
        let length = from.read(&mut buffer).unwrap_or(0);
        while is_silent() {
            thread::park();
        }
        if length == 0 {
            return to.shutdown(Shutdown::Both);
        }
        to.write_all(&buffer[..length])?;
    }
}
