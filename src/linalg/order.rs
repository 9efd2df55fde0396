//! Sorting by a real number. Each use of the standard sort with a closure of its own adds 6 kB to the page; these share one.

/// The indices of the numbers, from the least to the greatest. Equal ones keep their order.
#[inline(never)]
fn ascending(numbers: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..numbers.len()).collect();
    order.sort_by(|&i, &j| numbers[i].total_cmp(&numbers[j]));
    order
}

/// A stable sort, by rising key.
pub fn sort_by_number<T>(items: &mut [T], key: impl Fn(&T) -> f64) {
    let mut source = ascending(&Vec::from_iter(items.iter().map(key)));
    // Each cycle of the permutation is walked once, and its places are marked as their own sources.
    for start in 0..items.len() {
        let mut place = start;
        while source[place] != start {
            let next = std::mem::replace(&mut source[place], place);
            items.swap(place, next);
            place = next;
        }
        source[place] = place;
    }
}
