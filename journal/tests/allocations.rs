//! Appending and following allocate and free nothing, even when the file rolls.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use cedola_journal::{Opened, Options};

thread_local! {
    static CALLS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: both methods hand their arguments to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        CALLS.set(CALLS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        CALLS.set(CALLS.get() + 1);
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn calls_in(work: impl FnOnce()) -> u64 {
    let before = CALLS.get();
    work();
    CALLS.get() - before
}

#[test]
fn the_hot_path_leaves_the_heap_alone() {
    assert_eq!(calls_in(|| drop(std::hint::black_box(Box::new(1)))), 2);

    let folder = tempfile::tempdir().unwrap();
    let Opened { mut writer, mut flusher, mut preparer, journal, .. } =
        cedola_journal::open(&folder, Options::default().with_file_bytes(64 << 10)).unwrap();
    let mut tail = journal.tail(1);
    for seq in 1..=2_000 {
        while preparer.poll().unwrap() {}
        let calls = calls_in(|| {
            assert_eq!(writer.append(0, &[&[1; 24], &[2; 200]], seq % 100 == 0), Ok(seq));
            flusher.poll().unwrap();
            assert_eq!(tail.next().unwrap().map(|record| record.seq), Some(seq));
            assert_eq!(tail.next().unwrap(), None);
        });
        assert_eq!(calls, 0, "record {seq}");
    }
    // A file holds 255 of these frames of 256 bytes.
    assert_eq!(cedola_journal::verify(&folder).unwrap().files, 8);
}
