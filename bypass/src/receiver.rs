//! The frames of all queues, in order of arrival.

use crate::kernel::Inbound;

#[derive(Debug)]
pub(crate) struct Receiver {
    pub(crate) queues: Vec<Inbound>,
    pub(crate) busy_poll: bool,
}

impl Receiver {
    /// Shows `take` up to `most` frames, and says whether there were any.
    #[inline]
    pub(crate) fn receive(&mut self, most: usize, mut take: impl FnMut(&[u8])) -> bool {
        self.queues.iter().for_each(|queue| queue.drive(self.busy_poll));
        for taken in 0..most {
            let queue = self.oldest();
            let Some(frame) = queue.peek() else { return taken > 0 };
            take(frame);
            queue.release();
        }
        true
    }

    /// The queue whose first frame came first, by the program's stamps. The card's hash gives each member a
    /// queue, so any fixed order of queues would favour some.
    #[inline]
    fn oldest(&mut self) -> &mut Inbound {
        let mut oldest = 0;
        if self.queues.len() > 1 {
            let stamp = |queue: &mut Inbound| Some(i32::from_ne_bytes(*queue.peek()?.first_chunk()?));
            let stamps =
                self.queues.iter_mut().enumerate().filter_map(|(at, queue)| Some((at, stamp(queue)?)));
            oldest = stamps
                .min_by(|(_, one), (_, other)| one.wrapping_sub(*other).cmp(&0))
                .map_or(0, |(at, _)| at);
        }
        &mut self.queues[oldest]
    }
}
