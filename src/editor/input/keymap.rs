//! Which command line each key runs.

use crate::input::Key;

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
    /// The table, while the picture is the plan.
    Plan,
    Warnings,
    ToolPanel,
    Terrain,
    Scenery,
    Site,
    Ride,
    Start,
    /// The keys that the terrain, scenery, site and camera panels share.
    FormPanel,
    Camera,
    Graphs,
    Keyframes,
    Model,
    /// The keys of the menu that the leader key opens.
    Menu,
}

impl Scope {
    pub const NAMED: [(&str, Self); 15] = [
        ("anywhere", Self::Anywhere),
        ("table", Self::Table),
        ("plan", Self::Plan),
        ("site", Self::Site),
        ("warnings", Self::Warnings),
        ("tool", Self::ToolPanel),
        ("terrain", Self::Terrain),
        ("scenery", Self::Scenery),
        ("ride", Self::Ride),
        ("start", Self::Start),
        ("camera", Self::Camera),
        ("graphs", Self::Graphs),
        ("curve", Self::Keyframes),
        ("model", Self::Model),
        ("menu", Self::Menu),
    ];

    /// This scope and those that it inherits keys from. An earlier binding shadows a later one.
    fn chain(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |scope| match scope {
            Self::Terrain | Self::Scenery | Self::Site | Self::Camera => Some(Self::FormPanel),
            Self::Graphs | Self::Plan => Some(Self::Table),
            Self::Anywhere | Self::Menu => None,
            _ => Some(Self::Anywhere),
        })
    }

    pub fn includes(self, other: Self) -> bool {
        self.chain().any(|scope| scope == other)
    }
}

impl Keymap {
    pub fn lookup(&self, scope: Scope, key: Key) -> Option<&str> {
        let find_in = |scope: Scope| {
            self.0.iter().find(|binding| binding.scope == scope && binding.key == key)
        };
        scope
            .chain()
            .find_map(find_in)
            .map(|binding| binding.line.as_str())
            .filter(|line| !line.is_empty())
    }

    /// Whether `key` is bound in any scope.
    pub fn is_bound(&self, key: Key) -> bool {
        self.0.iter().any(|binding| binding.key == key)
    }

    /// Binds `key` to a command line in `scope`. An empty `line` disables the key.
    pub fn bind(&mut self, scope: Scope, key: Key, line: &str) {
        self.0.retain(|binding| (binding.scope, binding.key) != (scope, key));
        self.0.insert(0, Binding { scope, key, line: line.to_owned() });
    }

    /// The keys that run `command`, with sequences through the menu last.
    pub fn keys_for(&self, command: &str) -> Vec<String> {
        let bindings = |in_menu: bool| {
            self.0.iter().filter(move |binding| {
                binding.line == command && in_menu == (binding.scope == Scope::Menu)
            })
        };
        let leader =
            self.0.iter().find(|binding| binding.line == "menu").map(|binding| binding.key);
        let through_menu =
            bindings(true).filter_map(|binding| Some(format!("{}\u{a0}{}", leader?, binding.key)));
        let mut keys: Vec<String> = Vec::new();
        for key in bindings(false).map(|binding| binding.key.to_string()).chain(through_menu) {
            keys.extend(Some(key).filter(|key| !keys.contains(key)));
        }
        keys
    }

    /// The first key that runs `command`, or `:command` if it has none.
    pub fn hint(&self, command: &str) -> String {
        self.keys_for(command).into_iter().next().unwrap_or_else(|| format!(":{command}"))
    }

    pub fn bindings(&self, scope: Scope) -> impl Iterator<Item = (Key, &str)> {
        let in_scope =
            self.0.iter().filter(move |binding| binding.scope == scope && !binding.line.is_empty());
        in_scope.map(|binding| (binding.key, binding.line.as_str()))
    }
}
