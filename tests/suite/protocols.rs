use camelback::internals::term::*;
use image::{Rgba, RgbaImage};
use rand::RngExt;

use crate::support::*;

fn decoded_by_libsixel(sandbox: &Sandbox, sixel: &[u8]) -> RgbaImage {
    sandbox.write("in.six", sixel);
    let ran = sandbox.prepare("sixel2png").args(["-i", "in.six", "-o", "out.png"]).status();
    assert!(ran.expect("sixel2png, from libsixel-bin, is needed").success());
    image::open(sandbox.file("out.png")).unwrap().to_rgba8()
}

pub fn psnr(a: &RgbaImage, b: &RgbaImage) -> f64 {
    assert_eq!(a.dimensions(), b.dimensions());
    let squares: f64 = a.iter().zip(b.iter()).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    10.0 * (255.0 * 255.0 * 0.75 * a.len() as f64 / squares).log10()
}

#[test]
fn libsixel_decodes_our_sixel_to_the_picture_that_we_drew() {
    let sandbox = Sandbox::new();
    let png = sandbox.run("render ride.ron --size 640x385 -o -").exits(0).bytes;
    let sixel =
        sandbox.run("render ride.ron --size 640x385 --show --graphics sixel").exits(0).bytes;
    let quality = psnr(
        &image::load_from_memory(&png).unwrap().to_rgba8(),
        &decoded_by_libsixel(&sandbox, &sixel),
    );
    assert!(quality > 38.0, "{quality} dB");
}

#[test]
fn a_picture_of_few_colours_comes_through_sixel_exactly() {
    let (rng, sandbox) = (&mut seeded(40), Sandbox::new());
    for (width, height) in [(1, 1), (7, 6), (300, 13), (64, 47)] {
        // Multiples of 51 are whole percentages, which is what sixel can say.
        let mut pixel = Rgba([0, 0, 0, 255]);
        let picture = RgbaImage::from_fn(width, height, |_, _| {
            if rng.random_range(0..5) == 0 {
                pixel.0[rng.random_range(0..3)] = 51 * rng.random_range(0..6);
            }
            pixel
        });
        assert!(decoded_by_libsixel(&sandbox, &sixel::encode(&picture, 256)) == picture);
    }
}

#[test]
fn a_terminal_emulator_shows_half_blocks_as_the_picture() {
    let rng = &mut seeded(41);
    let picture =
        RgbaImage::from_fn(20, 10, |_, _| Rgba([rng.random_range(0..2) * 200, 9, 77, 255]));
    let mut terminal = vt100::Parser::new(6.try_into().unwrap(), 30.try_into().unwrap(), 0);
    terminal.process(
        String::from_utf8(Graphics::Blocks.encode(&picture, &Abilities::default()))
            .unwrap()
            .replace('\n', "\r\n")
            .as_bytes(),
    );
    for (x, y, Rgba([red, green, blue, _])) in picture.enumerate_pixels() {
        let cell = terminal.screen().cell(y as u16 / 2, x as u16).unwrap();
        assert_eq!(cell.contents(), "▀");
        assert_eq!(
            if y % 2 == 0 { cell.fgcolor() } else { cell.bgcolor() },
            vt100::Color::Rgb(*red, *green, *blue)
        );
    }
}

#[test]
fn keys_and_replies_are_told_apart_wherever_the_bytes_are_split() {
    let bytes = "j\x1bP>|XTerm(379)\x1b\\é\x1b[6;17;9t\x1b[1;2D\x1b[?2;0;1000;900S\x1b[200~dd\x1b[201~\x1b_Gi=31;OK\x1b\\\x13\x1b[?63;4;6c\x1bOA\x1b[6~".as_bytes();
    let key = |name: &str| Input::Key(name.parse().unwrap());
    let expected = [
        key("j"),
        Input::Reply(Reply::Name("XTerm(379)".into())),
        key("é"),
        Input::Reply(Reply::Cell(9, 17)),
        key("shift-left"),
        Input::Reply(Reply::SixelLimit(1000, 900)),
        Input::Paste("dd".into()),
        Input::Reply(Reply::Kitty),
        key("ctrl-s"),
        Input::Reply(Reply::Attributes { sixel: true }),
        key("up"),
        key("pagedown"),
    ];
    for size in 1..bytes.len() {
        let mut decoder = Decoder::default();
        assert_eq!(
            bytes.chunks(size).flat_map(|chunk| decoder.feed(chunk)).collect::<Vec<_>>(),
            expected
        );
    }
}

#[test]
fn sixel_is_chosen_only_when_the_terminal_itself_has_it() {
    let best = |replies: &str| {
        let mut abilities = Abilities::default();
        for input in Decoder::default().feed(replies.as_bytes()) {
            let Input::Reply(reply) = input else { panic!("{input:?}") };
            abilities.learn(reply);
        }
        abilities.best()
    };
    assert_eq!(best("\x1b[?62;4;22c"), Graphics::Sixel);
    assert_eq!(best("\x1b[?64;1;42c"), Graphics::Blocks);
    assert_eq!(best("\x1bP>|tmux 3.4\x1b\\\x1b[?1;2;4c"), Graphics::Blocks);
}

#[test]
fn kitty_and_iterm_carry_the_picture_that_we_drew() {
    use base64::prelude::{BASE64_STANDARD, Engine};
    let sandbox = Sandbox::new();
    let show =
        |flags: &str| sandbox.run(&format!("render ride.ron --size 400x240 {flags}")).exits(0);
    let drawn = image::load_from_memory(&show("-o -").bytes).unwrap().to_rgba8();
    let (kitty, iterm) = (show("--show --graphics kitty").out, show("--show --graphics iterm").out);
    let chunks: Vec<(&str, &str)> =
        kitty.split("\x1b\\").filter_map(|chunk| chunk.split_once(';')).collect();
    assert!(chunks.iter().enumerate().all(|(index, (keys, data))| data.len() <= 4096
        && keys.ends_with("m=0") == (index + 1 == chunks.len())));
    for text in [
        chunks.iter().map(|(_, data)| *data).collect(),
        iterm.split([':', '\x07']).nth(1).unwrap().to_owned(),
    ] {
        assert!(
            psnr(
                &drawn,
                &image::load_from_memory(&BASE64_STANDARD.decode(text).unwrap())
                    .unwrap()
                    .to_rgba8()
            ) > 38.0
        );
    }
}

#[test]
fn braille_needs_no_renderer() {
    let park = "Park(coasters: [(segments: [(length: 300)])])";
    let text = Sandbox::new()
        .run_with(
            &["render", "-", "--show", "--view", "top", "--graphics", "braille"],
            park,
            &NO_DRIVER,
        )
        .exits(0)
        .out;
    let dotted: Vec<usize> = text
        .lines()
        .map(|line| line.chars().filter(|cell| ('⠁'..='⣿').contains(cell)).count())
        .filter(|cells| *cells > 0)
        .collect();
    assert!(dotted.len() == 1 && dotted[0] > 68, "{text}");
}

#[test]
fn sixel_through_tmux_stays_within_what_xterm_draws() {
    let direct = Abilities { cell: Some((10, 20)), ..Abilities::default() };
    let through_tmux = Abilities { multiplexed: true, ..direct.clone() };
    assert_eq!(Graphics::Sixel.pixels(&direct, 150, 40), (1500, 800));
    assert_eq!(Graphics::Sixel.pixels(&through_tmux, 150, 40), (1000, 800));
    assert_eq!(Graphics::Kitty.pixels(&through_tmux, 150, 40), (1500, 800));
}
