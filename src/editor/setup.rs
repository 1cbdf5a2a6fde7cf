//! Creating and configuring an editor, and resetting it for another document.

use super::document::Document;
use super::panel_settings::{CameraSubject, OutputSettings, TableView};
use super::registry;
use super::settings::Config;
use super::state::Editor;
use super::table::Cursor;
use crate::camera::placement::best_orbit;
use crate::graphics::GraphicsProtocol;
use crate::i18n::tr;
use crate::park::{Shot, missing_assets, shadowed_assets_warning};
use crate::render::Backend;

/// The width and height of a cell in pixels, until the terminal reports them.
const DEFAULT_CELL_SIZE: (u32, u32) = (8, 16);
/// The lines in a page of the table until it has been drawn, which in a script it never is.
const DEFAULT_PAGE_LINES: usize = 10;

impl Editor {
    pub fn new(document: Document) -> Self {
        let usable_graphics = vec![GraphicsProtocol::Blocks];
        let mut editor = Self {
            document,
            cursor: Cursor::default(),
            mode: Default::default(),

            mode_form_field: 0,
            holds_later_track: false,
            is_scripted: false,
            table: TableView { page_lines: DEFAULT_PAGE_LINES, ..TableView::default() },
            view: Default::default(),
            bottom_panel: Default::default(),
            output: OutputSettings {
                graphics: None,
                usable_graphics,
                colours: None,
                backend: Backend::Auto,
                graphics_warning: None,
                has_mouse: true,
                is_link_slow: false,
                cell_size: DEFAULT_CELL_SIZE,
                picture_size: OutputSettings::DEFAULT_SIZE,
            },
            terrain_tools: Default::default(),
            site_tools: Default::default(),
            guide: None,
            keymap: registry::default_keymap(),
            dispatch: registry::run,
            input: Default::default(),
            registers: Default::default(),
            background: Default::default(),
            message: None,
            changed_options: Default::default(),
            session_request: None,
            has_quit: false,
            has_unfixed_error: false,
        };
        editor.reset_for_new_document();
        editor
    }

    /// Clears the state left by the previous document, and shows any warning about the new one.
    pub(crate) fn reset_for_new_document(&mut self) {
        self.leave_panel();
        self.cursor = Cursor::default();
        self.background.analysis = None;
        self.bottom_panel.selected_finding = None;
        self.registers.marks.clear();
        self.site_tools = Default::default();

        self.reset_camera();
        if let Some(problem) = self
            .document
            .warnings
            .first()
            .filter(|_| self.document.import_report.is_empty())
            .map(ToString::to_string)
            .or_else(|| shadowed_assets_warning(self.park()))
        {
            self.show_message(problem);
        }
        if !self.document.import_report.is_empty() {
            let report_hint = tr!("`:import-report` shows this again.");
            let lines = self.document.import_report.iter().map(|line| line.trim());
            self.show_message(
                lines
                    .chain((!self.is_scripted).then_some(report_hint.as_str()))
                    .collect::<Vec<_>>()
                    .join(" "),
            );
        }
        if let Some(problem) =
            missing_assets(self.park()).first().map(|missing| missing.cause.to_string())
        {
            self.show_error(problem);
        }
    }

    pub(crate) fn reset_camera(&mut self) {
        // The heading is fixed here, so that the picture does not swing round as the track changes.
        let heading = Some(best_orbit(self.document.paths(), &self.theme()).heading.into());
        self.view.camera = Shot { heading, ..Shot::default() };
        self.view.subject = CameraSubject::Park;
    }

    pub fn configure(&mut self, config: Config) {
        self.keymap = config.keymap;
        self.output.has_mouse = config.has_mouse;
        self.output.colours = config.colours;
        self.output.picture_size = config.picture_size.unwrap_or(self.output.picture_size);
        self.view.default_theme = config.theme.or(self.view.default_theme.take());
        self.output.graphics = config.graphics;
        self.output.backend = config.backend;
    }

    /// Reloads the park's file if another program has written it and there are no unsaved changes.
    pub(crate) fn reload_if_changed(&mut self) {
        if self.document.is_modified()
            || self.latest_nudge().is_some()
            || !self.document.has_changed_on_disk()
        {
            return;
        }
        match self.document.reload(self.cursor) {
            Ok(cursor) => {
                self.cursor = cursor;
                self.close_tool_panel();
                self.show_message(tr!("The file changed on disk, and was read again"));
            }
            Err(error) => self.show_error(error),
        }
    }
}
