//! Opening the registry that `--registry` names.

use bookland_registry::{Interest, Location, Message, PATIENCE, Registry};

use crate::context::Context;
use crate::output::tell;

impl Context {
    pub fn location(&self) -> anyhow::Result<Location> {
        self.registry.parse().map_err(anyhow::Error::msg)
    }

    pub fn open_registry(&self) -> anyhow::Result<Registry> {
        Ok(self.patient(&Registry::open(&self.location()?, self.ranges()?)?))
    }

    pub fn open_or_create_registry(&self) -> anyhow::Result<Registry> {
        Ok(self.patient(&Registry::open_or_create(&self.location()?, self.ranges()?)?))
    }

    fn patient(&self, registry: &Registry) -> Registry {
        registry.waiting(self.patience().unwrap_or(PATIENCE), Interest::default())
    }
}

/// A message may quote an address that was given in the place of some other argument.
pub fn without_passwords(message: &str) -> String {
    let arguments = std::env::args_os().filter_map(|argument| argument.into_string().ok());
    arguments.fold(message.to_owned(), |message, argument| {
        let value = argument.strip_prefix("--").and_then(|flag| flag.split_once('='));
        let value = value.map_or(&*argument, |(_, value)| value);
        match value.parse() {
            Ok(address @ Location::Postgres(_))
                if value.contains('@') || value.contains("password") =>
            {
                message.replace(value, &address.to_string())
            }
            _ => message,
        }
    })
}

pub fn warn(warnings: &[Message]) {
    for warning in warnings {
        tell(&format!("warning: {}", crate::remedy::with_its_command(warning)));
    }
}
