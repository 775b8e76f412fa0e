//! A seeded disk in memory that fails, fills up and loses power.

mod contents;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Debug};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard};

use fastrand::Rng;
use memmap2::MmapMut;

use self::contents::Contents;
use crate::journal::lock;
use crate::{Access, Disk, DiskFile, Pen};

/// A [`Disk`] in memory, for simulations. The same seed and calls give the same results.
///
/// Clones share one disk. To kill the process, drop the writer, the flusher and the preparer; to lose
/// power, call [`FakeDisk::cut_power`]. Either way, then open the journal again. Files are held in
/// full, so choose a small [`Options::file_bytes`](crate::Options::file_bytes).
#[derive(Clone)]
pub struct FakeDisk(Arc<Mutex<State>>);

type Inode = Arc<Mutex<Contents>>;

#[derive(Debug, Default)]
struct Faults {
    fail_writes: bool,
    fail_syncs: bool,
    ignore_syncs: bool,
    operations_left: Option<u64>,
    capacity_bytes: Option<u64>,
}

#[derive(Debug)]
struct State {
    rng: Rng,
    faults: Faults,
    entries: BTreeMap<String, Inode>,
    durable_entries: BTreeMap<String, Inode>,
    /// Counts power cuts. Files and locks from an earlier boot are dead.
    boot: u64,
    locked: bool,
    syncs: u64,
}

impl State {
    /// Admits an operation that changes the disk.
    fn change(&mut self) -> io::Result<()> {
        match &mut self.faults.operations_left {
            Some(0) => return Err(io::Error::other("the simulated disk has stopped")),
            Some(left) => *left -= 1,
            None => {}
        }
        Ok(())
    }

    fn write(&mut self) -> io::Result<()> {
        self.change()?;
        if self.faults.fail_writes { Err(io::Error::other("simulated write error")) } else { Ok(()) }
    }

    /// Admits a sync, has `persist` carry it out unless syncs are ignored, and gives its outcome.
    fn sync(&mut self, persist: impl FnOnce(&mut Self, bool)) -> io::Result<()> {
        self.change()?;
        self.syncs += 1;
        let fails = self.faults.fail_syncs;
        if !self.faults.ignore_syncs {
            persist(self, fails);
        }
        if fails { Err(io::Error::other("simulated sync error")) } else { Ok(()) }
    }

    fn used_bytes(&self) -> u64 {
        self.entries.values().map(|inode| lock(inode).cached().len() as u64).sum()
    }
}

impl FakeDisk {
    /// An empty, healthy disk of unlimited size.
    pub fn new(seed: u64) -> Self {
        Self(Arc::new(Mutex::new(State {
            rng: Rng::with_seed(seed),
            faults: Faults::default(),
            entries: BTreeMap::new(),
            durable_entries: BTreeMap::new(),
            boot: 0,
            locked: false,
            syncs: 0,
        })))
    }

    /// Makes writing, creating, resizing and removing files fail. Stores to mapped memory cannot fail.
    pub fn fail_writes(&self, fail: bool) {
        lock(&self.0).faults.fail_writes = fail;
    }

    /// Makes syncs fail. As on Linux, the pages they lose count as clean, so a retry would lie.
    pub fn fail_syncs(&self, fail: bool) {
        lock(&self.0).faults.fail_syncs = fail;
    }

    /// Makes syncs succeed without doing anything, to prove that a test notices a missing one.
    pub fn ignore_syncs(&self, ignore: bool) {
        lock(&self.0).faults.ignore_syncs = ignore;
    }

    /// Lets so many more writes and syncs through, then fails them all without effect. This places a
    /// crash in the middle of a poll, an opening or a close. `None`, or a power cut, lifts it.
    pub fn stop_after(&self, operations: Option<u64>) {
        lock(&self.0).faults.operations_left = operations;
    }

    /// Limits the total length of the files. `None` lifts the limit.
    pub fn limit_space(&self, capacity_bytes: Option<u64>) {
        lock(&self.0).faults.capacity_bytes = capacity_bytes;
    }

    /// The total length of the files.
    pub fn used_bytes(&self) -> u64 {
        lock(&self.0).used_bytes()
    }

    /// How many syncs of files and of the folder have been asked for.
    pub fn syncs(&self) -> u64 {
        lock(&self.0).syncs
    }

    /// Cuts the power and starts the machine again.
    ///
    /// Each unsynced page is kept, dropped or garbled on its own; garbling spares the bytes that an
    /// earlier sync made durable. Each unsynced length, creation and removal is kept or undone. The lock
    /// is freed, and files that were open fail from now on.
    pub fn cut_power(&self) {
        let state = &mut *lock(&self.0);
        let names: BTreeSet<&String> = state.entries.keys().chain(state.durable_entries.keys()).collect();
        let mut survivors = BTreeMap::new();
        for name in names {
            let entries = if state.rng.bool() { &state.entries } else { &state.durable_entries };
            if let Some(inode) = entries.get(name) {
                let mut contents = lock(inode);
                contents.absorb();
                contents.cut_power(&mut state.rng);
                survivors.insert(name.clone(), Arc::clone(inode));
            }
        }
        state.durable_entries.clone_from(&survivors);
        state.entries = survivors;
        state.boot += 1;
        state.locked = false;
        state.faults.operations_left = None;
    }
}

