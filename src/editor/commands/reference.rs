//! The command table as the page `docs/keys.md`.

use super::{ALIASES, GROUPS};

pub fn reference() -> String {
    let aliases: Vec<String> =
        ALIASES.iter().map(|(short, long)| format!("`{short}` for `{long}`")).collect();
    let mut page = format!(
        "# Keys and commands\n\n\
         <!-- Written from the command table: UPDATE_DOCS=1 cargo test key_reference -->\n\n\
         Every action is a command. Type `:` and its name, or press its key. Digits before a key\n\
         are its `COUNT`. Short names: {}.\n",
        aliases.join(", ")
    );
    for group in GROUPS {
        page +=
            &format!("\n## {}\n\n| keys | command | does |\n| --- | --- | --- |\n", group.title);
        for command in group.commands {
            let keys: Vec<String> =
                command.keys.split_whitespace().map(|key| format!("`{key}`")).collect();

            let row = [
                keys.join(" "),
                format!("`{}`", command.signature.usage()),
                command.help.to_owned(),
            ];
            page += &format!("| {} |\n", row.map(|cell| cell.replace('|', "\\|")).join(" | "));
        }
    }
    page
}

/// The titles and the help in the table, for the test of the translations.
pub fn table_texts() -> impl Iterator<Item = &'static str> {
    super::all().flat_map(|(group, command)| [group.title, command.help])
}
