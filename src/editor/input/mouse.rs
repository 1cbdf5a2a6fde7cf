//! Mouse input, which runs the same commands as the keys.

use std::ops::Range;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::keymap::Scope;
use super::pending::{Drag, GrabbedRow};
use crate::editor::mode::Mode;
use crate::editor::picture::ZOOM_STEP;
use crate::editor::prompt::Dialog;
use crate::editor::{BottomTab, Editor, EditorError, Focus};
use crate::input::{Key, KeyCode, MouseAction};
use crate::photo::PhotoRequest;
use crate::render::{Camera, Size};

/// How far from its middle a drag arrow can be grabbed, in half lengths: a little past its ends.
const ARROW_REACH: f32 = 1.2;
/// The least spacing, in metres, of the points on a track that a click is compared with.
const MIN_PICK_STEP: f64 = 0.25;
/// The most height above the ground, in metres, that counts towards one step of a marched ray.
const MAX_RAY_HEIGHT: f32 = 1e4;
/// A marched ray has hit the ground once it is less than this many metres above it.
const GROUND_TOLERANCE: f32 = 0.02;
/// How near a click must be to hit the track or an arrow, as a fraction of the picture's height.
const PICK_RADIUS: f32 = 0.05;
/// The degrees that the camera orbits for a drag as long as the picture is high.
const ORBIT_DEGREES_PER_HEIGHT: f32 = 150.0;
/// The number of nudges for dragging an arrow as far as the picture is high.
const NUDGES_PER_HEIGHT: f32 = 60.0;
/// A ray that has not met the ground after this many steps points at the sky.
const MAX_RAY_STEPS: usize = 2000;

/// What is drawn under the mouse.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MouseTarget {
    /// A line of the table: the index of its first segment, and of the column or value, if any.
    Row(usize, Option<usize>),
    /// An entry of a picker or of the menu.
    Entry(usize),
    /// A field of a form.
    Field(usize),
    /// A proposal in a tool panel's list.
    Proposal(usize),
    /// A line in the list of warnings.
    Finding(usize),
    /// A line of the start screen.
    StartChoice(usize),
    /// A cell of the keyframe table, by row and column.
    KeyframeCell(usize, usize),
    Tab(BottomTab),
    Graphs,
    Picture,
}

impl Editor {
    /// Handles a mouse event. `position` is in fractions of the target's width and height, and may
    /// be outside the target during a drag.
    pub(crate) fn handle_mouse(
        &mut self,
        click: MouseAction,
        target: Option<MouseTarget>,
        position: Vec2,
    ) {
        let wheel = isize::from(click == MouseAction::WheelDown)
            - isize::from(click == MouseAction::WheelUp);
        self.input.count = None;
        self.input.inline_number = None;
        if let Some(dialog) = &mut self.input.dialog {
            match (dialog, click, target) {
                (Dialog::Prompt(prompt), MouseAction::Left, Some(MouseTarget::Entry(index))) => {
                    // The first click selects an entry, and the second accepts it.
                    let was_selected = prompt.picker.selected.replace(index) == Some(index);
                    if was_selected {
                        self.press(Key::plain(KeyCode::Enter));
                    }
                }
                (Dialog::Prompt(prompt), ..) if wheel != 0 => prompt.picker.step(wheel),
                (Dialog::Menu, MouseAction::Left, Some(MouseTarget::Entry(index))) => {
                    let key = self.keymap.bindings(Scope::Menu).nth(index).map(|(key, _)| key);
                    key.inspect(|key| self.press(*key));
                }
                (Dialog::Menu | Dialog::Notice(_), MouseAction::Left, _) => {
                    self.input.dialog = None
                }
                _ => {}
            }
            return self.update_preview();
        }
        let result = match (click, target) {
            (MouseAction::Drag | MouseAction::Left, Some(MouseTarget::Graphs)) => {
                self.click_graphs(position.x)
            }
            (_, Some(MouseTarget::Picture)) => self.click_picture(click, position, wheel),
            (_, Some(MouseTarget::Graphs)) if wheel != 0 => {
                let count = self.graph_count();
                self.bottom_panel.selected_graph = crate::editor::table::offset_index(
                    self.bottom_panel.selected_graph,
                    wheel,
                    count,
                );
                Ok(())
            }
            (MouseAction::Left, Some(target)) => self.click_text(target),
            _ if wheel != 0 => self.run_line(if wheel > 0 { "down" } else { "up" }),
            _ => Ok(()),
        };
        result.unwrap_or_else(|error| self.show_error(error));
    }

    fn run_line(&mut self, line: &str) -> Result<(), EditorError> {
        self.message = None;
        self.run_lines(vec![line.to_owned()]);
        self.message.take_if(|reply| reply.is_error).map_or(Ok(()), |reply| Err(reply.text.into()))
    }