impl Debug for FakeDisk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FakeDisk").finish_non_exhaustive()
    }
}

#[derive(Debug)]
struct FakeLock {
    disk: FakeDisk,
    boot: u64,
}

impl Drop for FakeLock {
    fn drop(&mut self) {
        let mut state = lock(&self.disk.0);
        if state.boot == self.boot {
            state.locked = false;
        }
    }
}

impl Disk for FakeDisk {
    fn path(&self) -> &Path {
        Path::new("fake-disk")
    }

    fn lock(&self) -> io::Result<Box<dyn Debug + Send>> {
        let mut state = lock(&self.0);
        if std::mem::replace(&mut state.locked, true) {
            return Err(ErrorKind::WouldBlock.into());
        }
        Ok(Box::new(FakeLock { disk: self.clone(), boot: state.boot }))
    }

    fn random_id(&self) -> io::Result<u64> {
        Ok(lock(&self.0).rng.u64(..))
    }

    fn list(&self) -> io::Result<Vec<String>> {
        Ok(lock(&self.0).entries.keys().cloned().collect())
    }

    fn open(&self, name: &str, access: Access) -> io::Result<Box<dyn DiskFile>> {
        let mut state = lock(&self.0);
        if access == Access::Write && !state.entries.contains_key(name) {
            state.write()?;
            state.entries.insert(name.to_owned(), Inode::default());
        }
        let inode = Arc::clone(state.entries.get(name).ok_or(ErrorKind::NotFound)?);
        Ok(Box::new(FakeFile { disk: self.clone(), inode, boot: state.boot }))
    }

    fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        let mut state = lock(&self.0);
        state.write()?;
        let inode = state.entries.remove(from).ok_or(ErrorKind::NotFound)?;
        state.entries.insert(to.to_owned(), inode);
        Ok(())
    }

    fn remove(&self, name: &str) -> io::Result<()> {
        let mut state = lock(&self.0);
        state.write()?;
        state.entries.remove(name).map(drop).ok_or(ErrorKind::NotFound.into())
    }

    fn sync(&self) -> io::Result<()> {
        lock(&self.0).sync(|state, fails| {
            if !fails {
                state.durable_entries = state.entries.clone();
            }
        })
    }
}

struct FakeFile {
    disk: FakeDisk,
    inode: Inode,
    boot: u64,
}

impl Debug for FakeFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FakeFile").finish_non_exhaustive()
    }
}

impl FakeFile {
    /// Locks the disk and brings the file's cache up to date.
    fn enter(&self) -> io::Result<MutexGuard<'_, State>> {
        let state = lock(&self.disk.0);
        if state.boot != self.boot {
            return Err(io::Error::other("the simulated power was cut"));
        }
        lock(&self.inode).absorb();
        Ok(state)
    }

    /// Admits a write that ends at `end`, and lengthens the file for it.
    fn grow(&self, end: u64) -> io::Result<MutexGuard<'_, State>> {
        let mut state = self.enter()?;
        state.write()?;
        let growth = end.saturating_sub(lock(&self.inode).cached().len() as u64);
        if growth > 0 {
            if state.faults.capacity_bytes.is_some_and(|capacity| state.used_bytes() + growth > capacity) {
                return Err(ErrorKind::StorageFull.into());
            }
            lock(&self.inode).resize(end as usize);
        }
        Ok(state)
    }
}

impl DiskFile for FakeFile {
    fn bytes(&self) -> io::Result<u64> {
        let _state = self.enter()?;
        Ok(lock(&self.inode).cached().len() as u64)
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let _state = self.enter()?;
        let contents = lock(&self.inode);
        io::Read::read(&mut contents.cached().get(offset as usize..).unwrap_or_default(), buffer)
    }

    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        let _state = self.grow(offset + bytes.len() as u64)?;
        lock(&self.inode).write(offset as usize, bytes);
        Ok(())
    }

    fn allocate(&self, bytes: u64) -> io::Result<()> {
        self.grow(bytes).map(drop)
    }

    fn truncate(&self, bytes: u64) -> io::Result<()> {
        let _state = self.grow(bytes)?;
        lock(&self.inode).resize(bytes as usize);
        Ok(())
    }

    fn sync(&self) -> io::Result<()> {
        self.sync_range(0..self.bytes()? as usize)
    }

    fn map(&mut self, bytes: usize, offset: usize) -> io::Result<Pen> {
        let _state = self.enter()?;
        let mut contents = lock(&self.inode);
        let cached = contents.cached().get(..bytes).ok_or(ErrorKind::UnexpectedEof)?;
        let mut memory = MmapMut::map_anon(bytes)?;
        memory[..offset].copy_from_slice(&cached[..offset]);
        let pen = Pen::new(memory, offset);
        contents.attach(Arc::clone(pen.mapping()));
        Ok(pen)
    }

    fn prefault(&self, _: Range<usize>) -> io::Result<()> {
        self.enter().map(drop)
    }

    fn write_back(&self, _: Range<usize>) -> io::Result<()> {
        self.enter().map(drop)
    }

    fn sync_range(&self, range: Range<usize>) -> io::Result<()> {
        self.enter()?.sync(|state, fails| lock(&self.inode).sync(range, fails, &mut state.rng))
    }
}
