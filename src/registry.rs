//! Opening the registry that `--registry` names.

use bookland_registry::{Location, Message, Registry};

use crate::context::Context;
use crate::output::tell;

impl Context {
    pub fn location(&self) -> anyhow::Result<Location> {
        self.registry.parse().map_err(anyhow::Error::msg)
    }

    pub fn open_registry(&self) -> anyhow::Result<Registry> {
        Ok(Registry::open(&self.location()?, self.ranges()?)?)
    }

    pub fn open_or_create_registry(&self) -> anyhow::Result<Registry> {
        Ok(Registry::open_or_create(&self.location()?, self.ranges()?)?)
    }
}

pub fn warn(warnings: &[Message]) {
    for warning in warnings {
        tell(&format!("warning: {}", crate::remedy::with_its_command(warning)));
    }
}
