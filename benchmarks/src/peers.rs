//! Finds the peers that are installed. A suite says so when one is missing, and goes on without it.

use std::env;
use std::path::PathBuf;

/// The folders of `KETUPA_PEERS`, then those of `PATH`.
fn folders() -> Vec<PathBuf> {
    let lists = ["KETUPA_PEERS", "PATH"].into_iter().filter_map(env::var_os);
    lists.flat_map(|list| env::split_paths(&list).collect::<Vec<_>>()).collect()
}

/// A peer's program or jar, such as `Konclude` or `robot.jar`.
pub fn find(file: &str) -> Option<PathBuf> {
    let found = folders().into_iter().map(|folder| folder.join(file)).find(|path| path.is_file());
    if found.is_none() {
        eprintln!("{file} is in no folder of KETUPA_PEERS or PATH; running without it");
    }
    found
}
