//! Nothing of the user's is replaced without a word.

use std::os::unix::fs::PermissionsExt;

use crate::support::*;

const REPLACED: &str = ".local/state/camelback/replaced";

#[test]
fn an_imported_input_a_script_or_a_grammar_is_never_turned_into_a_park() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "length,type\n20,Platform\n30,Normal\n");
    sandbox.write("a.txt", "add");
    sandbox.write("g.ron", std::fs::read(in_project("grammars/family.ron")).unwrap());
    std::os::unix::fs::symlink("a.csv", sandbox.file("link")).unwrap();
    let before = ["a.csv", "a.txt", "g.ron"].map(|name| sandbox.read(name));
    for line in [
        "edit a.csv -c add -o a.csv",
        "edit a.csv -c add -o link",
        "close a.csv -o ./a.csv",
        "import a.csv -o a.csv",
        "generate --into a.csv -o a.csv",
        "edit -f a.txt -o a.txt",
        "generate --style g.ron -o g.ron",
    ] {
        assert!(sandbox.run(line).exits(2).err.contains("this is the input too"), "{line}");
    }
    assert_eq!(["a.csv", "a.txt", "g.ron"].map(|name| sandbox.read(name)), before);
}

#[test]
fn a_replaced_park_is_kept_where_the_message_says() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "length,type\n20,Platform\n");
    for line in ["edit -c add", "generate --seed 2", "import a.csv", "close ride.ron"] {
        let old = format!("// {line}\n{}", sandbox.read("ride.ron"));
        sandbox.write("big.ron", &old);
        let said = sandbox.run(&format!("{line} -o big.ron")).exits(0).err;
        let copy = said.split("Replaced big.ron; what it held is kept as ").nth(1).expect(&said);
        assert_eq!(std::fs::read_to_string(copy.lines().next().unwrap()).unwrap(), old);
        // The same again loses nothing, and neither does an edit in place.
        for line in [line, "edit big.ron -c first"] {
            assert!(!sandbox.run(&format!("{line} -o big.ron")).exits(0).err.contains("Replaced"));
        }
    }
    for folder in [REPLACED, ".local/state/camelback"] {
        assert_eq!(sandbox.file(folder).metadata().unwrap().permissions().mode() & 0o777, 0o700);
    }
    sandbox.write("rides/1.ron", "mine");
    let said = sandbox.run("generate --count 2 -o rides").exits(0).err;
    assert!(said.contains("Replaced 1 of the parks in rides") && said.contains(REPLACED), "{said}");
    sandbox.shell("for n in $(seq 25); do camelback edit -c \"add $n\" -o big.ron; done").exits(0);
    let kept = sandbox.list(REPLACED);
    assert_eq!(kept.len(), 20);
    assert!(kept.iter().any(|name| sandbox.read(&format!("{REPLACED}/{name}")).contains("24.0")));
}

#[test]
fn a_name_for_an_open_stream_writes_on_from_where_it_is() {
    let sandbox = Sandbox::new();
    let park = sandbox.run("edit -c first -o -").out;
    for line in [
        "echo one > log; camelback edit -c first -o /dev/stdout >> log; echo two >> log",
        "{ echo one; camelback edit -c first -o /dev/fd/1; echo two; } > log",
        "{ echo one >&2; camelback edit -c first -o /dev/stderr; echo two >&2; } 2> log",
        "echo one > log; camelback edit -c first -o /dev/fd/7 7>> log; echo two >> log",
    ] {
        assert_eq!(sandbox.shell(line).exits(0).err, "");
        assert_eq!(sandbox.read("log"), format!("one\n{park}two\n"), "{line}");
    }
}

#[test]
fn the_folder_is_synced_after_the_rename() {
    let sandbox = Sandbox::new();
    let trace =
        "mkdir out; strace -qq -f -y -e trace=/sync,/rename camelback edit -c first -o out/a.ron";
    let calls = sandbox.shell(trace).exits(0).err;
    let (before, after) = calls.split_once("rename").unwrap();
    assert!(
        before.contains("fdatasync(") && after.contains("fsync(") && after.contains("/out>)"),
        "{calls}"
    );
}

