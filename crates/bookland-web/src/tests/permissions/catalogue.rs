use super::{ALDER, Case, SIGNED_IN, STAFF, fresh, plain};

#[rustfmt::skip]
pub(super) const CASES: &[Case] = &[
    ("GET /blocks", SIGNED_IN, plain),
    ("POST /blocks", STAFF, |world, call| {
        call.query("registrant", world.alder).form(&[("prefix", "978-0-19")])
    }),
    ("GET /assign", SIGNED_IN, plain),
    ("POST /assign", ALDER, |world, call| {
        let fields = [("form", "epub"), ("language", "eng"), ("date", "2027")];
        call.query("registrant", world.alder).form(&fields).form(&[("title", &fresh())])
    }),
    ("GET /numbers", SIGNED_IN, plain),
    ("GET /numbers/{number}", ALDER, |world, call| call.at(world.unpublished)),
];
