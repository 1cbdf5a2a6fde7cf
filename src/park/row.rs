//! One row of a coaster: a segment, an element or the closure.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::built::Built;
use super::closure::{Closure, ClosurePlan, RouteElement};
use super::controls::ElementSpec;
use super::error::{ControlsError, LabelError};
use super::keyframes::{Keyframe, Keyframes};
use super::overlay::Overlay;
use super::pin::Pin;
use super::stored_shape::StoredElement;
use crate::files::ron_text::Origin;
use crate::numeric::rounded;
use crate::track::{Rebaser, Segment};

const MAX_LABEL_CHARS: usize = 60;
/// In degrees.
pub(super) const MAX_SEAT_PITCH: f64 = 3600.0;

/// Identifies a row across edits and undo. It is not saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RowId(u64);

impl RowId {
    pub fn next() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum RowContent {
    Segment(Segment),
    Element(Arc<Element>),
    /// The way back to the start. It is the last row.
    Closure(Arc<Closure>),
}

/// An element: what its designer chose, and what that was built to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Element {
    /// The values as the file has them: without defaults, and without what the build works out.
    pub spec: ElementSpec,
    /// The rows that a custom element is made of, laid from a level start and not built. A shipped
    /// element has none.
    pub parts: Vec<Row>,
    pub overlay: Overlay,
    /// Whether the element keeps its stored shape whatever changes before it.
    pub is_frozen: bool,
    pub stored: Option<StoredElement>,
    pub built: Built,
}

impl From<RouteElement> for Element {
    fn from(RouteElement { spec, overlay }: RouteElement) -> Self {
        Self { spec, overlay, ..Self::default() }
    }
}

impl Element {
    /// An element that is yet to be built.
    pub fn new(spec: ElementSpec) -> Self {
        Self { spec, ..Self::default() }
    }

    pub fn is_custom(&self) -> bool {
        !self.parts.is_empty()
    }
}

#[derive(Clone, Debug)]
pub struct Row {
    pub id: RowId,
    pub content: RowContent,
    /// The user's name for the row. No two rows of a coaster have the same.
    pub label: Option<Arc<str>>,
    pub pin: Option<Arc<Pin>>,
    /// Keys for the pitch of a fourth-dimension car's seats, in degrees, each at a fraction of the row's length.
    pub seat_pitch: Option<Arc<Keyframes>>,
    pub origin: Origin,
}

/// Rows are equal whatever their ids.
impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        let has_same_content = match (&self.content, &other.content) {
            (RowContent::Element(a), RowContent::Element(b)) if Arc::ptr_eq(a, b) => true,
            (a, b) => a == b,
        };
        has_same_content
            && self.label == other.label
            && self.pin == other.pin
            && self.seat_pitch == other.seat_pitch
    }
}

impl From<Segment> for Row {
    fn from(segment: Segment) -> Self {
        Self::new(RowContent::Segment(segment))
    }
}

impl From<Element> for Row {
    fn from(element: Element) -> Self {
        Self::new(RowContent::Element(Arc::new(element)))
    }
}

impl From<Closure> for Row {
    fn from(closure: Closure) -> Self {
        Self::new(RowContent::Closure(Arc::new(closure)))
    }
}

impl Row {
    pub fn new(content: RowContent) -> Self {
        Self {
            id: RowId::next(),
            content,
            label: None,
            pin: None,
            seat_pitch: None,
            origin: Origin::default(),
        }
    }

    /// Checks the form of a label, and returns it without the blanks round it.
    pub fn check_label(text: &str) -> Result<Arc<str>, LabelError> {
        let is_valid =
            text.contains(char::is_alphabetic) && text.chars().count() <= MAX_LABEL_CHARS;
        is_valid
            .then(|| text.trim().into())
            .ok_or(LabelError::Invalid { max_chars: MAX_LABEL_CHARS })
    }

    /// Reads keys for `seat_pitch`, such as `0:0,1:360`.
    pub fn parse_seat_pitch(text: &str) -> Result<Arc<Keyframes>, ControlsError> {
        let keys = Keyframes::parse(text)?;
        let is_valid =
            keys.end() <= 1.0 && keys.0.iter().all(|key| key.value.abs() <= MAX_SEAT_PITCH);
        is_valid
            .then(|| Arc::new(keys))
            .ok_or(ControlsError::InvalidSeatPitch { max: MAX_SEAT_PITCH })
    }

    /// This row in the place of `old` ones. It takes the id of the first, the first label, the last
    /// one's pin, and all their comments.
    pub fn replacing(self, old: &[Self]) -> Self {
        Self {
            id: old.first().map_or(self.id, |first| first.id),
            content: self.content,
            label: old.iter().find_map(|row| row.label.clone()),
            pin: old.last().and_then(|last| last.pin.clone()),
            seat_pitch: old.iter().find_map(|row| row.seat_pitch.clone()),
            origin: Origin::merge(old.iter().map(|row| &row.origin)),
        }
    }

