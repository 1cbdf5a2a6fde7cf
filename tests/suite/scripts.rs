use crate::support::*;

#[test]
fn comments_end_a_line_and_quotes_keep_a_name_whole() {
    let sandbox = Sandbox::new();
    let edited = |script: &str| {
        parse(&sandbox.run_with(&["edit", "-o", "-"], script, &[]).exits(0).out).unwrap()
    };
    for (written, name) in [
        ("My ride # the name", "My ride"),
        ("My ride\t#name, it's \"that\"", "My ride"),
        ("My ride // the name", "My ride"),
        ("Ride #2", "Ride #2"),
        ("C# minor", "C# minor"),
        ("Devil's Dive # it's fast", "Devil's Dive"),
        ("\"Ride # two\" # a comment", "Ride # two"),
        ("'The \"Beast\"'", "The \"Beast\""),
        ("\"Big\" and \"Bad\"", "\"Big\" and \"Bad\""),
    ] {
        assert_eq!(edited(&format!("name-park {written}")).name, name);
    }
    let plain = edited("element plunge\ncolour #c8281e #ffffff");
    assert!(plain.coasters[0].settings.support_colour.is_some());
    assert_eq!(edited("element \"plunge\" # the drop\ncolour #c8281e \"#ffffff\" # red"), plain);

    edited("save-as \"my # park.ron\" # a copy\nexport 'a plan.svg'\nopen \"my # park.ron\"");
    assert!(sandbox.file("my # park.ron").exists() && sandbox.file("a plan.svg").exists());
}
