use crate::desk::Desk;

#[test]
fn an_unknown_command_could_not_run() {
    let run = Desk::new().run(&["frobnicate"]).exits(2);
    assert!(run.stderr.contains("frobnicate"));
}
