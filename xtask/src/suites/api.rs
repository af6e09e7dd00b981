//! Schemathesis, sending requests that it makes up from the OpenAPI document to a real server.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::workspace::{self, Profile};

/// Left out are the checks that expect every request that fits the schema to be accepted, or every
/// other refused: the registry's rules go beyond a schema, and it reads some values generously.
const CHECKS: &str = "not_a_server_error,status_code_conformance,content_type_conformance,\
    response_headers_conformance,response_schema_conformance,unsupported_method,\
    allow_header_conformance,ignored_auth";

const SET_UP: &[&str] = &[
    "init --agency Agency --country GB",
    "range add 978-1-7384000..978-1-7384999",
    "registrant add Press",
    "block add 978-0-571 --registrant 1",
    "assign --registrant 1 --title Title --form paperback --language eng --date 2020",
    "user add tester@example.org --role administrator",
];

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub fn run() -> Result<()> {
    let (program, folder) = (workspace::bookland(Profile::Debug)?, tempfile::tempdir()?);
    let bookland = |line: &str| {
        let mut command = Command::new(&program);
        command.args(line.split(' ')).args(["--json", "--registry", "bookland.db"]);
        command.current_dir(&folder).env_remove("BOOKLAND_SMTP_URL");
        command
    };
    for line in SET_UP {
        workspace::output(&mut bookland(line), &[0])?;
    }
    let mut add_token = bookland("token add Test --user tester@example.org --scope manage");
    let token = member(&workspace::output(&mut add_token, &[0])?, "secret")?;
    let mut serve = bookland("serve --quiet --no-rate-limits --listen 127.0.0.1:0");
    let mut server = Server(serve.stdout(Stdio::piped()).spawn()?);
    let mut greeting = String::new();
    BufReader::new(server.0.stdout.take().context("no output")?).read_line(&mut greeting)?;
    let document = format!("http://{}/api/openapi.json", member(&greeting, "listen")?);

    let mut fuzz = workspace::python_tool("schemathesis")?;
    fuzz.current_dir(&folder).args(["run", &document, "--checks", CHECKS]);
    fuzz.args(["--header", &format!("Authorization: Bearer {token}")]);
    // Revoking its own token would end the test early.
    fuzz.args(["--exclude-operation-id", "revokeToken", "--warnings", "off", "--no-shrink"]);
    let examples = std::env::var("BOOKLAND_API_EXAMPLES").unwrap_or_else(|_| "10".to_owned());
    fuzz.args(["--phases", "coverage,fuzzing", "--max-examples", &examples, "--seed", "2108"]);
    workspace::run(fuzz.args(["--suppress-health-check", "all"]))
}

fn member(json: &str, name: &str) -> Result<String> {
    let object: Value = serde_json::from_str(json).with_context(|| format!("not JSON: {json}"))?;
    Ok(object[name].as_str().with_context(|| format!("no {name} in {json}"))?.to_owned())
}
