//! What is on the screen, and sending only what differs from it: text first, then pictures.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::time::Instant;

use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, queue};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::terminal_writer::TerminalWriter;
use crate::graphics::GraphicsProtocol;
use crate::term::{GraphicsRoute, Strip, kitty, tmux};
use crate::tui::panels::DrawOutput;

/// The most columns that are drawn, as a terminal may claim any size.
const MAX_COLUMNS: u16 = 1000;
/// The most rows that are drawn, as a terminal may claim any size.
const MAX_ROWS: u16 = 500;
/// The sequences that begin and end a synchronised update (mode 2026), which the terminal shows all
/// at once. A terminal that lacks the mode ignores them.
const SYNCHRONISED_UPDATE: [&[u8]; 2] = [b"\x1b[?2026h", b"\x1b[?2026l"];

#[derive(Default)]
struct Layer {
    area: Option<Rect>,
    /// The picture that should be on show, and whether each strip has been sent.
    strips: Vec<(Strip, bool)>,
    /// Whether the picture is a frame of a motion, and so must be sent all at once.
    is_motion_frame: bool,
}

#[derive(Default)]
pub(super) struct Display {
    pub writer: TerminalWriter,
    /// The text that is on the screen, or `None` when the screen must be cleared first.
    text: Option<Buffer>,
    caret: Option<Position>,
    /// Layer 0 is the park's picture, and layer 1 the graphs.
    layers: [Layer; 2],
    /// The layer that was sent last. The layers take turns.
    last_layer: usize,
    protocol: Option<(GraphicsProtocol, GraphicsRoute)>,
    /// The slots in which kitty holds this process's pictures, and whether each went through tmux.
    kitty_slots: BTreeSet<(u32, bool)>,
    /// The placeholders that are on the screen, by slot.
    placeholders: BTreeMap<u32, Vec<String>>,
}

impl Display {
    pub fn blank_buffer() -> io::Result<Buffer> {
        let (columns, rows) = terminal::size()?;
        Ok(Buffer::empty(Rect::new(0, 0, columns.min(MAX_COLUMNS), rows.min(MAX_ROWS))))
    }

    fn has_more_to_send(&self) -> bool {
        self.layers
            .iter()
            .any(|layer| layer.area.is_some() && layer.strips.iter().any(|(_, sent)| !sent))
    }

    /// When `show` has more to send even if nothing happens.
    pub fn next_send_time(&self) -> Option<Instant> {
        let now = Instant::now();
        self.has_more_to_send().then(|| self.writer.link.busy_until(now).unwrap_or(now))
    }

    /// Makes the next `show` clear the screen and send everything again.
    pub fn invalidate(&mut self) {
        self.text = None;
    }

    pub fn set_protocol(&mut self, protocol: Option<(GraphicsProtocol, GraphicsRoute)>) {
        if std::mem::replace(&mut self.protocol, protocol) != protocol {
            self.layers.iter_mut().for_each(|layer| layer.strips.clear());
            self.invalidate();
        }
    }

    /// The sequences that remove this process's pictures from kitty, and no others.
    pub fn erase_sequence(&self) -> Vec<u8> {
        let erase = |(slot, is_wrapped): &(u32, bool)| {
            let bytes = kitty::erase_sequence(*slot).into_bytes();
            if *is_wrapped { tmux::wrap_passthrough(&bytes) } else { bytes }
        };
        self.kitty_slots.iter().flat_map(erase).collect()
    }

    pub fn clear_picture(&mut self, layer: usize) {
        if !std::mem::take(&mut self.layers[layer].strips).is_empty() {
            self.invalidate();
        }
    }

    /// Sets the picture of layer `index`, and starts to send the strips that have changed.
    pub fn set_picture(
        &mut self,
        index: usize,
        strips: Vec<Strip>,
        is_motion_frame: bool,
    ) -> io::Result<()> {
        // tmux keeps only the newest few pictures for when it draws the pane again.
        let tmux_may_forget =
            self.protocol.is_some_and(|(_, route)| route == GraphicsRoute::DrawnByTmux);
        let layer = &mut self.layers[index];
        let is_same = strips.iter().eq(layer.strips.iter().map(|(strip, _)| strip));
        let is_on_screen = |strip: &Strip| {
            (is_same || !tmux_may_forget)
                && layer.strips.iter().any(|(old, sent)| *sent && old == strip)
        };
        layer.strips = strips
            .into_iter()
            .map(|strip| (is_on_screen(&strip), strip))
            .map(|(sent, strip)| (strip, sent))
            .collect();
        layer.is_motion_frame = is_motion_frame;
        if tmux_may_forget && index == 0 && !is_motion_frame && !is_same {
            self.layers[1].strips.iter_mut().for_each(|(_, sent)| *sent = false);
        }
        if self.text.is_some() { self.send_burst(Vec::new(), self.caret) } else { Ok(()) }
    }

