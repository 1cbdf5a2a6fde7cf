//! The commands that bring in real land: its heights, a picture of it, and its plot.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glam::{DVec2, Vec3Swizzles};

use super::coordinates::parse_place;
use crate::editor::command::{
    CommandArgs, CommandGroup, CommandResult, choose, command, evaluate, evaluate_length,
    expand_home, file,
};
use crate::editor::input::Scope;
use crate::editor::{Editor, EditorError};
use crate::formats::{ELEVATION_EXTENSIONS, SiteRequest, read_plot, read_site_file, read_underlay};
use crate::i18n::tr;
use crate::park::{KeepOut, Underlay};
use crate::track::{Limit, SegmentKind};
use crate::units::{Decimal, Footprint, Length};

#[rustfmt::skip]
pub(crate) const GROUP: CommandGroup = CommandGroup { title: "Real land", scope: Scope::Anywhere, commands: &[
    command("site", &[file(&ELEVATION_EXTENSIONS)], "", "Read the terrain from a GeoTIFF, .asc, .hgt or Terrain-RGB; it takes at=LATITUDE,LONGITUDE width= base=", import_site),
    command("underlay", &[file(&["png", "jpg", "jpeg", "webp"])], "", "Lay a photo or a drawing on the ground, or `off`; it takes width= at=X,Z turn=", set_underlay),
]};

const WIDTH: Limit = Limit::new("width", 4.0, 10_000.0);
const BASE: Limit = Limit::new("base", -10_000.0, 10_000.0);

/// A file's name, and the `NAME=VALUE` words before or after it.
struct FileWithOptions {
    file: Option<PathBuf>,
    options: HashMap<&'static str, String>,
    bare_length: f64,
}

