#![no_main]

use camelback::internals::editor::{Document, Editor, reference};
use camelback::internals::tui::{Ink, draw};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Commands that take a file would read and write wherever the input said.
    static BARRED: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(|| {
        let page = reference();
        let usages = page.split('`').filter(|usage| usage.contains("FILE"));
        let names = usages.filter_map(|usage| usage.split(' ').next());
        names.chain(["w", "wq", "x", "e", "o", "keep-element"]).map(str::to_owned).collect()
    });
    let mut editor =
        Editor::new(Document::new(camelback_fuzz::small_park()).expect("a valid park"));
    for line in String::from_utf8_lossy(data).lines().take(12) {
        let name = line.trim().trim_start_matches(':').split(char::is_whitespace).next();
        if !BARRED.iter().any(|barred| Some(barred.as_str()) == name)
            && name != Some("panic-for-a-test")
        {
            editor.run_scripted(line).ok();
        }
    }
    editor.settle().ok();
    draw(&mut editor, &Ink::new(true), &mut Buffer::empty(Rect::new(0, 0, 80, 24)));
    camelback_fuzz::exercise(editor.park().clone());
});
