//! Which command line each key runs.

use super::commands::{self, Scope};
use crate::term::Key;

#[derive(Clone, Debug)]
struct Binding {
    scope: Scope,
    key: Key,
    line: String,
}

#[derive(Clone, Debug)]
pub(super) struct Keymap(Vec<Binding>);

impl Default for Keymap {
    fn default() -> Self {
        let bindings = commands::all().flat_map(|(group, command)| {
            command.keys.split_whitespace().map(|name| Binding {
                scope: group.scope,
                key: name.parse().expect("the command table names real keys"),
                line: command.name.to_owned(),
            })
        });
        Self(bindings.collect())
    }
}

impl Keymap {
    /// A key of the scope in hand hides the same key of `Scope::Anywhere`.
    pub fn lookup(&self, scope: Scope, key: Key) -> Option<&str> {
        let within =
            |scope: Scope| self.0.iter().find(|bound| bound.scope == scope && bound.key == key);
        within(scope)
            .or_else(|| within(Scope::Anywhere))
            .map(|bound| bound.line.as_str())
            .filter(|line| !line.is_empty())
    }

    /// An empty line leaves the key doing nothing.
    pub fn bind(&mut self, scope: Scope, key: Key, line: &str) {
        self.0.retain(|bound| (bound.scope, bound.key) != (scope, key));
        self.0.insert(0, Binding { scope, key, line: line.to_owned() });
    }

    pub fn keys<'a>(&'a self, command: &'a str) -> impl Iterator<Item = Key> + 'a {
        self.0.iter().filter(move |bound| bound.line == command).map(|bound| bound.key)
    }

    /// The first key of a command, or how to reach it if it has none.
    pub fn hint(&self, command: &str) -> String {
        self.keys(command).next().map_or_else(|| format!(":{command}"), |key| key.to_string())
    }
}
