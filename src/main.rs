fn main() -> std::process::ExitCode {
    camelback::run(std::env::args_os().skip(1))
}
