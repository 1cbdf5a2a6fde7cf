//! Which command line each key runs.

use crate::key::Key;

#[derive(Clone, Debug)]
struct Binding {
    scope: Scope,
    key: Key,
    line: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Keymap(Vec<Binding>);

impl FromIterator<(Scope, Key, &'static str)> for Keymap {
    fn from_iter<I: IntoIterator<Item = (Scope, Key, &'static str)>>(bindings: I) -> Self {
        let binding =
            |(scope, key, line): (Scope, Key, &str)| Binding { scope, key, line: line.to_owned() };
        Self(bindings.into_iter().map(binding).collect())
    }
}

/// Where a key is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Anywhere,
    Table,
    Warnings,
    ToolPanel,
    Terrain,
    Scenery,
    Ride,
    Start,
    /// What the panels of the terrain and the scenery share.
    Panel,
}

impl Scope {
    pub const NAMED: [(&str, Self); 8] = [
        ("anywhere", Self::Anywhere),
        ("table", Self::Table),
        ("warnings", Self::Warnings),
        ("tool", Self::ToolPanel),
        ("terrain", Self::Terrain),
        ("scenery", Self::Scenery),
        ("ride", Self::Ride),
        ("start", Self::Start),
    ];

    /// The scopes whose keys work here. A key of one hides the same key of those after it.
    fn chain(self) -> impl Iterator<Item = Self> {
        let parent = matches!(self, Self::Terrain | Self::Scenery).then_some(Self::Panel);
        [self].into_iter().chain(parent).chain([Self::Anywhere])
    }

    pub fn includes(self, other: Self) -> bool {
        self.chain().any(|scope| scope == other)
    }
}

impl Keymap {
    pub fn lookup(&self, scope: Scope, key: Key) -> Option<&str> {
        let within =
            |scope: Scope| self.0.iter().find(|bound| bound.scope == scope && bound.key == key);
        scope
            .chain()
            .find_map(within)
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
