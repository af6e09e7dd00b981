//! Bookland's pages and JSON API: a thin shell over the registry's operations.

mod account;
mod agency;
mod catalogue;
mod kit;
mod public;
mod schemas;
mod server;
#[cfg(test)]
mod tests;

pub use agency::demo::Demo;
pub use server::{Error, Network, Options, Server};

fn routes() -> kit::Routes {
    let mut routes = kit::Routes::default();
    server::routes(&mut routes);
    public::routes(&mut routes);
    account::routes(&mut routes);
    catalogue::routes(&mut routes);
    agency::routes(&mut routes);
    routes
}
