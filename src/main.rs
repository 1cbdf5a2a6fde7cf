fn main() -> std::process::ExitCode {
    camelback::main()
}
