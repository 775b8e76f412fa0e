//! A safe face for io_uring: the ring owns each buffer for as long as the kernel may touch it.

use std::fmt;
use std::io::{self, ErrorKind};
use std::marker::PhantomData;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::sync::Arc;
use std::sync::atomic::{Ordering, fence};

use io_uring::types::{CancelBuilder, Fd};
use io_uring::{IoUring, opcode, squeue};

use crate::transport::signal::Signal;
use crate::transport::{SocketId, failed};

const SUBMISSIONS: u32 = 1_024;
/// Two for each connection at the default limit. The kernel keeps any overflow.
const COMPLETIONS: u32 = 4_096;

/// What was asked of the kernel, with the memory that it needs.
#[derive(Debug)]
pub(super) enum Operation {
    /// Fills the start of `buffer`.
    Receive { socket: SocketId, buffer: Vec<u8> },
    /// Sends the start of `buffer`.
    Send { socket: SocketId, buffer: Vec<u8> },
    /// Waits for the listener to be readable.
    Listen,
}

/// When the kernel finishes a receive whose bytes have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::transport) enum TaskWork {
    /// In the thread's next system call.
    Cooperative,
    /// When the thread enters the ring, which saves 1 to 3% of a round trip. But it wakes a sleeping thread
    /// milliseconds late: it does not wake a poll of the ring, and Linux 6.18 signals the eventfd after a delay.
    Deferred,
}

pub(in crate::transport) struct Ring {
    ring: IoUring,
    signal: Arc<Signal>,
    signalling: bool,
    /// Indexed by the user data of a submission. An entry is taken only by its completion, so a late
    /// completion can never be mistaken for another operation's.
    in_flight: Vec<Option<Operation>>,
    free: Vec<usize>,
    /// Submissions that found the queue full.
    overflow: Vec<squeue::Entry>,
    /// The kernel lets only the thread that made the ring enter it.
    not_send: PhantomData<*const ()>,
}

impl Ring {
    /// The kernel never interrupts the spinning thread for task work. It raises a flag in shared memory
    /// instead, and an idle poll makes no system call.
    pub(in crate::transport) fn new(task_work: TaskWork) -> io::Result<Self> {
        let unavailable = |error| {
            failed("io_uring is not available (it needs Linux 6.1, and containers often block it)", error)
        };
        let mut builder = IoUring::builder();
        if task_work == TaskWork::Deferred {
            builder.setup_defer_taskrun();
        }
        let ring = builder
            .setup_single_issuer()
            .setup_coop_taskrun()
            .setup_taskrun_flag()
            .setup_submit_all()
            .setup_cqsize(COMPLETIONS)
            .build(SUBMISSIONS)
            .map_err(unavailable)?;
        // Other threads wake this one through the same descriptor.
        let signal = Signal::new()?;
        ring.submitter().register_eventfd(signal.as_fd().as_raw_fd()).map_err(unavailable)?;
        ring.submit().map_err(unavailable)?;
        let (in_flight, free, overflow) = (Vec::new(), Vec::new(), Vec::new());
        Ok(Self { ring, signal, signalling: true, in_flight, free, overflow, not_send: PhantomData })
    }

    pub(super) fn signal(&self) -> &Arc<Signal> {
        &self.signal
    }

    /// Queues an operation. The caller keeps `fd` open until it completes.
    #[inline]
    pub(super) fn start(&mut self, fd: BorrowedFd<'_>, mut operation: Operation) {
        let fd = Fd(fd.as_raw_fd());
        let entry = match &mut operation {
            Operation::Receive { buffer, .. } => {
                opcode::Recv::new(fd, buffer.as_mut_ptr(), buffer.len() as u32).build()
            }
            Operation::Send { buffer, .. } => {
                opcode::Send::new(fd, buffer.as_ptr(), buffer.len() as u32).flags(libc::MSG_NOSIGNAL).build()
            }
            Operation::Listen => opcode::PollAdd::new(fd, libc::POLLIN as u32).build(),
        };
        let key = self.free.pop().unwrap_or_else(|| {
            self.in_flight.push(None);
            self.in_flight.len() - 1
        });
        self.in_flight[key] = Some(operation);
        self.queue(entry.user_data(key as u64));
    }

    #[inline]
    fn queue(&mut self, entry: squeue::Entry) {
        // SAFETY: the entry points only into the heap block of a buffer in `in_flight`. Nothing touches
        // or frees that block until `complete` sees the entry's completion, and `drop` waits for that.
        if unsafe { self.ring.submission().push(&entry) }.is_err() {
            self.overflow.push(entry);
        }
    }

    /// Submits what is queued and runs task work. It makes no system call if there is neither.
    #[inline]
    pub(super) fn enter(&mut self) -> io::Result<()> {
        if !self.needs_entering() {
            return Ok(());
        }
        let submitted = self.ring.submit();
        for entry in std::mem::take(&mut self.overflow) {
            self.queue(entry);
        }
        match submitted {
            Err(error) if !is_passing(&error) => Err(failed("cannot enter io_uring", error)),
            _ => Ok(()),
        }
    }

    #[inline]
    fn needs_entering(&mut self) -> bool {
        let queue = self.ring.submission();
        !queue.is_empty() || queue.taskrun() || queue.cq_overflow()
    }

    /// The next finished operation, and the number of bytes that it moved.
    #[inline]
    pub(super) fn complete(&mut self) -> Option<(Operation, io::Result<usize>)> {
        let completion = self.ring.completion().next()?;
        let (key, result) = (completion.user_data() as usize, completion.result());
        let operation = self.in_flight[key].take().expect("each operation completes once");
        self.free.push(key);
        Some((operation, usize::try_from(result).map_err(|_| io::Error::from_raw_os_error(-result))))
    }

    /// Has the kernel signal any further work, and returns whether there is some already.
    pub(super) fn start_signalling(&mut self) -> bool {
        self.signal.clear();
        self.signalling = true;
        self.ring.completion().enable_eventfd();
        // The kernel raises its flag and then reads ours, so one side sees the other.
        fence(Ordering::SeqCst);
        self.needs_entering() || !self.ring.completion().is_empty()
    }

    /// Spares every arrival the cost of the signal while the thread is awake.
    #[inline]
    pub(super) fn stop_signalling(&mut self) {
        if std::mem::take(&mut self.signalling) {
            self.ring.completion().disable_eventfd();
        }
    }

    fn cancel_all(&mut self) -> io::Result<()> {
        while self.free.len() < self.in_flight.len() {
            self.enter()?;
            match self.ring.submitter().register_sync_cancel(None, CancelBuilder::any()) {
                Err(error) if error.kind() != ErrorKind::NotFound && !is_passing(&error) => {
                    return Err(error);
                }
                _ => self.enter()?,
            }
            while self.complete().is_some() {}
        }
        Ok(())
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock | ErrorKind::ResourceBusy)
}

impl Drop for Ring {
    /// Closing a ring cancels its operations only later, when their buffers would be gone.
    fn drop(&mut self) {
        if self.cancel_all().is_err() {
            std::mem::forget(std::mem::take(&mut self.in_flight));
        }
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ring").field("in_flight", &(self.in_flight.len() - self.free.len())).finish()
    }
}
