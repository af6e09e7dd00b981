//! Bookland's pages and JSON API: a thin shell over the registry's operations.

mod account;
mod agency;
mod catalogue;
mod kit;
mod public;
mod server;
#[cfg(test)]
mod tests;

pub use agency::demo::Demo;
pub use server::{Error, Network, Options, Provider, Server};

fn routes() -> kit::Routes {
    let mut routes = kit::Routes::default();
    server::routes(&mut routes);
    public::routes(&mut routes);
    account::routes(&mut routes);
    catalogue::routes(&mut routes);
    agency::routes(&mut routes);
    routes
}

fn navigation(visit: &kit::Visit) -> Vec<kit::Section> {
    if visit.user.is_none() {
        let sign_in = vec![("/sign-in", "sign-in", kit::Access::Public)];
        return vec![(None, [public::links(visit), agency::links(visit), sign_in].concat())];
    }
    vec![
        (Some("nav-agency"), agency::links(visit)),
        (Some("nav-catalogue"), catalogue::links(visit)),
        (Some("nav-tools"), public::links(visit)),
        (Some("nav-manage"), account::links(visit)),
    ]
}
