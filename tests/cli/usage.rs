use crate::desk::Desk;

#[test]
fn an_unknown_command_could_not_run() {
    let run = Desk::new().run(&["frobnicate"]).exits(2);
    assert!(run.stderr.contains("frobnicate"));
}

#[test]
fn shells_and_man_are_told_the_commands() {
    let desk = Desk::new();
    assert!(desk.run(&["completions", "fish"]).exits(0).stdout.contains("bar-reduction"));
    assert!(desk.run(&["man"]).exits(0).stdout.contains(".TH bookland 1"));
    desk.run(&["man", "-o", "man1"]).exits(0);
    assert!(desk.read("man1/bookland-check.1").contains("Examples"));
}
