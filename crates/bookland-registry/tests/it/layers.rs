//! The crate's modules point one way.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

/// Each module may use only those before it.
const LAYERS: &str = "message error text locale page version db words ids actor registry
    history settings profile site idempotency mail registrants
    withheld ledger blocks intake
    catalogue release
    accounts trade import public export
    agency
    upkeep testing";

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The first name of each path that follows `prefix`, as in `crate::a::b` or `crate::{a::b, c}`.
fn first_names<'a>(source: &'a str, prefix: &str) -> Vec<&'a str> {
    let mut names = Vec::new();
    for rest in source.split(prefix).skip(1) {
        let mut depth = 0;
        for (at, c) in [(0, ',')].into_iter().chain(rest.char_indices().map(|(at, c)| (at + 1, c)))
        {
            depth += i32::from(c == '{') - i32::from(c == '}');
            if at > 0 && depth == 0 {
                break;
            } else if depth <= 1 && matches!(c, '{' | ',') {
                names.extend(rest[at..].trim_start().split(|c| !is_name(c)).next());
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// The code under `path` that is not for tests.
fn source(path: &Path) -> String {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|file| source(&file.unwrap().path())).collect();
    }
    let is_test = path.ends_with("tests.rs") || path.ends_with("public/columns.rs");
    let text = if is_test { String::new() } else { fs::read_to_string(path).unwrap() };
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    code.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

#[test]
fn no_module_uses_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (layers, lib): (Vec<_>, _) =
        (LAYERS.split_whitespace().collect(), source(&root.join("lib.rs")));
    let mut modules = first_names(&lib, "mod ");
    modules.retain(|module| !layers.contains(module));
    assert_eq!(modules, [""; 0], "give these a place in LAYERS");

    let mut homes = HashMap::new();
    for (rank, module) in layers.iter().enumerate() {
        homes.insert(*module, rank);
        homes.extend(
            first_names(&lib, &format!("pub use {module}::")).into_iter().map(|it| (it, rank)),
        );
    }
    let mut upward = Vec::new();
    for (rank, module) in layers.iter().enumerate() {
        let path = Some(root.join(module)).filter(|it| it.is_dir());
        let code = source(&path.unwrap_or(root.join(format!("{module}.rs"))));
        let later =
            first_names(&code, "crate::").into_iter().filter(|it| homes.get(it) > Some(&rank));
        upward.extend(later.map(|name| format!("{module} uses {name}")));
    }
    assert_eq!(upward, [""; 0]);
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let code = "use crate::a::b; use crate::{c::{x, y}, D,\n e}; fn f() { crate::g::h(1, i) }";
    assert_eq!(first_names(code, "crate::"), ["a", "c", "D", "e", "g"]);
}
