//! Which sequences of children a composite allows.

/// A state for each place of a name in the schema's expression. The schemas are unambiguous, so
/// a name leads from a state to at most one other.
pub(crate) struct Automaton {
    states: Vec<State>,
}

#[derive(Default)]
struct State {
    /// The child that leads here. The first state has none.
    name: &'static str,
    next: Vec<usize>,
    is_end: bool,
}

/// A part of an expression, by the states in which it can start and end.
#[derive(Default)]
struct Piece {
    first: Vec<usize>,
    last: Vec<usize>,
    may_be_empty: bool,
}

type Words = std::iter::Peekable<std::str::Split<'static, char>>;

impl Automaton {
    /// Reads names, brackets, `|`, `?`, `*` and `+`, with a space between any two.
    pub(super) fn new(expression: &'static str) -> Self {
        let mut automaton = Self { states: vec![State::default()] };
        let whole = automaton.choice(&mut expression.split(' ').peekable());
        automaton.link(&[0], &whole.first);
        automaton.states[0].is_end = whole.may_be_empty;
        whole.last.into_iter().for_each(|last| automaton.states[last].is_end = true);
        automaton
    }

    fn link(&mut self, from: &[usize], to: &[usize]) {
        from.iter().for_each(|&state| self.states[state].next.extend(to));
    }

    fn choice(&mut self, words: &mut Words) -> Piece {
        let mut whole = self.sequence(words);
        while words.next_if_eq(&"|").is_some() {
            let other = self.sequence(words);
            whole.first.extend(other.first);
            whole.last.extend(other.last);
            whole.may_be_empty |= other.may_be_empty;
        }
        whole
    }

    fn sequence(&mut self, words: &mut Words) -> Piece {
        let mut whole = Piece { may_be_empty: true, ..Piece::default() };
        while let Some(word) = words.next_if(|word| !matches!(*word, "|" | ")")) {
            let piece = self.repeated(word, words);
            self.link(&whole.last, &piece.first);
            if whole.may_be_empty {
                whole.first.extend(piece.first);
            }
            whole.last.retain(|_| piece.may_be_empty);
            whole.last.extend(piece.last);
            whole.may_be_empty &= piece.may_be_empty;
        }
        whole
    }

    fn repeated(&mut self, word: &'static str, words: &mut Words) -> Piece {
        let mut piece = if word == "(" {
            let inner = self.choice(words);
            words.next();
            inner
        } else {
            let state = vec![self.states.len()];
            self.states.push(State { name: word, ..State::default() });
            Piece { first: state.clone(), last: state, may_be_empty: false }
        };
        while let Some(sign) = words.next_if(|word| matches!(*word, "?" | "*" | "+")) {
            piece.may_be_empty |= sign != "+";
            if sign != "?" {
                self.link(&piece.last, &piece.first);
            }
        }
        piece
    }

    fn step(&self, state: usize, name: &str) -> Option<usize> {
        self.states[state].next.iter().copied().find(|&next| self.states[next].name == name)
    }

    /// Where the schema first names such a child, which orders them.
    pub(crate) fn rank(&self, name: &str) -> Option<usize> {
        self.states.iter().position(|state| state.name == name)
    }

    pub(crate) fn allows<'a>(&self, mut names: impl Iterator<Item = &'a str>) -> bool {
        let end = names.try_fold(0, |state, name| self.step(state, name));
        end.is_some_and(|state| self.states[state].is_end)
    }

    /// For each name, whether it is among the most that are allowed in this order, the earlier
    /// first. `None` if something that is needed is not there.
    pub(crate) fn most_of(&self, names: &[&str]) -> Option<Vec<bool>> {
        // How many more can be kept from each state, with the names from each place on.
        let mut gains = vec![Vec::from_iter(self.states.iter().map(|it| it.is_end.then_some(0)))];
        for name in names.iter().rev() {
            let later: &Vec<Option<u32>> = gains.last()?;
            let if_kept = |state| later[self.step(state, name)?].map(|count| count + 1);
            gains.push((0..self.states.len()).map(|it| later[it].max(if_kept(it))).collect());
        }
        gains.reverse();
        gains[0][0]?;
        let mut state = 0;
        let keeps = |(at, name): (usize, &&str)| {
            let is_best = |next: &usize| gains[at + 1][*next].map(|it| it + 1) == gains[at][state];
            self.step(state, name).filter(is_best).map(|next| state = next).is_some()
        };
        Some(names.iter().enumerate().map(keeps).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::Automaton;

    #[test]
    fn as_much_as_fits_is_kept() {
        let automaton = Automaton::new("( a ( b + | c ) ? d * )");
        assert!(automaton.allows(["a", "b", "b", "d"].into_iter()));
        assert!(!automaton.allows(["a", "b", "c"].into_iter()));
        assert_eq!(automaton.most_of(&["a", "c", "b", "b"]), Some(vec![true, false, true, true]));
        assert_eq!(automaton.most_of(&["a", "a"]), Some(vec![true, false]));
        assert_eq!(automaton.most_of(&["b", "d"]), None);
    }
}
