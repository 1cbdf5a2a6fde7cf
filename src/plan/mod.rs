//! The drafting plan: the park from above in flat colours, with a grid, labels and the site, and a profile
//! under it. It needs no back end.

mod crests;
mod grid;
mod ground;
mod guide;
mod labels;
mod map;
mod marks;
mod palette;
mod profile;
mod request;
mod sheet;
mod sheet_layout;
mod track;

#[cfg(feature = "unstable-internals")]
pub use crests::crests_and_valleys;
pub use guide::{VectorDrawing, guide_map};
pub use request::{PlanMarks, PlanRequest};
pub use sheet::Drawing;
pub use sheet_layout::{Medium, SheetLayout};

use labels::LabelPlacer;
use sheet::Sheet;

pub fn draw(request: &PlanRequest) -> Drawing {
    let layout = &request.layout;
    let mut sheet = Sheet::new(layout);
    let projection = layout.projection(&request.camera);
    let mut placer = LabelPlacer::new(layout, layout.map);
    ground::draw_land(&mut sheet, &request.analysis.park, projection);
    grid::draw_lines(&mut sheet, projection);
    let site_labels =
        ground::draw_site(&mut sheet, &mut placer, &request.analysis.park, projection);
    let track_labels = map::draw_rides(&mut sheet, &mut placer, request, projection);
    let mark_labels = marks::draw(&mut sheet, &mut placer, &request.marks, projection);
    grid::draw_frame(&mut sheet, projection);
    grid::draw_scale_bar(&mut sheet, &mut placer, projection);
    grid::draw_north(&mut sheet, &mut placer);
    placer.place_all(&mut sheet, [mark_labels, site_labels, track_labels].concat());
    profile::draw(&mut sheet, request);
    sheet.finish()
}
