//! What is on the screen, and sending only what differs from it: text first, then picture.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, queue};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use crate::term::{Abilities, Graphics, Link, Strip, kitty, tmux};
use crate::tui::panels::Drawn;

/// How long leaving waits for a reply that is still on its way.
const PARTING_WAIT: Duration = Duration::from_millis(500);

#[derive(Default)]
struct Layer {
    area: Option<Rect>,
    /// The picture that should be on show, and whether each strip has been sent.
    strips: Vec<(Strip, bool)>,
    /// The strip to send first, so that a stream of pictures cannot starve the lower ones.
    next_strip: usize,
}

#[derive(Default)]
pub(super) struct Display {
    /// `None` when the screen must be cleared first.
    text: Option<Buffer>,
    caret: Option<Position>,
    /// The park's picture, and the graphs'.
    layers: [Layer; 2],
    /// Whether kitty may hold pictures of ours.
    has_used_kitty: bool,
    /// Where our pane starts, when pictures have to get past tmux.
    beyond_tmux: Option<(u16, u16)>,
    link: Link,
    /// Questions not yet answered, and when the last was asked.
    unanswered: usize,
    asked: Option<Instant>,
}

fn send(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush())
}

impl Display {
    pub fn blank() -> io::Result<Buffer> {
        let (columns, rows) = terminal::size()?;
        Ok(Buffer::empty(Rect::new(0, 0, columns.min(1000), rows.min(500))))
    }

    /// Sends `bytes` and then a question whose answer shows that they have been dealt with.
    fn send_tracked(&mut self, bytes: &[u8]) -> io::Result<()> {
        let now = Instant::now();
        self.link.sent(bytes.len(), now);
        (self.unanswered, self.asked) = (self.unanswered + 1, Some(now));
        send(&[bytes, Abilities::STATUS_QUESTION.as_bytes()].concat())
    }

    pub fn ask(&mut self, questions: &str) -> io::Result<()> {
        self.send_tracked(questions.as_bytes())
    }

    pub fn caught_up(&mut self) {
        self.unanswered = self.unanswered.saturating_sub(1);
        if self.unanswered == 0 {
            self.link.answered(Instant::now());
        }
    }

    pub fn answer_due(&self) -> Option<Instant> {
        self.asked.filter(|_| self.unanswered > 0).map(|asked| asked + PARTING_WAIT)
    }

    /// When `show` has more to send even if nothing happens.
    pub fn wake_at(&self) -> Option<Instant> {
        let now = Instant::now();
        self.layers
            .iter()
            .flat_map(|layer| &layer.strips)
            .any(|(_, sent)| !sent)
            .then(|| self.link.busy_until(now).unwrap_or(now))
    }

    /// The screen can no longer be trusted to show what was sent.
    pub fn invalidate(&mut self) {
        self.text = None;
    }

    pub fn is_slow(&self) -> bool {
        self.link.is_slow()
    }

    pub fn draw_with(&mut self, graphics: Graphics, multiplexed: bool) {
        self.has_used_kitty |= graphics == Graphics::Kitty;
        // A pane that moves is resized too, and that clears the screen.
        let known = self.beyond_tmux.filter(|_| self.text.is_some());
        self.beyond_tmux = (multiplexed && !graphics.is_text())
            .then(|| known.or_else(tmux::pane_origin).unwrap_or_default());
    }

    pub fn drop_picture(&mut self, layer: usize) {
        if !std::mem::take(&mut self.layers[layer].strips).is_empty() {
            self.invalidate();
        }
    }

    /// Takes a new picture, and starts to send it.
    pub fn offer(&mut self, layer: usize, strips: Vec<Strip>) -> io::Result<()> {
        let layer = &mut self.layers[layer];
        let is_shown = |strip: &Strip| layer.strips.iter().any(|(old, sent)| *sent && old == strip);
        layer.strips = strips
            .into_iter()
            .map(|strip| (is_shown(&strip), strip))
            .map(|(sent, strip)| (strip, sent))
            .collect();
        if self.text.is_some() { self.send_burst(Vec::new(), self.caret) } else { Ok(()) }
    }

    pub fn show(&mut self, text: Buffer, drawn: &Drawn) -> io::Result<()> {
        let mut has_moved = false;
        for (layer, area) in
            self.layers.iter_mut().zip([drawn.picture, drawn.chart.as_ref().map(|(area, _)| *area)])
        {
            has_moved |= std::mem::replace(&mut layer.area, area) != area;
        }
        let mut bytes = Vec::new();
        let old = match self.text.take().filter(|old| old.area == text.area && !has_moved) {
            Some(old) => old,
            None => {
                if self.has_used_kitty {
                    let erase = kitty::ERASE_ALL.as_bytes();
                    bytes.extend(if self.beyond_tmux.is_some() {
                        tmux::wrapped(erase)
                    } else {
                        erase.into()
                    });
                }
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
        self.send_burst(bytes, drawn.caret)
    }

    /// Sends `bytes` and then what it can of the picture.
    fn send_burst(&mut self, mut bytes: Vec<u8>, caret: Option<Position>) -> io::Result<()> {
        let has_picture = self.add_strips(0, &mut bytes)? || self.add_strips(1, &mut bytes)?;
        if bytes.is_empty() && self.caret == caret {
            return Ok(());
        }
        match caret {
            Some(Position { x, y }) => queue!(bytes, cursor::MoveTo(x, y), cursor::Show)?,
            None if self.caret.is_some() => queue!(bytes, cursor::Hide)?,
            None => {}
        }
        self.caret = caret;
        if has_picture { self.send_tracked(&bytes) } else { send(&bytes) }
    }

    /// Adds as many unsent strips as the link can take now, and says whether it added any.
    fn add_strips(&mut self, layer: usize, bytes: &mut Vec<u8>) -> io::Result<bool> {
        let layer = &mut self.layers[layer];
        let Some(area) = layer.area.filter(|_| self.link.busy_until(Instant::now()).is_none())
        else {
            return Ok(false);
        };
        let (start, count, first) = (bytes.len(), layer.strips.len(), layer.next_strip);
        for index in (first..first + count).map(|index| index % count) {
            let (strip, sent) = &mut layer.strips[index];
            if *sent {
                continue;
            }
            if bytes.len() > start && bytes.len() - start + strip.bytes.len() > self.link.burst() {
                layer.next_strip = index;
                return Ok(true);
            }
            queue!(bytes, cursor::MoveTo(area.x, area.y + strip.row))?;
            match self.beyond_tmux {
                Some((left, top)) => bytes.extend(tmux::wrapped_at(
                    &strip.bytes,
                    left + area.x,
                    top + area.y + strip.row,
                )),
                None => bytes.extend(&strip.bytes),
            }
            *sent = true;
        }
        layer.next_strip = 0;
        Ok(bytes.len() > start)
    }
}
