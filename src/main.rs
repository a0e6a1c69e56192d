fn main() -> std::process::ExitCode {
    paradd::run_command_line()
}