#[test]
fn recovered_work_asks_before_it_replaces_a_newer_save() {
    let sandbox = Sandbox::new();
    let start = || {
        let mut command = sandbox.prepare("setsid");
        command.env("TZ", "XXX-2");
        pty::Pty::start(command, &["ride.ron", "--graphics", "braille"], 200, 30)
    };
    let mut lost = start();
    lost.sees("Segments");
    lost.send(":name-park Old\r");
    lost.sees("*");
    lost.hang_up();
    lost.exit_code();
    let dates = "camelback edit ride.ron -c 'name-park New' -o ride.ron; \
        touch -d '2020-03-04 05:06:07Z' .local/state/camelback/recovery/*.ron; \
        touch -d '2021-01-02 03:04:05Z' ride.ron";
    sandbox.shell(dates).exits(0);
    let mut next = start();
    next.sees("from 2020-03-04 07:06:07. The file has been saved since, on 2021-01-02 05:04:05");
    next.send("rs");
    next.sees("was saved on 2021-01-02 05:04:05, and the recovered work is from 2020-03-04");
    assert!(sandbox.read("ride.ron").contains("\"New\""));
    next.send("y");
    next.sees("Saved");
    next.send("sq");
    assert_eq!(next.exit_code(), Some(0));
    assert!(sandbox.read("ride.ron").contains("\"Old\""));
}

#[test]
fn an_obj_finds_its_materials_and_leaves_other_libraries_alone() {
    let sandbox = Sandbox::new();
    sandbox.run("edit -c first -o a.ron").exits(0);
    let theirs = "newmtl brass\nKd 1 1 0\n";
    sandbox.write("a.mtl", theirs);
    sandbox.write("old.mtl", "newmtl cff0000\nKd 1.0000 0.0000 0.0000\n\n");
    let names = [
        ("a.obj", "a-2.mtl"),
        ("old.obj", "old.mtl"),
        ("b_c.obj", "b_c.mtl"),
        ("b c.obj", "b_c-2.mtl"),
    ];
    for (obj, library) in names.repeat(2) {
        let said = sandbox.run_with(&["export", "a.ron", "-o", obj], "", &[]).exits(0).err;
        assert_eq!(said.contains(library), library.contains('2'), "{said}");
        assert!(sandbox.read(obj).starts_with(&format!("mtllib {library}\n")));
        // Another program's reader finds the colours.
        sandbox.shell(&format!("assimp export '{obj}' out.obj")).exits(0);
        let colours = sandbox.read("out.mtl");
        assert!(
            colours.lines().filter(|line| line.starts_with("Kd") && !line.contains("0.6")).count()
                > 2,
            "{colours}"
        );
    }
    assert_eq!(sandbox.read("a.mtl"), theirs);
}

#[test]
fn a_model_that_loses_detail_says_so() {
    let sandbox = Sandbox::new();
    for (kilometres, is_coarse) in [(1, false), (7, true)] {
        let segments = "(length: 1000),".repeat(kilometres);
        sandbox.write("a.ron", format!("(coasters: [(segments: [{segments}])])"));
        let said = sandbox.run("export a.ron -o a.stl").exits(0).err;
        assert_eq!(said.contains("modelled to 0.035 m and not to 0.03 m"), is_coarse, "{said}");
    }
}

#[test]
fn replacing_shaped_terrain_is_said() {
    let sandbox = Sandbox::new();
    for line in ["hills 3", "no-terrain"] {
        let said = |first: &str| {
            sandbox.run_with(&["edit", "-o", "-"], &format!("{first}\n{line}"), &[]).exits(0).err
        };
        assert!(
            said("raise-ground").contains("Replaced the old terrain") && said("first").is_empty()
        );
    }
}
