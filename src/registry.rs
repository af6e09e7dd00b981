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

pub fn warn(warnings: &[Message]) {
    for warning in warnings {
        tell(&format!("warning: {}", crate::remedy::with_its_command(warning)));
    }
}
