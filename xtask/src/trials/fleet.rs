//! Servers on one registry, any of which may be killed while clients use them.

use std::fs::File;
use std::io;
use std::process::Command;
use std::sync::{PoisonError, RwLock};

use anyhow::Result;

use super::http::Connection;
use super::rig::{Rig, Server};
use crate::workspace::run;

pub const SERVERS: usize = 3;

pub struct Fleet<'a> {
    rig: &'a Rig<'a>,
    servers: [RwLock<Option<Server>>; SERVERS],
}

impl<'a> Fleet<'a> {
    pub fn start(rig: &'a Rig<'a>) -> Result<Self> {
        let fleet = Self { rig, servers: Default::default() };
        (0..SERVERS).try_for_each(|server| fleet.replace(server))?;
        Ok(fleet)
    }

    /// Kills a server with SIGKILL, and starts another in its place.
    pub fn replace(&self, server: usize) -> Result<()> {
        let place = || self.servers[server].write().unwrap_or_else(PoisonError::into_inner);
        *place() = None;
        // The log lies beside the registry, so a full disk stops it too.
        let log = File::options().create(true).append(true).open(self.rig.path("servers.log"))?;
        let started = Server::start(self.rig.server_command().stderr(log))?;
        *place() = Some(started);
        Ok(())
    }

    /// The lock is held meanwhile, so a dead server's port, which may be another's now, is never tried.
    pub fn connect(&self, server: usize) -> io::Result<Connection> {
        let place = self.servers[server].read().unwrap_or_else(PoisonError::into_inner);
        Connection::open(place.as_ref().ok_or(io::ErrorKind::NotConnected)?.address)
    }

    /// Makes every write beyond so many bytes of any file fail, as a full disk does. `None` lifts that.
    pub fn limit_files(&self, bytes: Option<u64>) -> Result<()> {
        let limit = bytes.map_or("unlimited".to_owned(), |bytes| bytes.to_string());
        for place in &self.servers {
            if let Some(server) = &*place.read().unwrap_or_else(PoisonError::into_inner) {
                let options = [format!("--pid={}", server.id()), format!("--fsize={limit}:")];
                run(Command::new("prlimit").args(options))?;
            }
        }
        Ok(())
    }
}
