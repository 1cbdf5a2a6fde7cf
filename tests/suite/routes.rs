//! Which pictures each terminal and multiplexer gets.

use camelback::internals::graphics::{ColourDepth, GraphicsProtocol};
use camelback::internals::term::blocks::BlockSet;
use camelback::internals::term::tmux::Pane;
use camelback::internals::term::{Capabilities, Decoder, GraphicsRoute, Input, StripOptions};
use std::time::Instant;

use image::RgbaImage;
use rand::RngExt;

use crate::support::pty::Pty;
use crate::support::{Sandbox, seeded};

const TMUX: &str = "\x1bP>|tmux 3.6a\x1b\\\x1b[?1;2;4c";
const OLD_TMUX: &str = "\x1bP>|tmux 3.3a\x1b\\\x1b[?1;2c";
const XTERM: &str = "\x1bP>|XTerm(379)\x1b\\\x1b[?1;0;16S\x1b[?63;4c";

/// `pane` is tmux's passthrough option, the terminal's name and its features. Also gives what was asked.
fn abilities(variables: &str, pane: &str, replies: &str) -> (Capabilities, String) {
    let variable = |name: &str| {
        variables
            .split(' ')
            .find_map(|own| Some(own.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
    };
    let pane = Pane::parse(&format!("3.6a|40|2|on|1|1|{pane}||7|10"));
    let mut abilities = Capabilities {
        pane,
        reported_cell_size: Some((10, 20)),
        ..Capabilities::from_variables(variable)
    };
    let mut asked = Vec::new();
    for input in Decoder::default().feed(replies.as_bytes(), Instant::now()) {
        let Input::Reply(reply) = input else { panic!("{input:?}") };
        asked.extend(abilities.record_reply(reply));
    }
    (abilities, String::from_utf8(asked).unwrap())
}

#[test]
fn each_set_up_gets_the_best_that_is_known_to_work() {
    use GraphicsProtocol::*;
    let [both, old_both, kitty] =
        [[TMUX, XTERM], [OLD_TMUX, XTERM], [TMUX, "\x1bP>|kitty(0.41.1)\x1b\\\x1b[?62;c"]]
            .map(|own| own.concat());
    let cases = [
        ("TERM=xterm", "", XTERM, Sixel, GraphicsRoute::Direct),
        ("TERM=xterm", "", "\x1b[?64;1;42c", Blocks, GraphicsRoute::Direct),
        ("TERM=vte-256color", "", "", Blocks, GraphicsRoute::Direct),
        ("TERM=vt220", "", "", Braille, GraphicsRoute::Direct),
        ("TERM=tmux", "off|foot(1.13)|RGB,sixel", TMUX, Sixel, GraphicsRoute::DrawnByTmux),
        ("TERM=tmux", "off|XTerm(379)|RGB", TMUX, Blocks, GraphicsRoute::Direct),
        ("TERM=tmux", "on|XTerm(379)|RGB", &old_both, Sixel, GraphicsRoute::Passthrough(40, 3)),
        ("TERM=tmux", "on|kitty(0.41.1)|RGB", TMUX, Kitty, GraphicsRoute::Placeholders),
        ("TERM=tmux", "on|kitty(0.26.5)|RGB", TMUX, Blocks, GraphicsRoute::Direct),
        // Over SSH from a tmux, there is no pane to ask about.
        ("TERM=xterm", "", TMUX, Blocks, GraphicsRoute::Direct),
        ("TERM=screen", "", &both, Sixel, GraphicsRoute::DrawnByTmux),
        ("TERM=screen", "", &old_both, Blocks, GraphicsRoute::Direct),
        ("TERM=screen", "", &kitty, Kitty, GraphicsRoute::Placeholders),
        ("TERM=xterm", "", "\x1bP>|Zellij(4301)\x1b\\\x1b[?62;4c", Blocks, GraphicsRoute::Direct),
    ];
    for (variables, pane, replies, graphics, route) in cases {
        let (found, _) = abilities(variables, pane, replies);
        assert_eq!(
            (found.best_protocol(), found.route(found.best_protocol())),
            (graphics, Some(route)),
            "{variables} {pane} {replies:?}"
        );
        assert_eq!(found.graphics_warning(graphics), None);
    }
}

#[test]
fn text_pictures_keep_to_what_the_terminal_has() {
    let cases = [
        (
            "TERM=screen.xterm-256color STY=1",
            "\x1b[?1;2c",
            ColourDepth::Indexed,
            BlockSet::Quadrants,
        ),
        ("TERM=screen STY=1", "\x1b[?1;2c", ColourDepth::Sixteen, BlockSet::Quadrants),
        ("TERM=linux", "\x1b[?6c", ColourDepth::Sixteen, BlockSet::Halves),
        ("TERM=xterm-256color", "\x1b[?1;2c", ColourDepth::Indexed, BlockSet::Quadrants),
        (
            "TERM=xterm-256color",
            "\x1bP>|VTE(7800)\x1b\\\x1b[?65;1c",
            ColourDepth::True,
            BlockSet::Sextants,
        ),
        // Alacritty, Windows Terminal as it is and as it was, and mosh, as their sources answer.
        ("TERM=alacritty", "\x1b[?6c", ColourDepth::True, BlockSet::Quadrants),
        ("TERM=xterm-256color", "\x1b[?61;6;7;22;23;24c", ColourDepth::True, BlockSet::Quadrants),
        ("TERM=xterm-256color", "\x1b[?1;0c", ColourDepth::True, BlockSet::Quadrants),
        ("TERM=xterm-256color", "\x1b[?62c", ColourDepth::Indexed, BlockSet::Quadrants),
        ("TERM=xterm COLORTERM=truecolor", "\x1b[?62c", ColourDepth::True, BlockSet::Quadrants),
        ("TERM=xterm LANG=en_GB.ISO-8859-1", "", ColourDepth::True, BlockSet::Whole),
    ];
    for (variables, replies, depth, cells) in cases {
        let (found, _) = abilities(variables, "", replies);
        assert_eq!((found.colour_depth(), found.block_set()), (depth, cells), "{variables}");
    }
}

#[test]
fn the_user_can_say_how_many_colours_there_are() {
    let sandbox = Sandbox::new();
    for (colours, code) in [("24-bit", "8;2;"), ("256", "8;5;")] {
        let line =
            format!("render ride.ron --show --graphics blocks --size 40x20 --colours {colours}");
        assert!(sandbox.run(&line).exits(0).out.contains(code), "{colours}");
    }
    std::fs::create_dir_all(sandbox.file(".config/camelback")).unwrap();
    sandbox.write(".config/camelback/config.ron", "(colours: \"16\")");
    let mut pty = Pty::start(sandbox.prepare("setsid"), &["doctor"], 100, 30);
    pty.sees("16 colours");
}

#[test]
fn a_picture_that_cannot_show_comes_with_the_line_that_mends_it() {
    let why = |variables, pane, replies| {
        abilities(variables, pane, replies).0.graphics_warning(GraphicsProtocol::Sixel).unwrap()
    };
    assert!(
        why("TERM=tmux", "off|XTerm(379)|RGB", OLD_TMUX)
            .contains("tmux set -g allow-passthrough on")
    );
    assert!(why("TERM=screen STY=1", "", "\x1b[?1;2c").contains("run outside it"));
    assert!(why("TERM=xterm", "", "\x1b[?64;1c").contains("graphics auto"));
}

#[test]
fn kittys_question_goes_only_where_it_does_no_harm_and_registers_are_put_back() {
    let asks_kitty = |replies| abilities("TERM=xterm-256color", "", replies).1.contains("\x1b_G");
    assert!(asks_kitty("\x1b[?62;c") && !asks_kitty("\x1b[?1;2c") && !asks_kitty(TMUX));
    let (xterm, asked) = abilities("TERM=xterm", "", &format!("{XTERM}\x1b[?1;0;256S"));
    assert!(
        asked.contains("\x1b[?1;3;256S")
            && xterm.sixel_colours() == 256
            && xterm.restore_sequence() == b"\x1b[?1;3;16S"
    );
    assert_eq!(abilities("TERM=tmux", "off|XTerm(379)|sixel", TMUX).0.sixel_colours(), 16);
}

#[test]
fn through_tmux_no_sequence_is_too_long_and_sixel_stays_within_what_xterm_draws() {
    let mut rng = seeded(1);
    let picture = RgbaImage::from_fn(1400, 1000, |_, _| rng.random::<[u8; 4]>().into());
    for (pane, graphics) in [
        ("on|kitty(0.41.1)|RGB", GraphicsProtocol::Kitty),
        ("on|foot|RGB", GraphicsProtocol::Iterm),
    ] {
        let bytes = String::from_utf8(graphics.encode(
            &picture,
            &Default::default(),
            &abilities("TERM=tmux", pane, TMUX).0,
            0,
        ))
        .unwrap();
        assert!(
            bytes.len() > 1 << 20 && bytes.split("\x1bPtmux;").all(|part| part.len() < 1 << 20)
        );
    }
    let (direct, _) = abilities("TERM=xterm", "", XTERM);
    assert_eq!(GraphicsProtocol::Sixel.max_picture_size(&direct, 150, 40), (1500, 800));
    let (through_tmux, _) = abilities("TERM=tmux", "on|XTerm(379)|sixel", TMUX);
    assert_eq!(GraphicsProtocol::Sixel.max_picture_size(&through_tmux, 150, 40), (1000, 800));
    assert_eq!(GraphicsProtocol::Kitty.max_picture_size(&through_tmux, 150, 40), (1500, 800));
}

#[test]
fn with_a_guessed_cell_the_picture_is_one_piece() {
    let picture = RgbaImage::new(60, 240);
    let count = |cell| {
        GraphicsProtocol::Sixel
            .encode_strips(
                &picture,
                &Capabilities { reported_cell_size: cell, ..Capabilities::default() },
                StripOptions::default(),
            )
            .len()
    };
    assert_eq!(count(Some((10, 24))), 10);
    // Unless the terminal that runs the tests gives the size itself.
    assert!(count(None) == 1 || Capabilities::default().known_cell_size().is_some());
}

#[test]
fn another_terminal_that_attaches_is_asked_afresh_once_our_pane_would_hear_it() {
    let (mut found, _) = abilities("TERM=tmux", "on|XTerm(379)|RGB", &[OLD_TMUX, XTERM].concat());
    let pane = found.pane.clone().unwrap();
    assert!(
        found.update_pane(pane.clone()).is_empty()
            && found.best_protocol() == GraphicsProtocol::Sixel
    );
    let other = Pane { client_pid: Some(8), ..pane };
    assert!(found.update_pane(Pane { is_active: false, ..other.clone() }).is_empty());
    assert_eq!(found.best_protocol(), GraphicsProtocol::Blocks);
    assert!(
        found.update_pane(other.clone()).starts_with(b"\x1bPtmux;")
            && found.update_pane(other).is_empty()
    );
}

#[test]
fn zellij_is_offered_sixel_only_if_it_knows_the_size_of_a_cell() {
    let (found, _) = abilities("TERM=xterm", "", "\x1bP>|Zellij(4301)\x1b\\\x1b[?62;4c");
    assert!(
        found.graphics_advice().contains("--graphics sixel")
            && found.route(GraphicsProtocol::Sixel).is_some()
    );
    let found = Capabilities { reported_cell_size: None, ..found };
    assert!(
        found.graphics_advice().contains("run outside it")
            && found.route(GraphicsProtocol::Sixel).is_none()
    );
}

#[test]
fn for_a_slow_link_texture_goes_and_an_edge_stays() {
    let strips = |texture: u32, line: u8, is_slow| {
        let picture = RgbaImage::from_fn(160, 60, |x, y| {
            let grey = 100 + (x + y) % 2 * 2 * texture - texture;
            [if x == 83 { line } else { grey as u8 }, 90, 90, 255].into()
        });
        let abilities = Capabilities {
            is_link_slow: is_slow,
            reported_cell_size: Some((8, 12)),
            ..Capabilities::default()
        };
        GraphicsProtocol::Sixel.encode_strips(&picture, &abilities, StripOptions::default())
    };
    assert_eq!(strips(6, 100, true), strips(0, 100, true));
    assert_ne!(strips(6, 100, false), strips(0, 100, false));
    assert_ne!(strips(0, 140, true), strips(0, 100, true));
}