    /// What the build made of an element or the closure.
    pub fn built(&self) -> Option<&Built> {
        match &self.content {
            RowContent::Segment(_) => None,
            RowContent::Element(element) => Some(&element.built),
            RowContent::Closure(closure) => Some(&closure.built),
        }
    }

    /// The row's segments. An element or a closure has none until it is built.
    pub fn segments(&self) -> &[Segment] {
        match &self.content {
            RowContent::Segment(segment) => std::slice::from_ref(segment),
            RowContent::Element(element) => &element.built.segments,
            RowContent::Closure(closure) => &closure.built.segments,
        }
    }

    /// The row's segments, to change. For an element or the closure, the next build undoes the
    /// change unless it is told to keep the row's shape.
    pub fn segments_mut(&mut self) -> &mut [Segment] {
        match &mut self.content {
            RowContent::Segment(segment) => std::slice::from_mut(segment),
            RowContent::Element(element) => &mut Arc::make_mut(element).built.segments,
            RowContent::Closure(closure) => &mut Arc::make_mut(closure).built.segments,
        }
    }

    pub fn overlay_mut(&mut self) -> Option<&mut Overlay> {
        match &mut self.content {
            RowContent::Segment(_) => None,
            RowContent::Element(element) => Some(&mut Arc::make_mut(element).overlay),
            RowContent::Closure(closure) => Some(&mut Arc::make_mut(closure).overlay),
        }
    }

    /// Rewrites the fields of the row's segments, from index `first` on, so that they keep their
    /// shape.
    pub fn rebase(&mut self, first: usize, rebaser: &mut Rebaser) {
        for index in first..self.segments().len() {
            let rebased = rebaser.rebase(&self.segments()[index]);
            // Rows that are left alone go on sharing their segments with the undo history.
            if rebased != self.segments()[index] {
                self.segments_mut()[index] = rebased;
            }
        }
    }

    pub fn element(&self) -> Option<&Element> {
        if let RowContent::Element(element) = &self.content { Some(element) } else { None }
    }

    pub fn element_mut(&mut self) -> Option<&mut Element> {
        if let RowContent::Element(element) = &mut self.content {
            Some(Arc::make_mut(element))
        } else {
            None
        }
    }

    pub fn closure(&self) -> Option<&Closure> {
        if let RowContent::Closure(closure) = &self.content { Some(closure) } else { None }
    }

    pub fn closure_mut(&mut self) -> Option<&mut Closure> {
        if let RowContent::Closure(closure) = &mut self.content {
            Some(Arc::make_mut(closure))
        } else {
            None
        }
    }

    pub fn is_closure(&self) -> bool {
        self.closure().is_some()
    }

    /// The segments that the file holds for an element or the closure.
    pub fn stored_segments(&self) -> &[Segment] {
        let stored = match (self.element(), self.closure().map(|closure| &closure.plan)) {
            (Some(element), _) => element.stored.as_ref().map(|stored| &stored.shape),
            (_, Some(ClosurePlan::Shape(shape))) => Some(shape),
            _ => None,
        };
        stored.map_or(&[], |shape| &shape.segments)
    }

    /// Returns this row with other segments. A plain segment becomes a row for each.
    pub fn with_segments(&self, segments: Vec<Segment>) -> Vec<Self> {
        let mut row = self.clone();
        match &mut row.content {
            RowContent::Segment(_) => return self.segment_rows(&segments),
            RowContent::Element(element) => Arc::make_mut(element).built.segments = segments,
            RowContent::Closure(closure) => Arc::make_mut(closure).built.segments = segments,
        }
        vec![row]
    }

    /// Returns a row for each of this row's segments.
    pub fn to_segment_rows(&self) -> Vec<Self> {
        self.segment_rows(self.segments())
    }

    /// A row for each segment. The first takes this row's id, label and comments, and the last its pin.
    fn segment_rows(&self, segments: &[Segment]) -> Vec<Self> {
        let total: f64 = segments.iter().map(|segment| segment.length).sum();
        let mut keys = self.seat_pitch.iter().flat_map(|keys| &keys.0).peekable();
        let mut start = 0.0;
        let row = |(index, segment): (usize, &Segment)| {
            let is_on_segment = |key: &&Keyframe| {
                key.at * total <= start + segment.length || index + 1 == segments.len()
            };
            let place = |key: &Keyframe| Keyframe {
                at: rounded(((key.at * total - start) / segment.length).min(1.0), 6),
                ..*key
            };
            let own_keys =
                Vec::from_iter(std::iter::from_fn(|| keys.next_if(is_on_segment)).map(place));
            let seat_pitch = (!own_keys.is_empty()).then(|| Arc::new(Keyframes(own_keys)));
            start += segment.length;
            let pin = self.pin.clone().filter(|_| index + 1 == segments.len());
            match index {
                0 => {
                    Self { content: RowContent::Segment(*segment), pin, seat_pitch, ..self.clone() }
                }
                _ => Self { pin, seat_pitch, ..Self::from(*segment) },
            }
        };
        segments.iter().enumerate().map(row).collect()
    }

    pub fn with_new_id(&self) -> Self {
        Self { id: RowId::next(), ..self.clone() }
    }
}
