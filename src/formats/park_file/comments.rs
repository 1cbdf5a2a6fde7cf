//! Hanging a file's comments on the items that they stand by, so that a save keeps them.

use crate::files::ron_text::{self, Step, Token};
use crate::park::{Comments, Park};

/// The innermost item that can carry comments at these steps, and how many steps lead to it.
fn holder<'a>(park: &'a mut Park, steps: &[Step]) -> (&'a mut Comments, usize) {
    let [Step::Field("coasters"), Step::Item(index), rest @ ..] = steps else {
        return (&mut park.comments, 0);
    };
    let Some(coaster) = park.coasters.get_mut(*index) else { return (&mut park.comments, 0) };
    match rest {
        [Step::Field("segments"), Step::Item(index), ..] if *index < coaster.pieces.len() => {
            (&mut coaster.pieces[*index].comments, 4)
        }
        _ => (&mut coaster.settings.comments, 2),
    }
}

pub(super) fn attach(text: &str, park: &mut Park) {
    if !text.contains("//") && !text.contains("/*") {
        return;
    }
    let mut waiting: Vec<String> = Vec::new();
    let mut just_closed: Option<Vec<Step>> = None;
    ron_text::walk(text, |token, steps, _| match token {
        Token::Comment { text, ends_line } => {
            let closed = just_closed.take().filter(|_| ends_line);
            match closed.map(|steps| (holder(park, &steps), steps.len())) {
                Some(((comments, 4), 4)) => comments.beside = Some(text.to_owned()),
                _ => waiting.push(text.to_owned()),
            }
        }
        Token::Value(_) => {
            just_closed = None;
            holder(park, steps).0.above.append(&mut waiting);
        }
        Token::Close => {
            just_closed = Some(steps.to_vec());
            let (comments, depth) = holder(park, steps);
            if depth == 4 { &mut comments.above } else { &mut comments.below }.append(&mut waiting);
        }
    });
    park.comments.below.append(&mut waiting);
}
