//! Connects to the PostgreSQL address in the first argument, and prints the answer to the query in
//! the second. `cargo xtask suite addresses` compares that with psql's.

use std::process::ExitCode;

use bookland_store::{Database, Error, Location, Result, Value};

fn ask(address: &str, sql: &str) -> Result<()> {
    let location: Location = address.parse().map_err(Error::failed)?;
    Database::new(&location).read(|tx| {
        tx.each_row(sql, &[], |row| {
            if let Some(Value::Text(text)) = row.first() {
                println!("{text}");
            }
            Ok(())
        })
    })
}

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let answered = match (arguments.next(), arguments.next()) {
        (Some(address), Some(sql)) => ask(&address, &sql),
        _ => Err(Error::failed("usage: session ADDRESS QUERY")),
    };
    answered.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
