//! Moving about in the graphs.

use crate::chart::Quantity;
use crate::editor::command::{
    COUNT, CommandArgs, CommandGroup, CommandResult, Completions, command, plain_entries, word,
};
use crate::editor::input::Scope;
use crate::editor::{BottomTab, Editor};
use crate::i18n::tr;

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "In the graphs", scope: Scope::Graphs, commands: &[
    command("graph-forward", &[COUNT], "l right", "Move the cursor, and the train, a quarter of a second on", |editor, args| step_cursor(editor, args, STEP_SECONDS)),
    command("graph-back", &[COUNT], "h left", "Move them back", |editor, args| step_cursor(editor, args, -STEP_SECONDS)),
    command("graph", &[word("GRAPH", graph_names).optional()], "enter", "Fill the panel with one graph, or show all that fit", toggle_single_graph),
]};

/// How far one key press moves the graphs' cursor.
const STEP_SECONDS: f64 = 0.25;

fn graph_names(_: &Editor, _: &[&str]) -> Completions {
    plain_entries(Quantity::NAMED.map(|(name, _)| name).into_iter().chain(["all"]))
}

fn step_cursor(editor: &mut Editor, args: &mut CommandArgs, seconds: f64) -> CommandResult {
    editor.bottom_panel.tab = BottomTab::Graphs;
    editor.current_analysis();
    editor.chart_data();
    let time = editor.graph_cursor_time().unwrap_or(0.0) + seconds * args.count()? as f64;
    editor.move_graph_cursor(time);
    Ok(())
}

fn toggle_single_graph(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let options = Quantity::NAMED
        .map(|(name, quantity)| (name, Some(quantity)))
        .into_iter()
        .chain([("all", None)]);
    let chosen: Option<Option<Quantity>> = args.choice(&options.collect::<Vec<_>>())?;
    editor.current_analysis();
    let index = chosen.flatten().map(|quantity| {
        editor.graph_quantities().iter().position(|shown| *shown == quantity).ok_or_else(|| {
            match quantity {
                Quantity::Blocks => {
                    tr!("the blocks have a graph only where several trains can run")
                }
                _ => tr!("the seats of this vehicle do not move that way"),
            }
        })
    });
    let index = index.transpose()?;
    let panel = &mut editor.bottom_panel;
    panel.shows_single_graph = chosen.map_or(!panel.shows_single_graph, |graph| graph.is_some());
    panel.selected_graph = index.unwrap_or(panel.selected_graph);
    panel.tab = BottomTab::Graphs;
    Ok(())
}
