//! The real program on a pseudo-terminal.

use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::pty::{Pty, SIXEL_TERMINAL, count};
use crate::support::*;

fn start(sandbox: &Sandbox, arguments: &[&str]) -> Pty {
    Pty::start(sandbox.prepare("setsid"), arguments, 100, 30)
}

fn sixels(pty: &Pty) -> usize {
    count(&pty.received, b"\x1bP0;1q")
}

fn settle(pty: &mut Pty) {
    while pty.pump(Duration::from_millis(700)) > 0 {}
}

#[test]
fn a_terminal_that_never_answers_gets_the_table_and_half_blocks() {
    let sandbox = Sandbox::new();
    let mut pty = start(&sandbox, &["ride.ron"]);
    pty.answers_status = false;
    pty.sees("Lift");
    pty.sees("▀▀▀▀▀▀▀▀");
    pty.send("+sq");
    assert_eq!(pty.exit_code(), Some(0));
    assert!(pty.is_restored() && sixels(&pty) == 0);
    assert_eq!(count(&pty.received, b"XDG_RUNTIME_DIR"), 0);
    assert_eq!(load(&sandbox.file("ride.ron")).coasters[0].pieces[0].segment.elevation, 1.0);
}

#[test]
fn a_late_answer_brings_sixel_and_keys_typed_before_it_are_kept() {
    let sandbox = Sandbox::new();
    let mut pty = start(&sandbox, &["ride.ron"]);
    pty.sees("▀▀▀▀▀▀▀▀");
    pty.send(&format!("jj{SIXEL_TERMINAL}j"));
    pty.until("a sixel", |pty| sixels(pty) > 0);
    pty.sees(">   4");
    assert!(!pty.screen().contains('▀') && !pty.screen().contains('*'));
}

#[test]
fn the_picture_follows_an_edit_and_then_nothing_is_sent() {
    let sandbox = Sandbox::new();
    let mut pty = start(&sandbox, &["ride.ron"]);
    pty.sees("Lift");
    pty.send(SIXEL_TERMINAL);
    pty.until("a sixel", |pty| sixels(pty) > 0);
    settle(&mut pty);
    let before = sixels(&pty);
    pty.send("jj]");
    pty.until("another sixel", |pty| sixels(pty) > before);
    settle(&mut pty);
    assert_eq!(pty.pump(Duration::from_millis(500)), 0);
}

#[test]
fn a_small_window_says_so_and_recovers() {
    let mut pty = start(&Sandbox::new(), &[]);
    pty.sees("help");
    pty.resize(30, 8);
    pty.sees("too small");
    pty.resize(80, 24);
    pty.sees("help");
}

#[test]
fn with_no_driver_the_editor_works_without_its_picture() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.prepare("setsid");
    command.envs(NO_DRIVER);
    let mut pty = Pty::start(command, &["ride.ron"], 160, 30);
    pty.sees("mesa-vulkan-drivers");
    pty.send("+s");
    pty.sees("Saved ride.ron");
}

#[test]
fn the_terminal_is_restored_when_the_editor_is_told_to_end() {
    let sandbox = Sandbox::new();
    let mut pty = start(&sandbox, &["ride.ron"]);
    pty.sees("Lift");
    assert!(!pty.is_restored());
    kill_process(Pid::from_child(&pty.child), Signal::TERM).unwrap();
    assert_eq!(pty.exit_code(), Some(2));
    assert!(pty.is_restored());
}

#[test]
fn the_terminal_is_restored_on_a_panic() {
    let sandbox = Sandbox::new();
    let mut pty = start(&sandbox, &["ride.ron"]);
    pty.sees("Lift");
    pty.send(":panic-for-a-test\r");
    assert_eq!(pty.exit_code(), Some(70));
    assert!(pty.is_restored() && pty.screen().contains("please report it"));
}

#[test]
fn show_and_doctor_ask_the_terminal() {
    let sandbox = Sandbox::new();
    for (arguments, expected) in [
        (&["render", "ride.ron", "--show"][..], "\x1bP0;1q\"1;1;800;"),
        (&["doctor"], "sixel, 256 colours"),
    ] {
        let mut pty = start(&sandbox, arguments);
        pty.until("the probe", |pty| count(&pty.received, b"\x1b[c") > 0);
        pty.send(SIXEL_TERMINAL);
        assert_eq!(pty.exit_code(), Some(0));
        assert!(count(&pty.received, expected.as_bytes()) == 1 && pty.is_restored());
    }
}
