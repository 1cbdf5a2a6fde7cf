//! A ride's ratings, capacity, duel and margins in words.

use super::analysis::Analysis;
use super::ratings::Score;
use crate::i18n::{label, tr};
use crate::ride::{Meeting, meetings};
use crate::text::capitalise;
use crate::units::{Decimal, Length, Speed};

/// A factor or a row is listed if it moves a rating by at least this much.
const MIN_LISTED_POINTS: f64 = 0.05;

/// Where the slow and the fast train differ by no more m/s than this, a drive sets their speed.
const DRIVEN_SPEED_SPREAD: f64 = 0.3;
/// The shortest wait that is listed, in seconds. A shorter one would be shown as 0.
const MIN_LISTED_WAIT: f64 = 0.5;
/// The most factors or rows that are listed as raising a rating.
const MAX_LISTED: usize = 4;

fn format_contributions<'a>(
    parts: impl Iterator<Item = (String, &'a Score)>,
    rating: fn(&Score) -> f64,
) -> String {
    let mut parts: Vec<(String, f64)> = parts
        .map(|(name, score)| (name, rating(score)))
        .filter(|(_, points)| points.abs() >= MIN_LISTED_POINTS)
        .collect();
    // Whatever lowers a rating is always listed.
    parts.sort_by(|a, b| {
        (b.1 < 0.0, b.1).partial_cmp(&(a.1 < 0.0, a.1)).unwrap_or(std::cmp::Ordering::Equal)
    });
    let negative_count = parts.iter().filter(|(_, points)| *points < 0.0).count();
    parts.truncate(MAX_LISTED + negative_count);
    parts.rotate_left(negative_count);
    parts.iter().map(|(name, points)| format!("{name} {points:+.1}")).collect::<Vec<_>>().join(", ")
}

/// The row at a `distance` along a coaster, as in "loop (14)".
fn place_name(analysis: &Analysis, index: usize, distance: f64) -> String {
    let coaster = &analysis.park.coasters[index];
    let segment = analysis.paths[index].segment_at(distance);
    let title = coaster.row_at(segment).and_then(|(row, _)| coaster.rows[row].title());
    title.map_or_else(
        || tr!("segment {rows}", rows = segment + 1),
        |title| format!("{title} ({})", segment + 1),
    )
}

/// A paragraph for a coaster's duel, and one for each meeting of the two trains.
fn duel_report(analysis: &Analysis, index: usize) -> Option<Vec<(String, String)>> {
    let duel = analysis.park.duel_of(index)?;
    let opponent = duel.opponent_of(index);
    let name = analysis.park.coaster_title(opponent);
    let later = duel.delay_of(index) - duel.delay_of(opponent);
    let seconds = Decimal(later.abs(), 2);
    let start = match later {
        0.0 => tr!("leaves together with {name}", name),
        ..0.0 => tr!("leaves {seconds} s before {name}", seconds, name),
        _ => tr!("leaves {seconds} s after {name}", seconds, name),
    };
    let own_side = usize::from(index == duel.follower);
    let describe = |meeting: Meeting| {
        let text = tr!(
            "at {seconds} s, {gap} apart at {speed}: on {place}, with {name} on {other}",
            seconds = Decimal(meeting.time - duel.delay_of(index), 1),
            gap = Length(meeting.gap),
            speed = Speed(meeting.relative_speed),
            place = place_name(analysis, index, meeting.distances[own_side]),
            name,
            other = place_name(analysis, opponent, meeting.distances[1 - own_side])
        );
        (tr!("Nearest"), text)
    };
    let meetings = meetings(analysis.contenders(duel)?).into_iter().map(describe);
    Some([(tr!("Duel"), start)].into_iter().chain(meetings).collect())
}

/// The report on one coaster, as pairs of a heading and a paragraph.
pub fn report(analysis: &Analysis, index: usize) -> Vec<(String, String)> {
    let coaster = &analysis.park.coasters[index];
    let path = &analysis.paths[index];
    let mut paragraphs = Vec::new();
    let name_at = |distance: f64| place_name(analysis, index, distance);
    if let Some(ratings) = analysis.ratings(index) {
        let names = [tr!("excitement"), tr!("intensity"), tr!("nausea")];
        let rating_getters: [fn(&Score) -> f64; 3] =
            [|score| score.excitement, |score| score.intensity, |score| score.nausea];
        for (name, rating) in names.into_iter().zip(rating_getters) {
            let contributions = format_contributions(
                ratings.by_factor.iter().map(|(factor, score)| (factor.title(), score)),
                rating,
            );
            let total = format!("{:.1}", rating(&ratings.total));
            paragraphs.push((
                capitalise(&name),
                if contributions.is_empty() { total } else { format!("{total} ({contributions})") },
            ));
        }
        let rows =
            coaster.row_spans().zip(&ratings.by_row).filter_map(|((row, segments), score)| {
                Some((
                    format!(
                        "{} ({})",
                        label("element", &row.element()?.spec.name),
                        segments.start + 1
                    ),
                    score,
                ))
            });
        paragraphs.extend(
            Some(format_contributions(rows, rating_getters[0]))
                .filter(|text| !text.is_empty())
                .map(|text| (tr!("Best parts"), text)),
        );
    }
    if let Some(capacity) = analysis.capacity(index) {
        let text = tr!(
            "{riders} riders an hour: {seats} every {seconds} s; trains: {trains}",
            riders = capacity.riders_per_hour.round(),
            seats = capacity.seats,
            seconds = Decimal(capacity.interval, 0),
            trains = capacity.trains
        );
        paragraphs.push((tr!("Capacity"), text));
    }
    if let Some(traffic) = analysis.traffic(index) {
        let waits =
            traffic.blocks.iter().zip(&traffic.waits).filter(|(_, wait)| **wait >= MIN_LISTED_WAIT);
        let waits: Vec<String> = waits
            .map(|(block, wait)| {
                tr!(
                    "{seconds} s on {place}",
                    seconds = Decimal(*wait, 0),
                    place = name_at(block.stop_position)
                )
            })
            .collect();
        paragraphs
            .push((tr!("Waiting"), if waits.is_empty() { tr!("none") } else { waits.join(", ") }));
    }
    paragraphs.extend(duel_report(analysis, index).into_iter().flatten());
    if let (Some(margins), Ok(run)) = (analysis.margins(index), &analysis.runs[index]) {
        let mut crests = margins.crests(run, path);
        crests.retain(|crest| crest.fast - crest.slow > DRIVEN_SPEED_SPREAD);
        let text = match crests.iter().min_by(|a, b| a.slow.total_cmp(&b.slow)) {
            _ if !run.completes() => return paragraphs,
            _ if !margins.slow.completes() => tr!(
                "a slow train gets only {distance} along",
                distance = Length(path.wrap_or_clamp(margins.slow.last_sample().distance))
            ),
            Some(crest) => tr!(
                "nearest to stalling over {place}, where a slow train has {slow} and a fast one {fast}",
                place = name_at(crest.distance),
                slow = Speed(crest.slow),
                fast = Speed(crest.fast)
            ),
            None => tr!("a slow train gets to the end"),
        };
        paragraphs.push((tr!("Margin"), text));
    }
    paragraphs
}
