//! Marks the tests that read other people's files as ignored when those files are not at hand.

fn main() {
    println!("cargo::rerun-if-env-changed=CAMELBACK_SAMPLES");
    if std::env::var_os("CAMELBACK_SAMPLES").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=samples");
    }
}
