//! The catalogues, and a language that an operator drops in.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use bookland_registry::{RegistryKind, Role};

use super::{Call, Site};
use crate::Options;
use crate::kit::text::{ENGLISH, Languages, TRANSLATIONS};

const SWEDISH: &str = "language-name = Svenska
sign-in = Logga in
message-wrong-credentials = Fel adress eller lösenord.
message-password-length = Minst { $least } tecken.
";

fn site_with(files: &[(&str, &str)]) -> Site {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let options = Options { languages: Some(folder.path().to_owned()), ..Options::default() };
    Site::new(RegistryKind::Publisher, options)
}

fn message_ids() -> BTreeSet<&'static str> {
    let lines = ENGLISH.iter().flat_map(|source| source.lines());
    let messages = lines.filter(|line| line.starts_with(char::is_alphabetic));
    messages.filter_map(|line| Some(line.split_once('=')?.0.trim())).collect()
}

#[test]
fn a_dropped_in_file_adds_a_language() {
    let site = site_with(&[("sv.ftl", SWEDISH)]);
    let browser = site.visitor();
    let wish = |wish| browser.send(Call::new("GET /sign-in").header("accept-language", wish));
    wish("da, sv-FI;q=0.8, en;q=0.5").has("<html lang=\"sv\"").has("Logga in").has("Email address");
    wish("sv;q=0.2, en-GB").has("<h1>Sign in").has("Svenska");
    browser.follow(browser.get("/language?to=sv&next=/sign-in")).has("Logga in");
    let guess = [("email", "a@example.org"), ("password", "guess")];
    browser.post("/sign-in", &guess).has("Fel adress eller lösenord.");
    let editor = site.signed_in(&site.person("Editor", Role::Editor, None));
    let short = [("current", super::harness::PASSWORD), ("password", "short")];
    let change = Call::new("POST /account/password").form(&short).header("accept-language", "sv");
    editor.send(change).faults("password", "Minst 12 tecken.");
}

/// In a language whose every message is a mark, any word left on a page is outside the catalogues.
#[test]
fn pages_have_no_words_of_their_own() {
    let marks: String = message_ids().iter().map(|id| format!("{id} = ¤\n")).collect();
    let site = site_with(&[("en.ftl", &marks)]);
    let administrator = site.signed_in(&site.person("Tester", Role::Administrator, None));
    let pages =
        ["/account", "/users", "/users/new", "/tokens", "/settings", "/check", "/check/file"];
    let answers = pages.map(|path| administrator.get(path)).into_iter();
    for answer in answers.chain(["/", "/sign-in", "/nothing"].map(|path| site.visitor().get(path)))
    {
        let text = answer.text.split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
        let mut text: String = text.collect();
        for data in ["Example Press", "tester@example.org", "Tester", "Español", "Suomi"] {
            text = text.replace(data, "");
        }
        assert!(!text.contains(char::is_alphabetic), "{text}");
    }
}

#[test]
fn a_broken_file_is_named_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("fi.ftl"), "save = Tallenna\nsign-in Kirjaudu\n").unwrap();
    let error = Languages::load(Some(folder.path())).err().unwrap().to_string();
    assert!(error.contains("fi.ftl: line 2"), "{error}");
}

#[test]
fn every_message_that_the_source_names_exists() {
    fn walk(folder: &Path, source: &mut String) {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            match path.is_dir() {
                true if path.ends_with("tests") || path.ends_with("kit") => {}
                true => walk(&path, source),
                false => *source += &fs::read_to_string(path).unwrap(),
            }
        }
    }
    let (mut source, known) = (String::new(), message_ids());
    walk(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut source);
    let starts = ["t!(visit, \"", ".hint(\"", ".submit(\""];
    let uses = starts.iter().flat_map(|start| source.split(start).skip(1));
    let named: BTreeSet<_> = uses.filter_map(|rest| rest.split('"').next()).collect();
    assert!(named.len() > 100);
    assert_eq!(named.difference(&known).collect::<Vec<_>>(), Vec::<&&str>::new());
}

#[test]
fn the_file_for_translators_has_the_rules_text_too() {
    let file = Site::publisher().visitor().get("/assets/en.ftl").is(200).text;
    let ids = file.lines().filter(|line| line.starts_with(char::is_alphabetic));
    let mut seen = BTreeSet::new();
    for id in ids.filter_map(|line| line.split(' ').next()) {
        assert!(seen.insert(id), "{id} is there twice");
    }
    assert!(seen.iter().filter(|id| id.starts_with("message-")).count() > 150);

    let translated = file
        .replace("A password needs from", "Merkkejä")
        .replace("form-paperback = Paperback", "form-paperback = Nidottu")
        .replace("Wrong check digit", "Väärä tarkiste")
        .replace("advice-question = ", "advice-question = Kysymys: ");
    let site = site_with(&[("en.ftl", &translated)]);
    let editor = site.signed_in(&site.person("Editor", Role::Editor, None));
    let short = [("current", super::harness::PASSWORD), ("password", "short")];
    editor.post("/account/password", &short).faults("password", "Merkkejä 12 to 1000");
    editor.get("/assign").has("Nidottu");
    editor.get("/check?value=978-0-571-08989-4").has("Väärä tarkiste");
    editor.get("/advisor").has("Kysymys: ");
}

/// Each message of a catalogue, with the variables that it uses.
fn variables(catalogue: &str) -> BTreeMap<&str, BTreeSet<&str>> {
    let (mut all, mut id) = (BTreeMap::<_, BTreeSet<_>>::new(), "");
    for line in catalogue.lines().filter(|line| !line.starts_with('#')) {
        if line.starts_with(char::is_alphabetic) {
            id = line.split(' ').next().unwrap();
        }
        let names = line.split("{ $").skip(1).filter_map(|rest| rest.split(' ').next());
        all.entry(id).or_default().extend(names);
    }
    all
}

#[test]
fn each_translation_has_every_message_with_its_variables() {
    let file = Site::publisher().visitor().get("/assets/en.ftl").text;
    let is_name = |id: &str| {
        id.strip_prefix("country-").is_some_and(|it| it.len() == 2)
            || id.strip_prefix("language-").is_some_and(|it| it.len() == 3)
    };
    let mut english = variables(&file);
    english.retain(|id, _| !is_name(id));
    english.insert("translation-note", BTreeSet::new());
    for (tag, [pages, _]) in TRANSLATIONS {
        let own = variables(pages);
        let differing: BTreeSet<_> = english
            .keys()
            .chain(own.keys())
            .filter(|id| english.get(*id) != own.get(*id))
            .collect();
        assert!(differing.is_empty(), "{tag}: {differing:?}");
    }
}

#[test]
fn spanish_and_finnish_are_built_in_and_an_operator_can_reword_them() {
    let site = site_with(&[("es.ftl", "sign-in = Entrar")]);
    let page = |tag| site.visitor().send(Call::new("GET /sign-in").header("accept-language", tag));
    page("es-MX").has("<h1>Entrar").has("Correo electrónico");
    page("fi").has("<h1>Kirjaudu sisään");
    Site::agency()
        .visitor()
        .send(Call::new("GET /apply/isbn").header("accept-language", "fi"))
        .has("Ruotsi");
}
