//! The site in the park file: `plot`, `keep_outs` and `height_limit`.

use super::segment::read_limited;
use crate::files::ron_text::{Fields, Group, Origin, Value};
use crate::numeric::Polygon;
use crate::park::{KeepOut, Site};

fn read_outline(fields: &mut Fields, name: &'static str) -> Option<Polygon> {
    fields.convert(name, |corners: Vec<[f64; 2]>| Site::outline(&corners))
}

pub(super) fn read_site(fields: &mut Fields) -> Site {
    let plot = read_outline(fields, "plot");
    let keep_outs = fields.items("keep_outs", |node, mistakes| {
        let mut fields = Fields::new(node, Some("KeepOut"), mistakes)?;
        fields.require("corners");
        let outline = read_outline(&mut fields, "corners");
        let below = read_limited(&mut fields, Site::BELOW);
        fields.finish();
        Some(KeepOut { outline: outline?, below, origin: Origin::new(node, false) })
    });
    Site { plot, keep_outs, height_limit: read_limited(fields, Site::HEIGHT_LIMIT) }
}

/// An outline's corners. A rectangle along the axes has only two opposite ones.
fn corner_list(outline: &Polygon) -> Group {
    let corners = match *outline.corners() {
        [one, _, other, _] if Polygon::rectangle(one, other).as_ref() == Ok(outline) => {
            vec![one, other]
        }
        _ => outline.corners().to_vec(),
    };
    Group::list(corners.into_iter().map(|corner| Value::tuple(corner.to_array())))
}

pub(super) fn with_site(group: Group, site: &Site) -> Group {
    let keep_out = |KeepOut { outline, below, origin }: &KeepOut| {
        (
            Group::record("").field("corners", corner_list(outline)).optional("below", *below),
            origin.clone(),
        )
    };
    group
        .optional("plot", site.plot.as_ref().map(corner_list))
        .nested("keep_outs", Group::of_origins(site.keep_outs.iter().map(keep_out)))
        .optional("height_limit", site.height_limit)
}
