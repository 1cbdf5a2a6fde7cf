//! The plot, the keep-outs and the height limit.

use std::sync::Arc;

use camelback::internals::check::{Analysis, FindingDetail, FindingKind};
use camelback::internals::editor::Editor;
use camelback::internals::formats::park_file;
use camelback::internals::park::{Park, SiteRule};
use camelback::internals::structure::plan_supports;
use glam::{DVec2, Vec3Swizzles};

use crate::editor::{editing, press, shows};
use crate::support::layouts::generated_ride;
use crate::support::*;

/// An editor that has run `script` on a new park.
pub fn scripted(script: &str) -> Editor {
    let mut editor = editing(Park::default());
    run(&mut editor, script);
    editor
}

/// Runs the lines of a script, and returns the last one's message.
pub fn run(editor: &mut Editor, script: &str) -> String {
    let messages = script
        .split("; ")
        .map(|line| editor.run_scripted(line).unwrap_or_else(|error| panic!("{line}: {error}")));
    messages.last().flatten().unwrap_or_default()
}

pub fn refusal(editor: &mut Editor, line: &str) -> String {
    let before = editor.park().clone();
    let error = editor.run_scripted(line).unwrap_err().to_string();
    assert!(*editor.park() == before, "{line}");
    error
}

pub fn analysis(park: &Park) -> Analysis {
    Analysis::new(Arc::new(park.clone())).unwrap()
}

fn breaches(park: &Park) -> Vec<(SiteRule, f64)> {
    let breach = |detail: &FindingDetail| match detail {
        FindingDetail::Site { rule, depth, .. } => Some((*rule, *depth)),
        _ => None,
    };
    analysis(park).findings.iter().filter_map(|finding| breach(&finding.detail)).collect()
}

/// Whether a polygon holds `point`, by the sum of the angles that its edges make there.
fn is_inside(corners: &[DVec2], point: DVec2) -> bool {
    let next = corners.iter().cycle().skip(1);
    corners
        .iter()
        .zip(next)
        .map(|(from, to)| (*from - point).angle_to(*to - point))
        .sum::<f64>()
        .abs()
        > 3.0
}

/// Asserts that the rails and the footings keep to a site whose keep-outs have no height.
pub fn assert_keeps_to_site(park: &Park) {
    let paths = park.paths().unwrap();
    let rails = paths.iter().flat_map(|path| {
        (0..path.length() as usize).map(|metre| path.rail_frame(metre as f64).position)
    });
    assert!(rails.clone().all(|point| point.y <= park.site.height_limit.unwrap_or(f64::MAX)));
    let struts = plan_supports(park, &paths);
    let feet =
        struts.iter().flatten().flat_map(|strut| [strut.from, strut.to]).filter(|end| end.y < 1.0);
    for point in rails.chain(feet) {
        assert!(
            park.site.plot.as_ref().is_none_or(|plot| is_inside(plot.corners(), point.xz())),
            "{point}"
        );
        assert!(
            park.site.keep_outs.iter().all(|own| !is_inside(own.outline.corners(), point.xz())),
            "{point}"
        );
    }
}

#[test]
fn a_site_is_saved_and_undone() {
    let mut editor = scripted(
        "plot -20,-30 90,-30 90,25 0,40; keep-out 40,5 50,15 below=6; keep-out 0,10 5,10 5,15; height-limit 34",
    );
    let text = park_file::write(editor.park());
    assert_eq!(parse(&text).unwrap().site, editor.park().site);
    let site = &editor.park().site;
    assert_eq!(site.plot.as_ref().unwrap().corners()[3], DVec2::new(0.0, 40.0));
    assert_eq!((site.keep_outs[0].outline.area(), site.keep_outs[0].below), (100.0, Some(6.0)));
    assert_eq!(site.height_limit, Some(34.0));
    run(&mut editor, "keep-out 1 off");
    assert_eq!(editor.park().site.keep_outs[0].outline.area(), 12.5);
    run(&mut editor, "keep-out off; plot off; height-limit off");
    assert!(editor.park().site.is_unlimited());
    run(&mut editor, "undo 4");
    assert_eq!(park_file::write(editor.park()), text);
}

#[test]
fn corners_may_be_typed_as_people_write_them() {
    let expected = scripted("plot 0,0 30.48,0 30.48,-20").park().site.clone();
    for line in [
        "plot 0, 0 30.48, 0 30.48, -20",
        "plot (0, 0), (30.48, 0), (30.48, -20)",
        "plot 0,0, 30.48,0, 30.48,-20",
        "plot 0,0 100ft,0 100ft,-20m 0,0",
    ] {
        assert_eq!(scripted(line).park().site, expected, "{line}");
    }
    let centred = scripted("plot 110x60").park().site.plot.clone().unwrap();
    assert_eq!(centred.bounds(), [DVec2::new(-45.0, -30.0), DVec2::new(65.0, 30.0)]);
}

