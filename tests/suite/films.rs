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

#[test]
fn the_parts_of_a_film_add_up_to_the_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("park.ron", std::fs::read(in_project("saves/lakeside.ron")).unwrap());
    for film in ["turntable", "ride", "trackside", "tour", "ride --passes 2 --motion-blur"] {
        let run = |rest: &str| {
            sandbox
                .run(&format!("render park.ron --size 64x40 --frames 7 --film {film} {rest}"))
                .exits(0)
                .bytes
        };
        let parts = ["1/3", "2/3", "3/3"].map(|own| run(&format!("--part {own} -o -")));
        assert!(parts.concat() == run("-o -") && parts.iter().all(|own| !own.is_empty()), "{film}");
    }
    let run = |rest: &str| {
        sandbox.run(&format!("render ride.ron --size 8x8 --frames 3 --film ride {rest}"))
    };
    (1..=5).rev().for_each(|own| drop(run(&format!("--part {own}/5 -o parts")).exits(0)));
    assert_eq!(sandbox.list("parts"), ["00001.png", "00002.png", "00003.png"]);
    assert!(run("--part 1/2 -o a.gif").exits(2).err.contains("into a folder"));
    assert!(run("--part 0/2 -o parts").exits(2).err.contains("from 1 to N"));
    assert!(
        sandbox
            .run("render ride.ron --film tour -o a.gif")
            .exits(2)
            .err
            .contains("two saved shots")
    );
}