    pub fn show(&mut self, text: Buffer, draw_output: &DrawOutput) -> io::Result<()> {
        let mut bytes = Vec::new();
        let mut has_moved = false;
        let areas = [draw_output.picture, draw_output.chart.as_ref().map(|(area, _)| *area)];
        for (layer, area) in self.layers.iter_mut().zip(areas) {
            has_moved |= std::mem::replace(&mut layer.area, area) != area;
        }
        let old = match self.text.take().filter(|old| old.area == text.area && !has_moved) {
            Some(old) => old,
            None => {
                bytes = self.erase_sequence();
                (self.kitty_slots, self.placeholders) = Default::default();
                queue!(bytes, Clear(ClearType::All))?;
                self.layers
                    .iter_mut()
                    .flat_map(|layer| &mut layer.strips)
                    .for_each(|(_, sent)| *sent = false);
                Buffer::empty(text.area)
            }
        };
        let changes = old.diff(&text);
        if !changes.is_empty() {
            CrosstermBackend::new(&mut bytes).draw(changes.into_iter())?;
        }
        self.text = Some(text);
        self.send_burst(bytes, draw_output.caret)
    }

    /// Sends `bytes`, and then as much of one layer's picture as the link can take now.
    fn send_burst(&mut self, mut bytes: Vec<u8>, caret: Option<Position>) -> io::Result<()> {
        let mut picture = Vec::new();
        if self.writer.link.busy_until(Instant::now()).is_none() {
            for layer in [1 - self.last_layer, self.last_layer] {
                if picture.is_empty() {
                    picture = self.next_strips(layer)?;
                    self.last_layer = layer;
                }
            }
        }
        if bytes.is_empty() && picture.is_empty() && self.caret == caret {
            return Ok(());
        }
        bytes.extend(&picture);
        match caret {
            Some(Position { x, y }) => queue!(bytes, cursor::MoveTo(x, y), cursor::Show)?,
            None if self.caret.is_some() => queue!(bytes, cursor::Hide)?,
            None => {}
        }
        self.caret = caret;
        if picture.is_empty() {
            self.writer.send(&bytes)
        } else {
            self.writer.send_and_query(&bytes)
        }
    }

    /// As many unsent strips as the link can take now, or a whole frame.
    fn next_strips(&mut self, layer: usize) -> io::Result<Vec<u8>> {
        let layer = &mut self.layers[layer];
        let mut bytes = Vec::new();
        let Some((area, (graphics, route))) = layer.area.zip(self.protocol) else {
            return Ok(bytes);
        };
        for (strip, sent) in layer.strips.iter_mut().filter(|(_, sent)| !sent) {
            if !layer.is_motion_frame
                && !bytes.is_empty()
                && bytes.len() + strip.bytes.len() > self.writer.link.max_burst_bytes()
            {
                break;
            }
            let top = area.y + strip.first_row;
            let left = area.x + strip.first_column;
            queue!(bytes, cursor::MoveTo(left, top))?;
            match route {
                GraphicsRoute::Passthrough(x, y) => {
                    let motion = cursor::MoveTo(x + left, y + top).to_string();
                    bytes.extend(tmux::wrap_passthrough_at(&motion, &strip.bytes));
                }
                _ => bytes.extend(&strip.bytes),
            }
            if self.placeholders.insert(strip.slot, strip.placeholders.clone()).as_ref()
                != Some(&strip.placeholders)
            {
                for (y, line) in (top..).zip(&strip.placeholders) {
                    queue!(bytes, cursor::MoveTo(area.x, y), crossterm::style::Print(line))?;
                }
            }
            if graphics == GraphicsProtocol::Kitty {
                self.kitty_slots.insert((strip.slot, route != GraphicsRoute::Direct));
            }
            *sent = true;
        }
        if !layer.is_motion_frame || bytes.is_empty() {
            return Ok(bytes);
        }
        if self.writer.link.is_slow() {
            self.writer.link.reserve_for_text(bytes.len(), Instant::now());
        }
        let [begin, end] = SYNCHRONISED_UPDATE.map(|mode| {
            if matches!(route, GraphicsRoute::Passthrough(..)) {
                tmux::wrap_passthrough(mode)
            } else {
                mode.to_vec()
            }
        });
        Ok([begin, bytes, end].concat())
    }
}
