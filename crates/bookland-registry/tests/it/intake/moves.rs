use bookland_registry::{BlockMove, Import};

use super::{item, mistyped, press};
use crate::feed::ours;
use crate::press::Press;

#[test]
fn a_preview_shows_each_block_as_the_import_leaves_it_with_a_jump_first() {
    let press = Press::with_blocks(&["978-0-571", super::PREFIX]);
    let list = format!(
        "ISBN,Title\n{},Tides\n{},Stray\n{},Salt\n{},Fog\n",
        ours(0),
        item(770),
        item(0),
        mistyped(900)
    );
    let mut preview = Import::default();
    preview.dry_run = true;
    let (before, (_, seen)) = (press.holdings(), press.take_in_with(&list, &preview));
    assert_eq!(press.holdings(), before);
    let done = press.take_in(&list);
    let figures = |it: &BlockMove| {
        (it.after.used, it.after.left, it.after.held, it.after.next, it.warnings())
    };
    assert!(seen.moves.iter().map(figures).eq(done.moves.iter().map(figures)));

    let [jump, step] = &done.moves[..] else { panic!("{:?}", done.moves) };
    assert_eq!([&step.before, &jump.before], [&before[0], &before[1]]);
    assert_eq!(press.holdings(), [step.after.clone(), jump.after.clone()]);
    let furthest = jump.furthest.as_ref().unwrap();
    assert_eq!((furthest.id, furthest.source.to_string()), (item(770), "list, row 3".to_owned()));
    assert_eq!((jump.is_jump, jump.warnings()[0].code()), (true, "block-jumps"));
    assert_eq!((step.is_jump, step.warnings()), (false, vec![]));
}

#[test]
fn a_long_list_of_titles_is_no_jump() {
    let titled: Vec<_> = (0..300).collect();
    let moved = press().take_in(&super::owned(300, &titled)).moves.remove(0);
    assert_eq!((moved.passed_over, moved.after.left), (0, 700));
}
