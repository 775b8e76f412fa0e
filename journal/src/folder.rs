//! The real disk: a folder on a Linux file system.

use std::fmt::Debug;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use memmap2::{Advice, MmapRaw};
use rustix::fs::FallocateFlags;
use rustix::io::{Errno, retry_on_intr};

use crate::mapping::{self, Mapping};
use crate::{Access, Disk, DiskFile, Pen};

/// The [`Disk`] that is a folder of the file system.
#[derive(Debug, Clone)]
pub struct Folder(pub(crate) PathBuf);

impl Folder {
    /// The folder at `path`, which is created when it is first locked.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }
}

/// Creates `path` and its missing parents so that they survive a power cut.
pub(crate) fn create_folder(path: &Path) -> io::Result<()> {
    let path = std::path::absolute(path)?;
    let missing = path.ancestors().take_while(|folder| !folder.exists()).count();
    fs::create_dir_all(&path)?;
    // The parent is synced even if nothing was missing: whoever made the folder may not have done so.
    for parent in path.ancestors().skip(1).take(missing.max(1)) {
        match File::open(parent) {
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {}
            parent => parent?.sync_all()?,
        }
    }
    Ok(())
}

#[derive(Debug)]
struct Lock(File);

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing is not enough while a child process between fork and exec shares the descriptor.
        let _ = self.0.unlock();
    }
}

impl Disk for Folder {
    fn path(&self) -> &Path {
        &self.0
    }

    fn lock(&self) -> io::Result<Box<dyn Debug + Send>> {
        create_folder(&self.0)?;
        let folder = File::open(&self.0)?;
        folder.try_lock()?;
        Ok(Box::new(Lock(folder)))
    }

    fn random_id(&self) -> io::Result<u64> {
        let mut id = [0; 8];
        retry_on_intr(|| rustix::rand::getrandom(&mut id, rustix::rand::GetRandomFlags::empty()))?;
        Ok(u64::from_le_bytes(id))
    }

    fn list(&self) -> io::Result<Vec<String>> {
        fs::read_dir(&self.0)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    }

    fn open(&self, name: &str, access: Access) -> io::Result<Box<dyn DiskFile>> {
        let write = access == Access::Write;
        let file = File::options().read(true).write(write).create(write).open(self.0.join(name))?;
        if access != Access::Read {
            // Readahead fills the cache with large folios, and a sync of one record writes its whole
            // folio. The advice only affects speed, so a refusal is no error.
            let _ = rustix::fs::fadvise(&file, 0, None, rustix::fs::Advice::Random);
        }
        Ok(Box::new(FolderFile { file, mapping: None }))
    }

    fn remove(&self, name: &str) -> io::Result<()> {
        fs::remove_file(self.0.join(name))
    }

    fn rename(&self, from: &str, to: &str) -> io::Result<()> {
        fs::rename(self.0.join(from), self.0.join(to))
    }

    fn sync(&self) -> io::Result<()> {
        File::open(&self.0)?.sync_all()
    }
}

#[derive(Debug)]
struct FolderFile {
    file: File,
    mapping: Option<Arc<Mapping>>,
}

impl FolderFile {
    fn memory(&self) -> io::Result<&MmapRaw> {
        self.mapping.as_deref().map(Mapping::memory).ok_or_else(|| io::Error::other("the file is not mapped"))
    }

    /// Allocates on a file system that has no `fallocate`.
    fn write_zeros_up_to(&self, bytes: u64) -> io::Result<()> {
        const ZEROS: [u8; 4096] = [0; 4096];
        (self.bytes()?..bytes)
            .step_by(ZEROS.len())
            .try_for_each(|at| self.write_at(at, &ZEROS[..ZEROS.len().min((bytes - at) as usize)]))
    }
}

impl DiskFile for FolderFile {
    fn bytes(&self) -> io::Result<u64> {
        Ok(self.file.metadata()?.len())
    }

    fn stamp(&self) -> io::Result<Option<[u64; 4]>> {
        let it = self.file.metadata()?;
        let nanoseconds = |seconds: i64, rest| seconds.wrapping_mul(1_000_000_000).wrapping_add(rest) as u64;
        // A copy can be given the old modification time, but not the old change time.
        let (modified, changed) =
            (nanoseconds(it.mtime(), it.mtime_nsec()), nanoseconds(it.ctime(), it.ctime_nsec()));
        Ok(Some([it.len(), modified, changed, it.ino()]))
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            match self.file.read_at(&mut buffer[filled..], offset + filled as u64) {
                Ok(0) => break,
                Ok(bytes) => filled += bytes,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(filled)
    }

    fn write_at(&self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all_at(bytes, offset)
    }

    fn allocate(&self, bytes: u64) -> io::Result<()> {
        match retry_on_intr(|| rustix::fs::fallocate(&self.file, FallocateFlags::empty(), 0, bytes)) {
            Err(Errno::OPNOTSUPP) => self.write_zeros_up_to(bytes),
            result => Ok(result?),
        }
    }

    fn truncate(&self, bytes: u64) -> io::Result<()> {
        self.file.set_len(bytes)
    }

    fn sync(&self) -> io::Result<()> {
        self.file.sync_data()
    }

    fn map(&mut self, bytes: usize, offset: usize) -> io::Result<Pen> {
        let pen = Pen::map(&self.file, bytes, offset)?;
        // As in `open`: each fault then brings in a single small page.
        let _ = pen.mapping().memory().advise(Advice::Random);
        self.mapping = Some(Arc::clone(pen.mapping()));
        Ok(pen)
    }

    fn prefault(&self, range: Range<usize>) -> io::Result<()> {
        let result = self.memory()?.advise_range(Advice::PopulateWrite, range.start, range.len());
        match result.as_ref().err().and_then(Errno::from_io_error) {
            // Linux before 5.14 lacks this advice, and the writer takes the faults itself.
            Some(Errno::INVAL) => Ok(()),
            // A store would have been a SIGBUS: a copy-on-write file system found no block for a page.
            Some(Errno::FAULT) => Err(io::Error::new(ErrorKind::StorageFull, "no block can back the page")),
            _ => result,
        }
    }

    fn write_back(&self, range: Range<usize>) -> io::Result<()> {
        // Writeback would protect the pages one by one, and interrupt the writer's core for each. This
        // interrupts it once. It only affects speed, so a refusal, as for locked memory, is no error.
        let _ = self.mapping.as_ref().map(|mapping| mapping.let_go(range.clone()));
        mapping::start_writeback(&self.file, range.start, range.len())
    }

    fn sync_range(&self, range: Range<usize>) -> io::Result<()> {
        // `fdatasync` would also write the prefaulted pages ahead of the writer, and protect them again.
        self.memory()?.flush_range(range.start, range.len())
    }
}
