//! Questions on standard error, answers from standard input.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use anyhow::{Context as _, bail};
use bookland_record::advisor::{self, Advice, Question, Step};

const LONGEST_ANSWER: u64 = 200;

pub fn run() -> anyhow::Result<Advice> {
    let mut answers = Vec::new();
    loop {
        match advisor::walk(&answers)? {
            Step::Advise(advice) => return Ok(*advice),
            Step::Ask(question) => match choose(&question)? {
                Some(word) => answers.push(word),
                None => drop(answers.pop()),
            },
        }
    }
}

/// The word of the choice made, or `None` to go back.
fn choose(question: &Question) -> anyhow::Result<Option<&'static str>> {
    let mut menu = format!("{}\n", question.text);
    for (number, choice) in (1..).zip(&question.choices) {
        menu += &format!("{number:4}  {}\n", choice.label);
    }
    write!(io::stderr(), "{menu}")?;
    let count = question.choices.len();
    loop {
        let answer = prompt(&format!("Choose 1 to {count}, or b to go back: "))?
            .context("the question got no answer; to ask without questions, give --material, --change or --compare")?;
        let mut numbered = (1..).zip(&question.choices);
        let is_chosen = |number: usize, word: &str| {
            answer == word
                || answer == number.to_string()
                || matches!((&*answer, word), ("y", "yes") | ("n", "no"))
        };
        match numbered.find(|&(number, choice)| is_chosen(number, choice.word)) {
            Some((_, choice)) => return Ok(Some(choice.word)),
            None if answer == "b" => return Ok(None),
            None if io::stdin().is_terminal() => {}
            None => bail!(
                "{answer:?} does not answer {:?}; give a number from 1 to {count}",
                question.text
            ),
        }
    }
}

/// `None` if the person does not know.
pub fn yes_or_no(question: &str) -> io::Result<Option<bool>> {
    loop {
        match prompt(&format!("{question} (yes, no, or Enter if unsure) "))?.as_deref() {
            Some("y" | "yes") => return Ok(Some(true)),
            Some("n" | "no") => return Ok(Some(false)),
            Some("") | None => return Ok(None),
            Some(_) => {}
        }
    }
}

/// One line in lower case, or `None` at the end of the input.
fn prompt(text: &str) -> io::Result<Option<String>> {
    write!(io::stderr(), "{text}")?;
    let mut line = Vec::new();
    let length = io::stdin().lock().take(LONGEST_ANSWER).read_until(b'\n', &mut line)?;
    writeln!(io::stderr())?;
    Ok((length > 0).then(|| String::from_utf8_lossy(&line).trim().to_lowercase()))
}
