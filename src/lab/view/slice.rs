//! The graphs of fields along a line through the domain.

use super::quantity::Part;
use crate::fem::field::Field;
use crate::lab::scenario::Entry;
use crate::plot::slice::SliceLine;
use crate::plot::text::decimal;
use crate::plot::{Axis, Chart, Scale, Series, Stroke};
use crate::words::say;

/// A curve for each part. The vertical axis fits the curves.
pub fn slice<D>(entry: &Entry, parts: &[Part<D>], fields: &[Box<dyn Field + '_>], cut: &SliceLine) -> Chart {
    let (along, across) = if cut.vertical { ("y", "x") } else { ("x", "y") };
    let x = Axis::fixed(say!("chart.slice.axis", along, across, at = decimal(cut.at, 4)), cut.span());
    let mut chart = Chart::new(x, Axis::linear(""));
    for (i, (part, field)) in parts.iter().zip(fields).enumerate() {
        let label = format!("{} {}", entry.text("part", part.id), part.symbol);
        chart.series.push(Series::broken(label, i, Stroke::BOLD_FIRST[i % 3], cut.graph(&**field)));
    }
    chart.dividers = cut.interfaces(&*fields[0]);
    chart.note = chart.series[0].runs.is_empty().then(|| say!("chart.slice.empty"));
    chart
}

/// Fixes the vertical axis to `scale`, widened where it would cut off one of the curves from number `first` on.
pub fn fix_heights(chart: &mut Chart, scale: Scale, first: usize) {
    let heights = chart.series[first..].iter().flat_map(|series| &series.runs).flatten();
    let [min, max] =
        heights.fold([scale.min, scale.max], |[min, max], point| [min.min(point[1]), max.max(point[1])]);
    chart.y = Axis::fixed("", Scale::new(min, max, scale.warp).padded(0.04));
}
