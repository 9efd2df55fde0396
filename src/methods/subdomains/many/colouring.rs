//! Which sets of unknowns the matrix couples, and colours for them such that the sets of one colour are independent.

use crate::linalg::Matrix;

/// For each set, the sets that share an unknown with it or are joined to it by an entry of the matrix, ascending.
pub fn coupled_sets(matrix: &Matrix, sets: &[&[usize]]) -> Vec<Vec<usize>> {
    // The sets that hold unknown `i` are `holders[offsets[i]..offsets[i + 1]]`.
    let mut offsets = vec![0; matrix.nrows() + 1];
    sets.iter().copied().flatten().for_each(|&i| offsets[i + 1] += 1);
    (0..matrix.nrows()).for_each(|i| offsets[i + 1] += offsets[i]);
    let (mut holders, mut next) = (vec![0; offsets[matrix.nrows()]], offsets.clone());
    for (number, set) in sets.iter().enumerate() {
        for &i in *set {
            holders[next[i]] = number;
            next[i] += 1;
        }
    }
    let ((rows, columns, _), mut seen_by) = (matrix.csr_data(), vec![usize::MAX; sets.len()]);
    let coupled = |(number, set): (usize, &&[usize])| {
        let reached = set.iter().flat_map(|&i| &columns[rows[i]..rows[i + 1]]);
        let others = reached.flat_map(|&j| &holders[offsets[j]..offsets[j + 1]]).copied();
        let mut others =
            Vec::from_iter(others.filter(|&other| std::mem::replace(&mut seen_by[other], number) != number));
        others.sort_unstable();
        others
    };
    sets.iter().enumerate().map(coupled).collect()
}

/// Gives each of `count` things in turn the lowest colour that none of its `rivals` has.
pub fn greedy_colours<R: Iterator<Item = usize>>(count: usize, rivals: impl Fn(usize) -> R) -> Vec<usize> {
    let (mut colours, mut barred_for) = (Vec::new(), vec![usize::MAX; count]);
    for thing in 0..count {
        rivals(thing).filter(|&rival| rival < thing).for_each(|rival| barred_for[colours[rival]] = thing);
        colours.push(barred_for.iter().take_while(|&&barred| barred == thing).count());
    }
    colours
}
