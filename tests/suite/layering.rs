//! Dependencies point one way. The table of folders in `docs/architecture.md` is the rule.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::*;

/// The code of each file in `src`, without its comments, by its path from there.
fn sources() -> BTreeMap<String, String> {
    let (mut paths, mut found) = (vec![in_project("src")], BTreeMap::new());
    while let Some(path) = paths.pop() {
        let Ok(text) = std::fs::read_to_string(&path) else {
            paths.extend(std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        };
        let code = text.lines().map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>();
        let name = path.strip_prefix(in_project("src")).unwrap().with_extension("");
        found.insert(name.display().to_string(), code.join("\n"));
    }
    found
}

fn words_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let word =
        |rest: &'a str| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    code.split(prefix).skip(1).map(word)
}

/// What each folder may use, directly or through another.
fn allowed() -> BTreeMap<String, BTreeSet<String>> {
    let page = std::fs::read_to_string(in_project("docs/architecture.md")).unwrap();
    let table = page.split("| may use |\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let mut allowed: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for row in table.lines().skip(1) {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let mut uses = BTreeSet::new();
        for name in cells[3].split(", ").filter(|name| !name.is_empty()) {
            uses.extend(
                allowed.get(name).unwrap_or_else(|| panic!("{name} must be higher up")).clone(),
            );
            uses.insert(name.to_owned());
        }
        allowed.insert(cells[1].trim_matches('`').to_owned(), uses);
    }
    allowed
}

#[test]
fn no_folder_uses_one_that_it_may_not() {
    let (allowed, mut checked) = (allowed(), 0);
    for (file, code) in sources().iter().filter(|(file, _)| !["lib", "main"].contains(&&file[..])) {
        let folder = file.split('/').next().unwrap();
        let own = allowed.get(folder).unwrap_or_else(|| panic!("{folder} is not in the table"));
        for used in words_after(code, "crate::").filter(|used| *used != folder) {
            assert!(own.contains(used), "{file} uses {used}");
            checked += 1;
        }
    }
    assert!(checked > 300 && !allowed["editor"].contains("term"));
}

#[test]
fn each_outer_library_stays_in_its_place() {
    let homes: [(&str, &[&str]); 4] = [
        ("ratatui::", &["tui/"]),
        ("crossterm::", &["term/", "tui/", "cli/"]),
        ("wgpu::", &["render/gpu/"]),
        ("folders::", &["files/", "theme/own", "editor/", "cli/"]),
    ];
    for (library, places) in homes {
        let sources = sources();
        let users: Vec<_> = sources.iter().filter(|(_, code)| code.contains(library)).collect();
        assert!(!users.is_empty(), "{library}");
        for (file, _) in users {
            assert!(places.iter().any(|place| file.starts_with(place)), "{file} uses {library}");
        }
    }
}
