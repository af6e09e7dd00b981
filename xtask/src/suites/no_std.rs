//! `bookland-id` in a program that has neither the standard library nor an allocator.

use std::fs;

use anyhow::Result;

use crate::workspace;

/// Linking `std` would bring a second panic handler, and `alloc` would ask for an allocator.
const PROGRAM: &str = r#"
#![no_std]

#[unsafe(no_mangle)]
pub extern "C" fn hyphenated_len() -> usize {
    let isbn = bookland_id::diagnose("ISBN 0-306-40615-2").isbn();
    isbn.unwrap_or(bookland_id::isbn!("9780306406157")).hyphenated().len()
}

#[panic_handler]
fn stop(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
"#;

pub fn run() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let id = workspace::root().join("crates/bookland-id");
    let manifest = format!(
        "[package]\nname = 'bare'\nedition = '2024'\n\
         [lib]\npath = 'lib.rs'\ncrate-type = ['staticlib']\n\
         [dependencies]\nbookland-id = {{ path = {id:?} }}\n\
         [profile.dev]\npanic = 'abort'\ndebug = false\n[workspace]\n"
    );
    fs::write(folder.path().join("Cargo.toml"), manifest)?;
    fs::write(folder.path().join("lib.rs"), PROGRAM)?;
    for features in ["", "bookland-id/serde"] {
        let mut build = workspace::cargo();
        build.current_dir(folder.path()).env("CARGO_TARGET_DIR", folder.path().join("target"));
        build.env("RUSTFLAGS", "-D warnings");
        workspace::run(build.args(["build", "--quiet", "--offline", "--features", features]))?;
    }
    Ok(())
}
