//! Rendering and encoding the editor's pictures, off the thread that handles input.

use std::cell::OnceCell;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::affinity::with_pinned_threads;
use super::drafts::DraftQuality;
use crate::chart::Chart;
use crate::graphics::GraphicsProtocol;
use crate::park::View;
use crate::photo::{PhotoRequest, Renderer, canvas};
use crate::plan::Drawing;
use crate::render::{Backend, Picture, RenderError, Size};
use crate::term::{Capabilities, Strip, StripOptions};

/// The coarseness of frames seen from a running train, where fine detail cannot be made out and
/// only slows the frames.
const RIDING_COARSENESS: f32 = 2.0;

#[derive(Clone, PartialEq)]
pub(super) enum RenderSubject {
    Photo(Box<PhotoRequest>, Backend),
    Chart(Chart),
}

#[derive(Clone, PartialEq)]
pub(super) struct RenderRequest {
    pub subject: RenderSubject,
    pub size: Size,
    /// The reduced quality of a frame in a motion, or `None` for a still picture.
    pub draft: Option<DraftQuality>,
    pub graphics: GraphicsProtocol,
    pub capabilities: Capabilities,
}

impl RenderRequest {
    /// Whether the picture of one request can stand in for the other's until that is ready.
    pub fn has_same_size_and_protocol(&self, other: &Self) -> bool {
        (self.graphics, self.size) == (other.graphics, other.size)
    }

    fn coarseness(&self) -> f32 {
        let is_aboard = matches!(&self.subject, RenderSubject::Photo(photo, _) if photo.shot.view.follows_train());
        if is_aboard && self.draft == Some(DraftQuality::FULL) { RIDING_COARSENESS } else { 1.0 }
    }

    /// Whether both requests give the same strips, as the last frame of a motion and the still
    /// picture after it may.
    fn has_same_output(&self, other: &Self) -> bool {
        let quality =
            |request: &Self| (request.draft.unwrap_or(DraftQuality::FULL), request.coarseness());
        quality(self) == quality(other) && Self { draft: other.draft, ..self.clone() } == *other
    }

    /// The display's layer for this request: 0 for the park, 1 for the graphs.
    pub fn layer(&self) -> usize {
        usize::from(matches!(self.subject, RenderSubject::Chart(_)))
    }
}

pub(super) struct RenderResult {
    pub request: RenderRequest,
    pub strips: Vec<Strip>,
    /// Why the built-in back end was used in place of the requested one.
    pub fallback_reason: Option<RenderError>,
}

#[derive(Default)]
pub(super) struct RenderWorker {
    renderer: Option<(Backend, Renderer)>,
    /// A separate pool, as a search keeps the global one busy. The render thread starts it, so its
    /// threads inherit that thread's low priority.
    pool: OnceCell<Option<ThreadPool>>,
    /// The last draft frame, which is reused if the next request would give the same strips.
    last_draft: Option<(RenderRequest, Vec<Strip>)>,
}

impl RenderWorker {
    pub fn render_and_encode(&mut self, request: RenderRequest) -> RenderResult {
        if let Some((_, strips)) =
            self.last_draft.take().filter(|(last, _)| last.has_same_output(&request))
        {
            return RenderResult { request, strips, fallback_reason: None };
        }
        let cached_renderer = &mut self.renderer;
        let mut render_and_encode = || {
            let DraftQuality { pixel_size: side, max_colours } =
                request.draft.unwrap_or(DraftQuality::FULL);
            // A picture made of text has few pixels already, so it is reduced less.
            let pixel_size = if request.graphics.is_text() { side.div_ceil(3) } else { side };
            let (Drawing { picture, lettering }, fallback_reason) = match &request.subject {
                RenderSubject::Chart(chart) => (chart.draw(request.size).into(), None),
                RenderSubject::Photo(photo, _) if photo.shot.view == View::Plan => {
                    (photo.plan(), None)
                }
                RenderSubject::Photo(photo, _) if request.graphics == GraphicsProtocol::Braille => {
                    (canvas(photo).into(), None)
                }
                RenderSubject::Photo(photo, backend) => {
                    cached_renderer.take_if(|(old, _)| old != backend);
                    let renderer = &mut cached_renderer
                        .get_or_insert_with(|| (*backend, Renderer::new(*backend)))
                        .1;
                    let Size { width, height } = photo.size;
                    let size = Size::new(width.div_ceil(pixel_size), height.div_ceil(pixel_size));
                    let coarseness = request.coarseness();
                    let (small, fallback_reason) = render_with_fallback(
                        renderer,
                        &PhotoRequest { size, detail_pixel_scale: coarseness, ..*photo.clone() },
                    );
                    let upscale = || {
                        Picture::from_fn(width, height, |x, y| {
                            small[(x / pixel_size, y / pixel_size)]
                        })
                    };
                    (
                        Drawing::from(if pixel_size == 1 { small } else { upscale() }),
                        fallback_reason,
                    )
                }
            };
            let strip_options = StripOptions {
                lettering,
                layer: request.layer(),
                max_colours,
                is_sent_at_once: pixel_size > 1,
                first_slot: 0,
            };
            (
                request.graphics.encode_strips(&picture, &request.capabilities, strip_options),
                fallback_reason,
            )
        };
        let (strips, fallback_reason) =
            match self.pool.get_or_init(|| ThreadPoolBuilder::new().build().ok()) {
                Some(pool) => with_pinned_threads(pool, render_and_encode),
                None => render_and_encode(),
            };
        self.last_draft = request.draft.map(|_| (request.clone(), strips.clone()));
        RenderResult { request, strips, fallback_reason }
    }
}

/// Renders `photo`. If that fails, switches to the built-in back end and also returns the error.
fn render_with_fallback(
    renderer: &mut Renderer,
    photo: &PhotoRequest,
) -> (Picture, Option<RenderError>) {
    match renderer.render(photo) {
        Ok(picture) => (picture, renderer.take_fallback_reason()),
        Err(error) => {
            *renderer = Renderer::new(Backend::Cpu);
            (render_with_fallback(renderer, photo).0, Some(error))
        }
    }
}
