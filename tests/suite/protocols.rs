use camelback::internals::graphics::{ColourDepth, GraphicsProtocol};
use camelback::internals::term::blocks::{self, BlockSet};
use camelback::internals::term::{Capabilities, sixel};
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
    let rng = &mut seeded(40);
    let sandbox = Sandbox::new();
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
        String::from_utf8(GraphicsProtocol::Blocks.encode(
            &picture,
            &Default::default(),
            &Capabilities::default(),
            0,
        ))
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

/// The picture that a terminal emulator would show, from Unicode's names for the blocks.
fn as_shown(text: Vec<u8>, columns: u16) -> Vec<([bool; 6], vt100::Color, vt100::Color)> {
    let mut terminal = vt100::Parser::new(2.try_into().unwrap(), 80.try_into().unwrap(), 0);
    terminal.process(&text);
    let cell = |column| {
        let cell = terminal.screen().cell(0, column).unwrap();
        let known = [
            (" ", ""),
            ("▌", "135"),
            ("▐", "246"),
            ("🬀", "1"),
            ("🬓", "35"),
            ("🬔", "235"),
            ("🬧", "146"),
            ("🬨", "1246"),
            ("🬻", "23456"),
        ];
        let lit = known.iter().find(|(symbol, _)| *symbol == cell.contents()).unwrap().1;
        (
            ['1', '2', '3', '4', '5', '6'].map(|part| lit.contains(part)),
            cell.fgcolor(),
            cell.bgcolor(),
        )
    };
    (0..columns).map(cell).collect()
}

#[test]
fn sextants_have_the_pattern_of_the_picture() {
    // Four rows of pixels make three parts, so the middle two are alike here.
    for name in ["135", "246", "1", "35", "235", "146", "1246", "23456"] {
        let is_lit = |x: u32, y: u32| {
            name.contains(char::from(b'1' + (x + 2 * [0, 1, 1, 2][y as usize]) as u8))
        };
        let picture =
            RgbaImage::from_fn(2, 4, |x, y| Rgba([255 * u8::from(is_lit(x, y)), 0, 0, 255]));
        let [(lit, ..)] = as_shown(
            blocks::encode(&picture, &Default::default(), BlockSet::Sextants, ColourDepth::True),
            1,
        )[..] else {
            panic!()
        };
        assert_eq!(lit, ['1', '2', '3', '4', '5', '6'].map(|part| name.contains(part)), "{name}");
    }
}

#[test]
fn quadrants_and_fewer_colours_keep_what_they_can() {
    let colours = [[255, 0, 0], [0, 95, 135], [118, 118, 118]];
    let picture = RgbaImage::from_fn(6, 4, |x, y| {
        let [red, green, blue] = if x % 2 == 0 && y < 2 { colours[x as usize / 2] } else { [0; 3] };
        Rgba([red, green, blue, 255])
    });
    let text = |depth| {
        String::from_utf8(blocks::encode(&picture, &Default::default(), BlockSet::Quadrants, depth))
            .unwrap()
    };
    assert_eq!(
        text(ColourDepth::Indexed),
        "\x1b[38;5;196m\x1b[48;5;16m▘\x1b[38;5;24m▘\x1b[38;5;243m▘\x1b[0m"
    );
    assert_eq!(text(ColourDepth::Sixteen), "\x1b[1;31m\x1b[40m▘\x1b[22;36m▘\x1b[1;30m▘\x1b[0m");
}

#[test]
fn kitty_and_iterm_carry_the_picture_that_we_drew() {
    use base64::prelude::{BASE64_STANDARD, Engine};
    let sandbox = Sandbox::new();
    let show =
        |flags: &str| sandbox.run(&format!("render ride.ron --size 400x240 {flags}")).exits(0);
    let drawn = image::load_from_memory(&show("-o -").bytes).unwrap().to_rgba8();
    let kitty = show("--show --graphics kitty").out;
    let iterm = show("--show --graphics iterm").out;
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