    fn click_graphs(&mut self, fraction: f32) -> Result<(), EditorError> {
        self.apply_nudges()?;
        if let Some(table) = self.keyframe_table() {
            let key_time = f64::from(fraction) * table.values.curve_span();
            let owner = table.handle().owner;
            let distance_to = |row: &usize| (table.handles[*row].time() - key_time).abs();
            let rows = (0..table.handles.len())
                .filter(|row| table.handles[*row].owner == owner && !table.handle().is_point());
            let nearest = rows
                .min_by(|a, b| distance_to(a).total_cmp(&distance_to(b)))
                .unwrap_or(table.cursor.row);
            self.move_keyframe_cursor(nearest as isize - table.cursor.row as isize, 0);
            return Ok(());
        }
        let time = self.chart_data().map(|chart_data| {
            chart_data.time_at(fraction.into(), self.bottom_panel.graphs_by_time)
        });
        time.inspect(|time| self.move_graph_cursor(*time));
        Ok(())
    }

    fn click_text(&mut self, target: MouseTarget) -> Result<(), EditorError> {
        match (target, self.mode.tool_panel_mut()) {
            (MouseTarget::Row(segment, column), _) => {
                self.run_line(&format!("goto {}", segment + 1))?;
                self.cursor.column = column.unwrap_or(self.cursor.column);
            }
            (MouseTarget::Field(index), Some(panel)) if index < panel.form.numbers.len() => {
                panel.selected_field = index
            }
            (MouseTarget::Field(index), None) => self.mode_form_field = index,
            (MouseTarget::Proposal(index), Some(panel)) => panel.selected_proposal = index,
            (MouseTarget::Finding(index), _) => {
                self.run_line(&format!("show-finding {}", index + 1))?
            }
            (MouseTarget::KeyframeCell(row, column), _) => {
                self.apply_nudges()?;
                if let Mode::Keyframes(cursor) = &mut self.mode {
                    (cursor.row, cursor.column) = (row, column);
                }
            }
            (MouseTarget::Tab(tab), _) => self.bottom_panel.tab = tab,
            (MouseTarget::StartChoice(index), _) => {
                match self.mode.start_screen().map(|screen| screen.selected) {
                    Some(chosen) if chosen == index => self.run_line("begin")?,
                    Some(chosen) => self.move_start_cursor(index as isize - chosen as isize),
                    None => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn click_picture(
        &mut self,
        action: MouseAction,
        position: Vec2,
        wheel: isize,
    ) -> Result<(), EditorError> {
        let size = self.panel_size();
        let position = position * Vec2::new(size.width as f32, size.height as f32);
        let height = size.height as f32;
        let Some(photo) = self.photo_request(size) else { return Ok(()) };
        let camera = photo.camera().0;
        let drag = self.input.drag.take();
        match (action, drag) {
            (MouseAction::Left | MouseAction::Right, _) => {
                self.apply_nudges()?;
                let arrow =
                    photo.overlay.drag_arrow.and_then(|handle| handle.on_screen(&camera, size));
                let is_hit = |(middle, half_arrow): &(Vec2, Vec2)| {
                    let along = ((position - *middle).dot(*half_arrow)
                        / half_arrow.length_squared())
                    .clamp(-ARROW_REACH, ARROW_REACH);
                    action == MouseAction::Left
                        && position.distance(*middle + *half_arrow * along) < PICK_RADIUS * height
                };
                let arrow = arrow.filter(is_hit).map(|(_, half_arrow)| half_arrow.normalize());
                let revision = self.document.revision();
                let grabbed_row =
                    self.row_to_grab(&photo, position).filter(|_| action == MouseAction::Left);
                self.input.drag = Some(Drag {
                    button: action,
                    position,
                    arrow_direction: arrow,
                    revision,
                    has_moved: false,
                    grabbed_row,
                });
            }
            (MouseAction::Drag, Some(drag)) => {
                let moved = (position - drag.position) / height;
                self.input.drag = Some(Drag { position, has_moved: true, ..drag });
                match (drag.arrow_direction, drag.button) {
                    _ if let Some(row) = drag.grabbed_row => {
                        if !drag.has_moved {
                            self.run_line(&format!("coaster {}", row.coaster + 1))?;
                            self.run_line(&format!("goto {}", row.segment + 1))?;
                        }
                        let target = camera.ray(position, size).0.xz().as_dvec2() + row.to_end;
                        let offset = target - self.end_of_current_row().xz();
                        self.run_line(&format!("drag {:.2}m {:.2}m", offset.x, offset.y))?;
                    }
                    _ if self.is_plan_shown() => self.pan(Vec2::new(-moved.x, moved.y))?,
                    (Some(direction), _) => {
                        let steps = (moved.dot(direction) * NUDGES_PER_HEIGHT).round();
                        // What is left over counts towards the next step.
                        let position =
                            drag.position + direction * steps / NUDGES_PER_HEIGHT * height;
                        self.input.drag = Some(Drag { position, has_moved: true, ..drag });
                        if steps != 0.0 {
                            self.run_line(&format!(
                                "{} {}",
                                if steps > 0.0 { "increase" } else { "decrease" },
                                steps.abs()
                            ))?;
                        }
                    }
                    (None, MouseAction::Left) if self.is_editing_points_in_top_view() => {
                        let metres_per_pixel = camera.pixel_size_at(0.0, size);
                        let metres = ((position - drag.position) * metres_per_pixel).round();
                        let position = drag.position + metres / metres_per_pixel;
                        self.input.drag = Some(Drag { position, has_moved: true, ..drag });
                        self.move_point_in_top_view(Vec2::new(metres.x, -metres.y).as_dvec2())?;
                    }
                    (None, MouseAction::Left) => self.orbit(
                        (moved.x * ORBIT_DEGREES_PER_HEIGHT).round().into(),
                        (moved.y * ORBIT_DEGREES_PER_HEIGHT).round().into(),
                    ),
                    (None, _) => self.pan(Vec2::new(-moved.x, moved.y))?,
                }
            }
            (MouseAction::Release, Some(drag)) if drag.has_moved => {
                let result = self.apply_nudges();
                self.document.merge_undo_steps_since(drag.revision);
                // The message would describe only the last step of the drag.
                self.message = None;
                result?;
            }
            (MouseAction::Release, Some(drag)) => {
                self.click_scene(&camera, position, size, drag.button)?
            }
            _ if wheel != 0 => self.zoom_towards(Some(position), ZOOM_STEP.powi(-wheel as i32))?,
            _ => {}
        }
        Ok(())
    }

    fn click_scene(
        &mut self,
        camera: &Camera,
        pixel: Vec2,
        size: Size,
        button: MouseAction,
    ) -> Result<(), EditorError> {
        let line = match (self.focus(), button == MouseAction::Left) {
            (Focus::Terrain, true) => "raise-ground",
            (Focus::Terrain, false) => "lower-ground",
            (Focus::Scenery, true) => "place",
            (Focus::Scenery, false) => "delete-object",
            (Focus::Site, true) => "add-corner",
            (Focus::Site, false) => "delete-corner",
            (Focus::Table | Focus::BottomPanel, true) => {
                let Some((coaster, segment)) = self.track_at(camera, pixel, size) else {
                    return Ok(());
                };
                self.run_line(&format!("coaster {}", coaster + 1))?;
                return self.run_line(&format!("goto {}", self.line_at(segment).start + 1));
            }
            _ => return Ok(()),
        };
        let Some(point) = self.ray_ground_hit(camera.ray(pixel, size)) else { return Ok(()) };
        self.terrain_tools.position = point.xz().as_dvec2();
        self.move_pointer(0, 0);
        self.run_line(line)
    }

    /// The row that a drag from `pixel` would move: one that ends near it, or else the one that is drawn there.
    fn row_to_grab(&self, photo: &PhotoRequest, pixel: Vec2) -> Option<GrabbedRow> {
        let camera = photo.camera().0;
        let (coaster, segment) =
            self.track_at(&camera, pixel, photo.size).filter(|_| self.scope() == Scope::Plan)?;
        let place = camera.ray(pixel, photo.size).0.xz().as_dvec2();
        let reach = camera.pixel_size_at(0.0, photo.size) * PICK_RADIUS * photo.size.height as f32;
        let to_end = |segments: &Range<usize>| {
            self.document.paths()[coaster].joint(segments.end).position.xz() - place
        };
        let rows = || self.park().coasters[coaster].row_spans().map(|(_, segments)| segments);
        let nearest = rows().min_by(|a, b| to_end(a).length().total_cmp(&to_end(b).length()));
        let near = nearest.filter(|segments| to_end(segments).length() < reach.into());
        let segments = near.or_else(|| rows().find(|segments| segments.contains(&segment)))?;
        let frame = photo.sheet_layout().room_round(&photo.subject());
        Some(GrabbedRow { coaster, segment: segments.start, to_end: to_end(&segments), frame })
    }

    /// The coaster and the segment drawn nearest to `pixel`, if any is within `PICK_RADIUS`.
    fn track_at(&self, camera: &Camera, pixel: Vec2, size: Size) -> Option<(usize, usize)> {
        const MAX_POINTS: f64 = 5000.0;
        let points = self.document.paths().iter().enumerate().flat_map(|(coaster, path)| {
            let step = (path.length() / MAX_POINTS).max(MIN_PICK_STEP);
            (0..(path.length() / step).ceil() as usize).filter_map(move |index| {
                let distance = step * index as f64;
                let pixel_distance =
                    camera.try_project(path.position(distance).as_vec3(), size)?.distance(pixel);
                Some((pixel_distance, coaster, path.segment_at(distance)))
            })
        });
        let (pixel_distance, coaster, segment) = points.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (pixel_distance < PICK_RADIUS * size.height as f32).then_some((coaster, segment))
    }

    /// Finds where a ray hits the ground, by ray marching in steps of half its height above it.
    fn ray_ground_hit(&self, (origin, direction): (Vec3, Vec3)) -> Option<Vec3> {
        let height = |point: &Vec3| point.y - self.park().ground_height(point.as_dvec3()) as f32;
        let points = std::iter::successors(Some(origin), |point| {
            Some(*point + direction * height(point).min(MAX_RAY_HEIGHT) / 2.0)
        });
        points.take(MAX_RAY_STEPS).find(|point| height(point) < GROUND_TOLERANCE)
    }
}