#[test]
fn a_bad_site_is_refused_with_its_cause() {
    let editor = &mut scripted("height-limit 30");
    for (line, cause) in [
        ("plot 0,0 9,9 9,0 0,9", "cross"),
        ("plot 0,0", "corners"),
        ("plot 0 0 9 9", "X,Z"),
        ("plot", "corners"),
        ("plot off", "no plot"),
        ("keep-out 0,0 5,5 below=-1", "below"),
        ("keep-out 2 off", "no keep-out"),
        ("height-limit 0", "from 1"),
    ] {
        let error = refusal(editor, line);
        assert!(error.contains(cause), "{line}: {error}");
    }
}

#[test]
fn a_breach_grows_by_as_much_as_the_site_shrinks() {
    let depth = |site: &str| breaches(scripted(&format!("add 0 0 0 40; {site}")).park());
    let cases = [
        ("plot -9,-9 70,9", ["plot -9,-9 55,9", "plot -9,-9 52,9"], SiteRule::Plot),
        (
            "keep-out 30,5 50,30",
            ["keep-out 25,-1 55,30", "keep-out 25,-4 55,30"],
            SiteRule::KeepOut(0),
        ),
    ];
    for (kept, broken, rule) in cases {
        assert_eq!(depth(kept), [], "{kept}");
        let [less, more] = broken.map(|site| depth(site)[0]);
        assert_eq!((less.0, more.0), (rule, rule));
        assert_near(more.1 - less.1, 3.0, 1e-6);
    }
    // The centre line is 3 m up, and the riders reach over it.
    assert_eq!(depth("height-limit 6"), []);
    assert_eq!(depth("height-limit 3.2")[0].0, SiteRule::HeightLimit);
}

#[test]
fn track_may_fly_over_a_low_keep_out_but_has_no_footing_in_it() {
    let road = "raise-coaster 7; add 0 0 0 60; keep-out 46,-30 54,30";
    assert_eq!(breaches(scripted(&format!("{road} below=12")).park())[0].0, SiteRule::KeepOut(0));
    let editor = scripted(&format!("{road} below=6"));
    let park = editor.park();
    assert!(analysis(park).findings.iter().all(|finding| finding.kind() != FindingKind::Site));
    let struts = plan_supports(park, &park.paths().unwrap());
    let feet = Vec::from_iter(
        struts.iter().flatten().flat_map(|own| [own.from, own.to]).filter(|end| end.y < 1.0),
    );
    assert!(
        feet.iter().any(|foot| foot.x > 54.0)
            && feet.iter().all(|foot| !(46.0..54.0).contains(&foot.x))
    );

    let wide = scripted("raise-coaster 7; add 0 0 0 140; keep-out 30,-90 150,90 below=6");
    assert!(
        analysis(wide.park()).findings.iter().any(|finding| finding.kind() == FindingKind::Site)
    );
}

#[test]
fn autocomplete_goes_round_whichever_side_the_site_leaves() {
    for plot in ["plot -150,-8 250,150", "plot -150,8 250,-150"] {
        let editor = scripted(&format!("element lift height=15; element plunge; {plot}; close"));
        assert!(analysis(editor.park()).findings.is_empty(), "{plot}");
        assert_keeps_to_site(editor.park());
    }
}

#[test]
fn a_fix_clears_a_breach() {
    let mut editor = editing(generated_ride(2, "family"));
    let top = editor.park().paths().unwrap()[0].bounds().max.y;
    run(&mut editor, &format!("height-limit {}", top + 0.5));
    assert!(!breaches(editor.park()).is_empty());
    run(&mut editor, "fix");
    assert_eq!(breaches(editor.park()), []);
}

#[test]
fn an_outline_is_drawn_with_the_pointer() {
    let mut editor = editing(Park::default());
    press(&mut editor, "<space>z4h6k<enter>22l11j");
    shows(&mut editor, "110×55 m");
    press(&mut editor, "pt34<enter>8h3k<enter>2h<enter>2j<enter><backspace>jx");
    let drawn = scripted("plot -20,-10 90,45; height-limit 34; keep-out 50,30 40,30 40,45");
    assert_eq!(editor.park().site, drawn.park().site);
    press(&mut editor, "d");
    assert!(editor.park().site.keep_outs.is_empty());
}
