//! Every state in which a kill or a power cut can leave a folder while the program works in it.
//!
//! The program halts after each call that changes a file, and the folder is looked at. A kill leaves what is seen. A
//! power cut leaves a file's bytes as of its last flush, and a folder's names as of its own last flush. Since a disk
//! may also have written some of the rest, each mix of flushed and present bytes and names counts too, and so does the
//! newest change of names overtaking those before it. A rename is taken to be atomic.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixListener;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::names;
use super::shim::shimmed;
use crate::harness::Process;

/// Each path under the folder, with its bytes unless it is a folder.
pub type State = BTreeMap<PathBuf, Option<Bytes>>;

/// Equal contents are stored once, so their address tells them apart.
#[derive(Clone, Default)]
pub struct Bytes(Arc<[u8]>);

impl Bytes {
    fn address(&self) -> Option<*const u8> {
        self.0.first().map(std::ptr::from_ref)
    }
}

impl PartialEq for Bytes {
    fn eq(&self, other: &Self) -> bool {
        self.address() == other.address()
    }
}

impl Eq for Bytes {}

impl std::hash::Hash for Bytes {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.address().hash(hasher);
    }
}

/// A folder's names, each with its inode and whether that is a folder.
type Names = BTreeMap<String, (u64, bool)>;

#[derive(Clone, Default)]
struct Disk {
    folders: HashMap<u64, Names>,
    files: HashMap<u64, Bytes>,
}

/// What a run can leave.
#[derive(Default)]
pub struct Crashes {
    /// How many calls changed or flushed a file.
    pub calls: usize,
    /// Each distinct state, with the first way in which it comes about.
    pub states: HashMap<State, String>,
    /// What a power cut leaves once the program has ended.
    pub flushed_at_the_end: State,
}

#[derive(Default)]
struct Watcher {
    present: Disk,
    flushed: Disk,
    /// An inode that is held open is not given to another file.
    held: HashMap<u64, File>,
    contents: BTreeSet<Arc<[u8]>>,
    crashes: Crashes,
}

/// Runs the program in `root`, which is taken to be flushed. A server is stopped as soon as it has started, or has
/// taken a backup if it is to take any.
pub fn crashes(root: &Path, arguments: &str) -> Crashes {
    let mut watcher = Watcher::default();
    let top = watcher.look(root).unwrap();
    watcher.flushed = watcher.present.clone();
    let outside = tempfile::tempdir().unwrap();
    let listener = UnixListener::bind(outside.path().join("socket")).unwrap();
    let mut process = Process::start(shimmed(root, arguments).env("SHIM_WATCHER", outside.path().join("socket")));
    let (mut program, _) = listener.accept().unwrap();
    let mut inode = [0; 8];
    let takes_backups = fs::read_to_string(root.join("plant.toml")).unwrap().contains("[backup]");
    let done = if takes_backups { "Backup written to " } else { "listening on " };
    let mut stopped = false;
    while program.read_exact(&mut inode).is_ok() {
        watcher.after_call(root, top, u64::from_ne_bytes(inode));
        if !stopped && process.stderr().contains(done) {
            process.signal("TERM");
            stopped = true;
        }
        drop(program.write_all(&[0]));
    }
    super::succeeds(process.wait());
    let flushed_at_the_end = state(top, &watcher.flushed, &watcher.flushed);
    Crashes { flushed_at_the_end, ..watcher.crashes }
}

impl Watcher {
    fn after_call(&mut self, root: &Path, top: u64, flushed_inode: u64) {
        let before = self.present.clone();
        self.look(root);
        self.flushed
            .folders
            .extend(self.present.folders.get(&flushed_inode).map(|names| (flushed_inode, names.clone())));
        self.flushed.files.extend(self.present.files.get(&flushed_inode).map(|bytes| (flushed_inode, bytes.clone())));

        let mut overtaken = self.flushed.clone();
        for (inode, now) in &self.present.folders {
            let was = before.folders.get(inode).cloned().unwrap_or_default();
            let names = overtaken.folders.entry(*inode).or_default();
            names.retain(|name, _| now.contains_key(name) || !was.contains_key(name));
            names.extend(now.clone().into_iter().filter(|(name, entry)| was.get(name) != Some(entry)));
        }
        self.crashes.calls += 1;
        for (which_names, names) in
            [("all", &self.present), ("flushed", &self.flushed), ("flushed and newest", &overtaken)]
        {
            for (which_bytes, bytes) in [("all", &self.present), ("flushed", &self.flushed)] {
                let how =
                    format!("after call {}, with {which_names} names and {which_bytes} bytes", self.crashes.calls);
                self.crashes.states.entry(state(top, names, bytes)).or_insert(how);
            }
        }
    }

    fn look(&mut self, path: &Path) -> Option<u64> {
        let mut file = File::open(path).ok()?;
        let status = file.metadata().unwrap();
        if status.is_dir() {
            // SQLite makes its shared memory anew once no process has the database open.
            let kept = names(path).into_iter().filter(|name| !name.ends_with("-shm"));
            let entry = |name: String| Some((name.clone(), (self.look(&path.join(&name))?, path.join(&name).is_dir())));
            let entries = kept.filter_map(entry).collect();
            self.present.folders.insert(status.ino(), entries);
        } else {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes).unwrap();
            let shared = self.contents.get(&bytes[..]).cloned().unwrap_or_else(|| bytes.into());
            self.contents.insert(shared.clone());
            self.present.files.insert(status.ino(), Bytes(shared));
        }
        self.held.entry(status.ino()).or_insert(file);
        Some(status.ino())
    }
}

fn state(top: u64, names: &Disk, bytes: &Disk) -> State {
    let mut state = State::new();
    let mut folders = vec![(PathBuf::new(), top)];
    while let Some((folder, inode)) = folders.pop() {
        for (name, &(inode, is_folder)) in names.folders.get(&inode).into_iter().flatten() {
            let path = folder.join(name);
            folders.extend(is_folder.then(|| (path.clone(), inode)));
            state.insert(path, (!is_folder).then(|| bytes.files.get(&inode).cloned().unwrap_or_default()));
        }
    }
    state
}

/// Makes `root` hold that state and nothing else.
pub fn lay_out(state: &State, root: &Path) {
    fs::remove_dir_all(root).unwrap();
    fs::create_dir(root).unwrap();
    for (path, bytes) in state {
        match bytes {
            Some(Bytes(bytes)) => fs::write(root.join(path), bytes).unwrap(),
            None => fs::create_dir(root.join(path)).unwrap(),
        }
    }
}
