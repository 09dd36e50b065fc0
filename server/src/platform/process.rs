//! What the system gives a process: its stack, its open files, its terminal and its time zone.

pub(crate) use rlimit::increase_nofile_limit as raise_file_limit;

/// What Linux gives a main thread. Windows gives it 1 or 2 MiB, which the server's start can overflow.
const MAIN_STACK_BYTES: usize = 8 << 20;

/// Runs the program on a stack that is large enough.
pub(crate) fn on_main_stack<T: Send + 'static>(main: fn() -> T) -> T {
    if cfg!(unix) {
        return main();
    }
    match std::thread::Builder::new().name("main".into()).stack_size(MAIN_STACK_BYTES).spawn(main) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => main(),
    }
}

/// Asks the terminal to show colours, and says whether it will. An older Windows console prints their codes instead.
pub(crate) fn enable_colours() -> bool {
    #[cfg(windows)]
    return anstyle_query::windows::enable_ansi_colors().unwrap_or(false);
    #[cfg(not(windows))]
    true
}

/// The name of the zone that the machine's clock is shown in, like `Europe/Rome`.
pub(crate) fn zone_name() -> Option<String> {
    #[cfg(windows)]
    return iana_time_zone::get_timezone().ok();
    #[cfg(not(windows))]
    Some(std::fs::read_link("/etc/localtime").ok()?.to_str()?.split_once("zoneinfo/")?.1.to_owned())
}
