#![no_main]

use camelback::internals::render::Picture;
use camelback::internals::term::{Abilities, Decoder, Input};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((size, bytes)) = data.split_first() else { return };
    let (mut decoder, mut abilities) = (Decoder::default(), Abilities::default());
    let inputs: Vec<Input> =
        bytes.chunks(usize::from(*size) + 1).flat_map(|chunk| decoder.feed(chunk)).collect();
    for input in inputs.into_iter().chain(decoder.give_up()) {
        match input {
            Input::Reply(reply) => abilities.learn(reply),
            Input::Key(key) => assert!(!key.to_string().contains(char::is_control)),
            Input::Paste(_) => {}
        }
    }
    let graphics = abilities.best();
    let (width, height) = graphics.pixels(&abilities, 1, 2);
    assert!(!graphics.strips(&Picture::new(width, height), &abilities, 0).is_empty());
});