impl FileWithOptions {
    fn parse(args: &mut CommandArgs, names: [&'static str; 3]) -> Result<Self, EditorError> {
        let line = args.rest_of_line().unwrap_or_default();
        let is_option = |word: &&str| {
            word.split_once('=').is_some_and(|(name, _)| name.chars().all(char::is_alphabetic))
        };
        let (mut options, mut name) = (HashMap::new(), Vec::new());
        let mut words = line.split(' ').peekable();
        while let Some(word) = words.next() {
            match Some(word).filter(is_option).and_then(|word| word.split_once('=')) {
                Some((key, value)) => {
                    // Maps give a place as `46.5, 7.9`.
                    let rest = words.next_if(|_| value.ends_with(',')).unwrap_or_default();
                    options.insert(
                        choose(key, &names.map(|name| (name, name)))?,
                        format!("{value}{rest}"),
                    );
                }
                None => name.push(word),
            }
        }
        let file = Some(name.join(" ").trim().trim_matches('"'))
            .filter(|name| !name.is_empty())
            .map(|name| expand_home(if name == "-" { "./-" } else { name }));
        Ok(Self { file, options, bare_length: args.bare_length })
    }

    fn length(&self, limit: Limit, current: f64) -> Result<Option<f64>, EditorError> {
        let length =
            |text: &String| Ok(limit.check(evaluate_length(text, current, self.bare_length)?)?);
        self.options.get(limit.name).map(length).transpose()
    }
}

fn parse_coordinates(text: &str) -> Result<DVec2, EditorError> {
    let pair = text
        .split_once(',')
        .and_then(|(first, second)| Some(DVec2::new(first.parse().ok()?, second.parse().ok()?)));
    Ok(pair.ok_or_else(|| {
        tr!("give a latitude and a longitude, as in at=46.55,7.98, or the file's own x and y")
    })?)
}

fn import_site(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let given = FileWithOptions::parse(args, ["at", "width", "base"])?;
    let file = given.file.as_ref().ok_or_else(|| args.pick_next(tr!("Open")))?;
    let request = SiteRequest {
        centre: editor.site_extent().0.round(),
        map: editor.park().map,
        at: given.options.get("at").map(|text| parse_coordinates(text)).transpose()?,
        width: given.length(WIDTH, 0.0)?,
        base: given.length(BASE, 0.0)?,
    };
    editor.document.record_input(file);
    let site = read_site_file(file, &request)?;
    let mut report = site.report;
    let platform =
        editor.coaster().segments().position(|segment| segment.kind == SegmentKind::Platform);
    let station = platform.map(|index| editor.path().joint(index).position);
    if let Some((station, ground)) =
        station.map(|station| (station, site.terrain.height(station.xz())))
        && ground > station.y
    {
        let base = Decimal((site.base + ground) / args.bare_length, 1);
        report.push(tr!("The station is now {depth} under the ground; read it again with base={base} to stand it on the ground.", depth = Length(ground - station.y), base));
    }
    let park = editor.park();
    if park.map.is_some_and(|map| site.map != Some(map))
        && (park.site.plot.is_some() || park.underlay.is_some())
    {
        report.push(tr!("The park now lies elsewhere on the map. Read the plot and the underlay again to line them up."));
    }
    report.extend(editor.terrain_loss_warning(Some(&site.terrain)));
    editor.edit_park(|park| (park.terrain, park.map) = (Some(site.terrain.into()), site.map))?;
    editor.show_notice(report)
}

fn set_underlay(editor: &mut Editor, args: &mut CommandArgs) -> CommandResult {
    let given = FileWithOptions::parse(args, ["width", "at", "turn"])?;
    let old =
        editor.park().underlay.as_deref().cloned().ok_or_else(|| tr!("the park has no underlay"));
    let (mut underlay, mut remark) = match &given.file {
        Some(file) if file.as_os_str() == "off" => {
            old?;
            editor.edit_park(|park| park.underlay = None)?;
            editor.show_message(tr!("Took the underlay away."));
            return Ok(());
        }
        Some(file) => {
            let terrain = editor.park().terrain.as_ref().map(|terrain| terrain.corners());
            let (centre, width) = terrain
                .map_or(editor.site_extent(), |[min, max]| (min.midpoint(max), max.x - min.x));
            let (underlay, remark) = read_underlay(
                &editor.document.read_input(file)?,
                editor.park().map,
                centre.round(),
                width.round(),
            )?;
            let guess =
                || tr!("Its size is a guess; `underlay width=METRES at=X,Z turn=DEGREES` sets it.");
            (underlay, remark.or_else(|| (!given.options.contains_key("width")).then(guess)))
        }
        None if given.options.is_empty() => return Err(args.pick_next(tr!("Open"))),
        None => (old?, None),
    };
    if let Some(width) = given.length(WIDTH, underlay.size.x)? {
        underlay.size *= width / underlay.size.x;
    }
    if let Some(text) = given.options.get("at") {
        (underlay.at, remark) = (
            parse_place(text, args.bare_length)?,
            remark.filter(|_| !given.options.contains_key("width")),
        );
    }
    if let Some(text) = given.options.get("turn") {
        underlay.turn = Underlay::TURN.check(evaluate(text, underlay.turn)?)?;
    }
    underlay.validate()?;
    let summary = tr!("The underlay spans {size}.", size = Footprint(underlay.size));
    editor.edit_park(|park| park.underlay = Some(underlay.into()))?;
    editor.show_message(Vec::from_iter([summary].into_iter().chain(remark)).join(" "));
    Ok(())
}

/// Makes the polygon in a GeoJSON file the plot. Returns its bounds, and sentences on what was assumed.
pub(super) fn import_plot(
    editor: &mut Editor,
    file: &Path,
) -> Result<([DVec2; 2], Vec<String>), EditorError> {
    let plot = read_plot(
        &editor.document.read_input(file)?,
        editor.park().map,
        editor.site_extent().0.round(),
    )?;
    let bounds = plot.outline.bounds();
    editor.edit_park(|park| {
        (park.site.plot, park.map) = (Some(plot.outline), Some(plot.map));
        let mut holes = plot.holes;
        holes.retain(|hole| park.site.keep_outs.iter().all(|keep_out| keep_out.outline != *hole));
        park.site.keep_outs.extend(holes.into_iter().map(|outline| KeepOut {
            outline,
            below: None,
            origin: Default::default(),
        }));
    })?;
    Ok((bounds, plot.report))
}
