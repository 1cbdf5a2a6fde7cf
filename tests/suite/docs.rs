//! The examples in the docs must work.

use camelback::internals::files::Source;
use camelback::internals::theme::{Asset, Object, Theme};
use camelback::internals::tui::Config;

use crate::support::*;

#[test]
fn the_files_shown_in_the_docs_can_be_read() {
    let pages = ["editor", "looks", "park-file"]
        .map(|page| std::fs::read_to_string(in_project(&format!("docs/{page}.md"))).unwrap())
        .concat();
    let examples: Vec<&str> =
        pages.split("```ron\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert_eq!(examples.len(), 4);
    for text in examples {
        let source = Source::new("example", text);
        match text.split('(').next().unwrap() {
            "Config" => drop(Config::parse(&source).unwrap()),
            "Theme" => drop(Theme::parse(&source).unwrap()),
            "Object" => drop(Object::parse(&source).unwrap()),
            _ => drop(parse(text).unwrap()),
        }
    }
}
