//! Drawing the editor's text, and requesting the pictures that go with it.

use std::io;
use std::time::Instant;

use ratatui::layout::Rect;

use super::Session;
use super::display::Display;
use super::drafts::DraftQuality;
use super::render_worker::{RenderRequest, RenderResult, RenderSubject};
use crate::editor::input::MouseTarget;
use crate::i18n::tr;
use crate::render::{Backend, Size};
use crate::term::{FullScreen, ascii};
use crate::tui::panels::draw;

impl Session {
    pub(super) fn redraw(&mut self) -> io::Result<()> {
        let mut text = Display::blank_buffer()?;
        let output = &mut self.editor.output;
        let capabilities = &mut self.capabilities;
        output.usable_graphics = capabilities.usable_protocols();
        capabilities.is_link_slow = self.display.writer.link.is_slow();
        output.is_link_slow = capabilities.is_link_slow;
        let graphics = output.graphics();
        let backend = output.backend;
        let route = capabilities.route(graphics);
        output.cell_size = graphics.cell_size(capabilities);
        output.graphics_warning = capabilities.graphics_warning(graphics);
        self.screen.set_mouse_capture(output.has_mouse)?;
        let mut draw_output = draw(&mut self.editor, &self.styles, &mut text);
        for cell in text
            .content
            .iter_mut()
            .filter(|cell| capabilities.is_ascii() && !cell.symbol().is_ascii())
        {
            cell.set_char(cell.symbol().chars().next().map_or(' ', ascii::ascii_fallback));
        }
        self.display.set_protocol(route.map(|route| (graphics, route)));
        let pixels = |area: Rect| {
            let (width, height) = graphics.max_picture_size(capabilities, area.width, area.height);
            Size::new(width, height)
        };
        let photo = draw_output.picture.filter(|_| route.is_some()).and_then(|area| {
            let size = pixels(area);
            let (cell_width, cell_height) = self.editor.output.cell_size;
            self.editor.set_panel_size(size);
            // A picture may be smaller than its panel.
            let [width, height] =
                [size.width.div_ceil(cell_width), size.height.div_ceil(cell_height)]
                    .map(|cells| cells as u16);
            draw_output.regions.add(Rect { width, height, ..area }, MouseTarget::Picture);
            let mut photo = self.editor.photo_request(size)?;
            photo.content.is_bold = capabilities.needs_bold_track(graphics, area.width);
            Some((RenderSubject::Photo(Box::new(photo), backend), size))
        });
        let chart = draw_output.chart.clone().map(|(area, chart)| {
            let (width, height) = graphics.chart_size(capabilities, area.width, area.height);
            (RenderSubject::Chart(chart), Size::new(width, height))
        });
        for (layer, subject_and_size) in [photo, chart].into_iter().enumerate() {
            let request = subject_and_size.map(|(subject, size)| RenderRequest {
                subject,
                size,
                graphics,
                capabilities: self.capabilities.clone(),
                draft: None,
            });
            self.request(layer, request);
        }
        self.display.show(text, &draw_output)?;
        self.regions = draw_output.regions;
        FullScreen::set_exit_sequence(self.display.erase_sequence());
        Ok(())
    }

    /// Sends `request` to the layer's render worker if it differs from the last one. `None` removes
    /// the layer's picture.
    fn request(&mut self, layer: usize, request: Option<RenderRequest>) {
        let now = Instant::now();
        let old = self.render_requests[layer].take();
        let drafts = &mut self.draft_controllers[layer];
        let Some(mut request) = request else { return self.display.clear_picture(layer) };
        match old.as_ref().filter(|old| request.has_same_size_and_protocol(old)) {
            Some(old) if old.subject != request.subject => drafts.record_change(now),
            Some(_) => {}
            None => self.display.clear_picture(layer),
        }
        // Graphs would be unreadable at reduced quality.
        request.draft = drafts
            .current_quality(now)
            .map(|draft| if layer == 0 { draft } else { DraftQuality::FULL });
        if old.as_ref() != Some(&request) {
            self.is_rendering |= layer == 0;
            self.render_workers[layer].replace_pending(request.clone());
        }
        self.render_requests[layer] = Some(request);
    }

    /// Passes a finished picture to the display, unless it no longer fits or is a frame too large
    /// for the link.
    pub(super) fn handle_render_result(
        &mut self,
        RenderResult { request: order, strips, fallback_reason }: RenderResult,
    ) -> io::Result<()> {
        if let Some(error) = fallback_reason {
            self.editor.output.backend = Backend::Cpu;
            self.editor.show_error(tr!("Drawing with the built-in renderer: {error}", error));
        }
        let layer = order.layer();
        let wire = &self.display.writer;
        if !self.render_requests[layer].as_ref().is_some_and(|wanted| {
            wanted.has_same_size_and_protocol(&order)
                && wanted.capabilities.route(order.graphics)
                    == order.capabilities.route(order.graphics)
        }) {
            return Ok(());
        }
        let bytes = strips.iter().map(|strip| strip.bytes.len()).sum();
        let is_too_much = |draft| {
            !self.draft_controllers[layer].record_frame(
                draft,
                bytes,
                wire.link.rate(),
                wire.link.is_slow(),
            )
        };
        if order.draft.is_some_and(is_too_much) {
            return Ok(());
        }
        self.display.set_picture(layer, strips, order.draft.is_some())
    }
}
