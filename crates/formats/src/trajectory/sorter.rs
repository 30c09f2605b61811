use super::Frame;

const VACANT: u32 = u32::MAX;
/// Ids are dealt into a table while it needs no more than this many places for each.
const MOST_SPREAD: usize = 8;

/// Puts samples in order of id, reusing its memory from frame to frame.
#[derive(Default)]
pub(super) struct Sorter {
    /// The samples' places in the frame, in order of id.
    order: Vec<u32>,
    sorted: Frame,
}

impl Sorter {
    pub fn sort(&mut self, frame: &Frame) -> &Frame {
        if !self.deal(frame) {
            self.order.clear();
            self.order.extend(0..frame.samples.len() as u32);
            self.order.sort_by_cached_key(|&place| frame.samples[place as usize].id);
        }
        self.sorted.index = frame.index;
        self.sorted.samples.clear();
        self.sorted.samples.extend(self.order.iter().map(|&place| frame.samples[place as usize]));
        &self.sorted
    }

    /// Orders without comparing, which works when ids are close together and distinct, as is usual.
    fn deal(&mut self, frame: &Frame) -> bool {
        let ids = || frame.samples.iter().map(|sample| sample.id);
        let (least, greatest) =
            ids().fold((u32::MAX, 0), |(least, greatest), id| (least.min(id), greatest.max(id)));
        let spread = greatest.saturating_sub(least) as usize;
        if spread >= MOST_SPREAD * frame.samples.len() {
            return false;
        }
        self.order.clear();
        self.order.resize(spread + 1, VACANT);
        for (id, place) in ids().zip(0..) {
            self.order[(id - least) as usize] = place;
        }
        self.order.retain(|&place| place != VACANT);
        self.order.len() == frame.samples.len()
    }
}

#[cfg(test)]
mod tests {
    use crowdsmith_geometry::Point;

    use super::*;
    use crate::Sample;

    #[test]
    fn close_scattered_and_repeated_ids_are_all_kept_in_order() {
        let mut sorter = Sorter::default();
        for mut ids in [vec![7, 5, 9, 6], vec![], vec![u32::MAX, 0, 40], vec![3, 2, 3], vec![u32::MAX]] {
            let sample =
                |&id| Sample { id, floor: 0, position: Point::ZERO, height: 0.0, heading: [1.0, 0.0] };
            let sorted = sorter.sort(&Frame { index: 0, samples: ids.iter().map(sample).collect() });
            ids.sort();
            assert!(sorted.samples.iter().map(|sample| sample.id).eq(ids));
        }
    }
}
