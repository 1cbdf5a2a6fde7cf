//! The duels of `camelback simulate`: their meetings as JSON, and the offset that makes two rows coincide.

use serde_json::{Value, json};

use crate::check::Analysis;
use crate::numeric::rounded;
use crate::park::{Duel, Park, Row};
use crate::ride::{Meeting, Seat, meetings};

#[derive(Debug, thiserror::Error)]
pub(super) enum MeetError {
    #[error(
        "--meet needs two coasters. In a park of more, make one of them duel with another, or write each row as COASTER:ROW"
    )]
    NoPair,
    #[error("both rows of --meet are on one coaster")]
    OneCoaster,
    #[error(
        "{coaster} has no row `{row}`. Give a row's label, an element's name or a segment's number"
    )]
    NoSuchRow { coaster: String, row: String },
    #[error("the train of {coaster} does not reach `{row}`; `camelback check` says why")]
    NotReached { coaster: String, row: String },
}

pub(super) fn duels_json(analysis: &Analysis) -> Value {
    let duel_json = |duel: Duel| {
        let coasters = [duel.leader, duel.follower];
        let meeting_json = |meeting: Meeting| {
            let segments = [0, 1]
                .map(|side| analysis.paths[coasters[side]].segment_at(meeting.distances[side]) + 1);
            json!({ "time": meeting.time, "gap": meeting.gap, "relative_speed": meeting.relative_speed, "segments": segments })
        };
        let all: Value = analysis
            .contenders(duel)
            .map(meetings)
            .into_iter()
            .flatten()
            .map(meeting_json)
            .collect();
        json!({ "coasters": coasters.map(|index| index + 1), "offset": duel.offset, "meetings": all })
    };
    analysis.park.duels().into_iter().map(duel_json).collect()
}

/// The coaster that `text` starts with, by its name or its number and a colon, and the rest of the text.
fn split_coaster<'a>(park: &Park, text: &'a str) -> Option<(usize, &'a str)> {
    let (name, row) = text.rsplit_once(':')?;
    Some((park.find_coaster(name.trim()).ok()?, row))
}

/// The distance along a coaster of the middle of the row, or the segment, that `text` names.
fn place_of(analysis: &Analysis, coaster: usize, text: &str) -> Option<f64> {
    let path = &analysis.paths[coaster];
    let rows = || analysis.park.coasters[coaster].row_spans();
    let has_label =
        |row: &Row| row.label.as_deref().is_some_and(|label| label.eq_ignore_ascii_case(text));
    let is_element = |row: &Row| {
        row.element().is_some_and(|element| element.spec.name.eq_ignore_ascii_case(text))
    };
    let named =
        rows().find(|(row, _)| has_label(row)).or_else(|| rows().find(|(row, _)| is_element(row)));
    let numbered = || {
        text.parse::<usize>()
            .ok()
            .filter(|number| (1..=path.arcs().len()).contains(number))
            .map(|number| number - 1..number)
    };
    let stretch = path.stretch(named.map(|(_, segments)| segments).or_else(numbered)?);
    Some(stretch.start.midpoint(stretch.end))
}

/// The duel in which the two trains pass the middles of two `rows` at the same time.
pub(super) fn duel_that_meets(analysis: &Analysis, rows: [&str; 2]) -> Result<Duel, MeetError> {
    let park = &analysis.park;
    let usual_pair = match park.duels()[..] {
        [duel] => Some([duel.leader.min(duel.follower), duel.leader.max(duel.follower)]),
        _ => (park.coasters.len() == 2).then_some([0, 1]),
    };
    let [first, second] = [0, 1].map(|side| {
        split_coaster(park, rows[side]).or(usual_pair.map(|pair| (pair[side], rows[side])))
    });
    let (mut leader, mut follower) = first.zip(second).ok_or(MeetError::NoPair)?;
    if leader.0 == follower.0 {
        return Err(MeetError::OneCoaster);
    }
    if park.duel_of(leader.0).is_some_and(|duel| duel.follower == leader.0) {
        std::mem::swap(&mut leader, &mut follower);
    }
    let time_to = |(index, row): (usize, &str)| {
        let coaster = park.coaster_title(index);
        let Some(place) = place_of(analysis, index, row.trim()) else {
            return Err(MeetError::NoSuchRow { coaster, row: row.into() });
        };
        let time =
            analysis.runs[index].as_ref().ok().and_then(|run| run.time_at(Seat::Middle, place));
        time.ok_or(MeetError::NotReached { coaster, row: row.into() })
    };
    Ok(Duel {
        leader: leader.0,
        follower: follower.0,
        offset: rounded(time_to(leader)? - time_to(follower)?, 2),
    })
}
