//! The counted cost of a run and of its rivals, in words.

use serde::Serialize;

use super::contest::{Contender, Contest};
use super::trials::Trials;
use super::wording::{NEGLIGIBLE, paragraph, percent};
use crate::lab::cost::MB;
use crate::lab::run::Run;
use crate::lab::study::{Cell, Table, row};
use crate::methods::{Cache, PlainSolver};
use crate::plot::text::{decimal, scientific};
use crate::words::{grouped, say, text};

/// The names of the method, the direct solve and the rival that iterates.
pub fn names_of_contenders(plain: PlainSolver) -> [&'static str; 3] {
    ["work.method", "work.direct", PlainWords::of(plain).name].map(text)
}

/// The ids of the words on the rival that iterates.
struct PlainWords {
    name: &'static str,
    multiple: &'static str,
    is_cheapest: &'static str,
    tolerance: &'static str,
}

impl PlainWords {
    fn of(solver: PlainSolver) -> Self {
        let [name, multiple, is_cheapest, tolerance] = match solver {
            PlainSolver::Cg => ["work.cg", "work.of-cg", "work.cheapest.cg", "work.tolerance"],
            PlainSolver::Minres => {
                ["work.minres", "work.of-minres", "work.cheapest.minres", "work.tolerance.minres"]
            }
            PlainSolver::Cocg => ["work.cocg", "work.of-cocg", "work.cheapest.cocg", "work.tolerance.cocg"],
        };
        Self { name, multiple, is_cheapest, tolerance }
    }
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CostLine {
    /// The method's multiplications as multiples of those of its rivals.
    pub sentence: String,
    /// The method, the direct solve and plain CG.
    pub rows: [Contender; 3],
    /// The same rows in words.
    pub table: Table,
    /// Which of the three is cheapest, and what has been compared.
    pub note: String,
}

/// A count to two digits, such as "260,000" or "1.2 million".
pub fn amount(count: f64) -> String {
    match format!("{count:.1e}").parse().unwrap_or(count) {
        rounded @ ..1e6 => grouped(rounded),
        rounded @ ..1e9 => say!("work.millions", count = decimal(rounded / 1e6, 2)),
        rounded @ ..1e12 => say!("work.billions", count = decimal(rounded / 1e9, 2)),
        _ => scientific(count),
    }
}

/// How one cost compares with another, such as "31% of" or "4.6 times".
pub fn multiple(ratio: f64) -> String {
    if ratio < 1.1 {
        say!("work.share", share = percent(ratio))
    } else {
        say!("work.times", times = amount_of_times(ratio))
    }
}

fn amount_of_times(ratio: f64) -> String {
    if ratio < 100.0 { decimal(ratio, 2) } else { amount(ratio) }
}

impl Contender {
    /// A figure of this contender, with a mark if it is modelled.
    fn marked(&self, figure: String) -> String {
        if self.is_modelled { say!("work.modelled", figure) } else { figure }
    }

    pub fn written_multiplications(&self) -> String {
        format!("{}{}", if self.is_unfinished { "> " } else { "" }, amount(self.multiplications))
    }

    pub fn written_memory(&self) -> String {
        match self.bytes / MB {
            size @ ..0.995 => say!("work.kilobytes", size = decimal(size * 1e3, 2)),
            size @ ..995.0 => say!("cost.megabytes", size = decimal(size, 2)),
            size => say!("cost.gigabytes", size = decimal(size / 1e3, 2)),
        }
    }

    /// The cell of a table for a figure of this contender.
    pub fn cell(&self, write: fn(&Self) -> String) -> Cell {
        Cell::plain(self.marked(write(self)))
    }
}

impl CostLine {
    /// `None` if counting takes too long or fails, or if the load is zero so that CG has nothing to do.
    pub fn of(contest: &Contest, run: &Run, trials: &Trials, cache: &Cache) -> Option<Self> {
        trials.afford(contest.expense(run)).then_some(())?;
        let (rows @ [method, direct, cg], time_of_cg) = contest.count(run, cache).ok()?;
        trials.afford(time_of_cg);
        (cg.multiplications > 0.0 && method.multiplications.is_finite()).then_some(())?;

        let plain = PlainWords::of(contest.plain);
        let against = |id: &str, rival: &Contender| {
            let ratio = method.multiplications / rival.multiplications;
            let is_bound = rival.is_unfinished && ratio >= NEGLIGIBLE;
            let multiple =
                if is_bound { say!("work.less-than", multiple = multiple(ratio)) } else { multiple(ratio) };
            rival.marked(say!(id, multiple))
        };
        let sentence = say!(
            if method.is_unfinished { "work.line.unfinished" } else { "work.line" },
            direct = against(
                if contest.is_on_fine_grid { "work.of-fine-direct" } else { "work.of-direct" },
                &direct
            ),
            cg = against(plain.multiple, &cg)
        );
        let cells = |(name, one): (&str, Contender)| {
            row(
                one.marked(name.into()),
                [one.written_multiplications(), one.written_memory()].map(Cell::plain),
            )
        };
        let columns = ["", text("work.multiplications"), text("work.memory")];
        let names = names_of_contenders(contest.plain);
        let table = Table::new(text("work.caption"), &columns, names.into_iter().zip(rows).map(cells));
        let note = paragraph([
            cheapest(&rows, &plain),
            contest.is_on_fine_grid.then(|| say!("work.fine-grid", unknowns = amount(direct.unknowns))),
            Some(say!(plain.tolerance, tolerance = decimal(contest.tolerance, 2))),
            rows.iter().any(|row| row.is_unfinished).then(|| say!("work.stopped")),
            contest.remark.map(|id| text(id).into()),
            cg.is_modelled.then(|| say!("work.model")),
        ]);
        Some(Self { sentence, rows, table, note })
    }
}

/// The sentence on which contender needs the fewest multiplications, if that is known.
fn cheapest(rows: &[Contender; 3], plain: &PlainWords) -> Option<String> {
    let ids = ["work.cheapest.method", "work.cheapest.direct", plain.is_cheapest];
    let (id, least) =
        ids.into_iter().zip(rows).min_by(|a, b| a.1.multiplications.total_cmp(&b.1.multiplications))?;
    (!least.is_unfinished).then(|| text(id).into())
}
