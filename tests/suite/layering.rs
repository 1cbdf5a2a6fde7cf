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
        ("folders::", &["files/", "theme/user", "editor/", "cli/"]),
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

/// The file that defines what `path` names, going through the `pub use` of each folder on the way.
fn resolve(sources: &BTreeMap<String, String>, path: &[&str]) -> Option<String> {
    let mut folder = String::new();
    for (index, name) in path.iter().enumerate() {
        if sources.contains_key(&format!("{folder}{name}")) {
            return Some(format!("{folder}{name}"));
        } else if sources.contains_key(&format!("{folder}{name}/mod")) {
            folder += &format!("{name}/");
            continue;
        }
        let own = imports(sources.get(&format!("{folder}mod"))?, &format!("{folder}mod"));
        let origin =
            own.into_iter().find(|import| import.last() == Some(&path[index].to_owned()))?;
        // A macro is exported by its own name, from where it stands.
        if origin == path[..=index] {
            return None;
        }
        return resolve(sources, &origin.iter().map(String::as_str).collect::<Vec<_>>());
    }
    None
}

/// The path from the crate's root of each name that a file's `use` items bring in.
fn imports(code: &str, file: &str) -> Vec<Vec<String>> {
    let module: Vec<&str> = file.split('/').filter(|name| *name != "mod").collect();
    let items = code.split("use ").skip(1).filter_map(|rest| rest.split(';').next());
    let names = items.flat_map(|item| {
        let (stem, list) = item.split_once('{').unwrap_or(("", item));
        let names = list.split([',', '}']).map(str::trim).filter(|name| !name.is_empty());
        names.map(move |name| format!("{stem}{name}"))
    });
    let rooted = |name: String| {
        let mut path = module.clone();
        for part in name.split("::") {
            match part {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                part => path.push(part),
            }
        }
        path.into_iter().map(str::to_owned).collect()
    };
    names.map(rooted).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let sources = sources();
    // A folder's own file names all the others.
    let is_checked = |file: &str| !file.ends_with("/mod") && file != "lib";
    let used = |(file, code): (&String, &String)| {
        let found = imports(code, file).into_iter().filter_map(|path| {
            resolve(&sources, &path.iter().map(String::as_str).collect::<Vec<_>>())
        });
        (file.clone(), found.filter(|other| other != file).collect())
    };
    let mut left: BTreeMap<String, BTreeSet<String>> =
        sources.iter().filter(|(file, _)| is_checked(file)).map(used).collect();
    assert!(
        left["editor/setup"].contains("editor/state")
            && left["editor/state"].contains("park/coaster")
    );
    while let Some(leaf) = left
        .iter()
        .find(|(_, uses)| uses.iter().all(|own| !left.contains_key(own)))
        .map(|(file, _)| file.clone())
    {
        left.remove(&leaf);
    }
    assert!(left.is_empty(), "{:?}", left.keys());
}
