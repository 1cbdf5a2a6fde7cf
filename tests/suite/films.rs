//! A film lasts as long as what it shows.

use image::AnimationDecoder;
use image::codecs::gif::GifDecoder;

use crate::support::*;

#[test]
fn a_gif_of_8_seconds_lasts_8_seconds_at_any_rate() {
    let sandbox = Sandbox::new();
    sandbox.run("edit -c first -o a.ron").exits(0);
    for rate in [3, 30, 60] {
        let line = format!("render a.ron --film turntable --size 4x4 --fps {rate} -o a.gif");
        assert_eq!(sandbox.run(&line).exits(0).err.contains("50 frames a second"), rate > 50);
        let gif = std::io::Cursor::new(std::fs::read(sandbox.file("a.gif")).unwrap());
        let delays: Vec<u128> = (GifDecoder::new(gif).unwrap().into_frames())
            .map(|frame| std::time::Duration::from(frame.unwrap().delay()).as_millis())
            .collect();
        assert_eq!((delays.len(), delays.iter().sum()), (8 * rate.min(50), 8000));
        assert!(delays.iter().all(|delay| *delay >= 20));
    }
}

#[test]
fn a_shorter_film_leaves_no_frame_of_the_old_one() {
    let sandbox = Sandbox::new();
    sandbox.write("film/00099.png", "not a frame of it");
    let film = |frames| {
        sandbox
            .run(&format!("render ride.ron --film ride --size 4x4 --frames {frames} -o film"))
            .exits(0)
            .err
    };
    assert_eq!(film(5), "");
    assert!(film(2).contains("Deleted the last 3"));
    assert_eq!(sandbox.list("film"), ["00001.png", "00002.png", "00099.png"]);
}
