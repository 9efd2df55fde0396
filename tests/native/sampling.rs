//! Seeded samples of small scenarios from all laboratories, for the tests that must hold everywhere.

use crate::Scenario;
use crate::lab::catalogue::TABLE;
use crate::linalg::eigen::random;

/// Each key with the values that it is drawn from. An empty value leaves the key out.
type Ranges = &'static [(&'static str, &'static [&'static str])];

const COEFFICIENTS: &[&str] =
    &["", "", "1%2Bx^2", "1%2B1e3*(x>0.5)", "1%2B1e6*(abs(x-0.5)<0.25)*(abs(y-0.5)<0.25)", "1e-6"];
const OFFSETS: &[&str] = &["", "", "x", "293", "1e6%2By"];
const LOADS: &[&str] = &["", "", "0", "sin(5x)-y"];
const WIDTHS: &[&str] = &["", "", "", "1/2", "3/2"];
const FREE_SIDES: &[&str] = &["", "", "top,bottom", "left,top,bottom"];
const TABLES: &[&str] = &["", "", "", "2x2:1,1e4,30,0.01", "3x1:1,100,1"];

const TWO: Ranges = &[
    ("h", &["1/8", "1/16"]),
    ("cut", &["", "1/2", "3/4"]),
    ("overlap", &["", "0", "1"]),
    ("robin", &["", "", "0", "1e6"]),
    ("theta", &["", "", "1e-9", "0.1", "1", "2"]),
    ("mode", &["", "", "1"]),
    ("a", COEFFICIENTS),
    ("g", OFFSETS),
];
const MANY: Ranges = &[
    ("h", &["1/16", "1/24"]),
    ("layout", &["2x2", "4x4", "4x1", "auto", "centres"]),
    ("overlap", &["0", "1", "1", "2", "2"]),
    ("weights", &["half", "coefficient"]),
    ("width", WIDTHS),
    ("neumann", FREE_SIDES),
    ("table", TABLES),
    ("coarse", &["none", "nicolaides", "grid", "geneo"]),
    ("krylov", &["none", "gmres"]),
    ("paint", &["", "0.125,0.875,0.375,0.5", "0.25,0.75,0.25,0.75", "0.75,0.875,0.625,0.75"]),
    ("contrast", &["1e-6", "100", "1e5", "1e6"]),
    ("g", OFFSETS),
];
const OWN: Ranges = &[
    (
        "preconditioner",
        &[
            "",
            "jacobi",
            "ssor",
            "restricted",
            "multiplicative",
            "optimised",
            "deflated",
            "balanced",
            "v-cycle",
            "bpx",
        ],
    ),
    ("krylov", &["", "", "none", "cg", "gmres"]),
    ("start", &["", "random"]),
    ("h", &["1/16", "1/24"]),
    ("layout", &["2x2", "4x4", "auto", "centres"]),
    ("overlap", &["0", "1", "2"]),
    ("coarse", &["none", "nicolaides", "grid", "geneo"]),
    ("width", WIDTHS),
    ("neumann", FREE_SIDES),
    ("table", TABLES),
    ("g", OFFSETS),
];
const MULTIGRID: Ranges = &[
    ("h", &["1/8", "1/12", "1/16"]),
    ("cycle", &["v", "w", "full", "none"]),
    ("smoother", &["jacobi", "gauss-seidel", "red-black"]),
    ("omega", &["", "", "0.01", "1", "2"]),
    ("sweeps", &["", "", "2", "1,0", "0,3"]),
    ("levels", &["", "", "2", "9"]),
    ("krylov", &["none", "cg", "gmres"]),
    ("start", &["", "random"]),
    ("domain", &["", "", "", "l-shape"]),
    ("width", WIDTHS),
    ("neumann", FREE_SIDES),
    ("a", COEFFICIENTS),
    ("g", OFFSETS),
];
const WAVES: Ranges = &[
    ("k", &["0.01", "2", "7", "11", "20"]),
    ("h", &["1/16", "1/24"]),
    ("layout", &["2x1", "1x2", "2x2", "4x4", "auto", "centres"]),
    ("overlap", &["1", "2"]),
    ("transmission", &["dirichlet", "impedance"]),
    ("krylov", &["none", "gmres"]),
    ("coarse", &["none", "none", "nicolaides", "grid"]),
    ("excitation", &["", "", "plane", "load"]),
    ("angle", &["0", "33"]),
    ("domain", &["", "", "", "l-shape"]),
    ("width", WIDTHS),
    ("neumann", &["", "", "top,bottom", "left,top,bottom", "left,right,top,bottom"]),
    ("a", &["", "", "1%2Bx^2", "4"]),
    ("paint", &["", "", "0.25,0.75,0.25,0.5"]),
    ("contrast", &["", "1e4"]),
    ("table", &["", "", "", "3x1:1,0.5,2"]),
];
const PATCHES: Ranges = &[
    ("H", &["1/4", "1/8"]),
    ("ratio", &["2", "2.5", "4"]),
    ("patch", &["", "", "0,0.75,0,0.75", "-0.27,0.5,-0.25,0.52", "-0.5,0.75,-0.5,0.75;0,0.5,0,0.5"]),
    ("f", &["", "1"]),
    ("eta", &["", "", "0"]),
    ("omega", &["", "0.01", "1.9"]),
    ("a", COEFFICIENTS),
    ("g", OFFSETS),
];
const INTERFACES: Ranges = &[
    ("layout", &["l-shape", "strips", "2x2", "4x4"]),
    ("pairing", &["h12", "l2"]),
    ("reaction", &["", "1e-9", "1", "1e4"]),
    ("rho", &["", "", "1e-9", "0.05", "0.3", "1e3"]),
];
const MEDIA: Ranges = &[
    ("medium", &["paper", "laminate", "checkerboard", "inclusion", "painted", "none"]),
    ("contrast", &["", "1e-4", "1e4"]),
    ("eps", &["1/3", "1/4", "1/8"]),
    ("ratio", &["2", "4", "8"]),
    ("coarse", &["corrector", "galerkin", "plain", "none"]),
    ("subspaceSolver", &["", "", "v-cycle"]),
    ("f", LOADS),
    ("g", OFFSETS),
];
const FLOW: Ranges = &[
    ("holes", &["0.2", "0.4"]),
    ("eps", &["1/2", "1/3"]),
    ("ratio", &["8", "12"]),
    ("coarse", &["corrector", "plain", "none"]),
    ("subspaces", &["periods", "vertices"]),
];
const BASES: Ranges = &[
    ("medium", &["paper", "laminate", "checkerboard", "random", "channels", "none"]),
    ("eps", &["1/4", "1/6"]),
    ("ratio", &["2", "4", "8"]),
    ("H", &["1/2", "1/4"]),
    ("layers", &["0", "1", "3"]),
    ("oversampling", &["0", "1", "2"]),
    ("f", LOADS),
    ("g", OFFSETS),
    ("width", WIDTHS),
    ("neumann", FREE_SIDES),
    ("table", TABLES),
];
const UPSCALING: Ranges = &[
    ("medium", &["", "", "paper", "random"]),
    ("H", &["1/2", "1/4"]),
    ("ratio", &["1", "2", "4", "8"]),
    ("k", &["1", "3", "8"]),
    ("g", &["", "", "", "", "x", "1e6%2By"]),
    ("f", &["", "", "", "", "0"]),
    ("neumann", &["", "", "", "", "top,bottom"]),
    ("table", &["", "", "", "", "2x2:1,1e4,30,0.01"]),
];
const STOPPING: Ranges = &[
    ("tol", &["", "", "0.1", "1e-3", "1e-12", "1e-30", "1e-30"]),
    ("maxIterations", &["", "", "", "", "3", "30"]),
];

fn ranges(family: &str) -> Ranges {
    match family {
        "two" => TWO,
        "many" => MANY,
        "own" => OWN,
        "multigrid" => MULTIGRID,
        "waves" => WAVES,
        "multiplier" | "sweeps" => PATCHES,
        "hybrid" => INTERFACES,
        "homogenized" => MEDIA,
        "stokes" => FLOW,
        "bases" => BASES,
        "upscaling" => UPSCALING,
        _ => panic!("The laboratory {family} has no ranges to draw from."),
    }
}

/// So many valid scenarios of each method. `PATCHLAB_SAMPLE=20` makes the sample twenty times as large.
pub fn sample(per_method: usize, seed: u64) -> Vec<Scenario> {
    let times: usize = std::env::var("PATCHLAB_SAMPLE").map_or(1, |times| times.parse().unwrap());
    let mut draws = (0..).map(|index| (random(seed, index) + 1.0) / 2.0);
    let mut scenarios = Vec::new();
    for entry in &TABLE.methods {
        let mut draw = || {
            let keys = ranges(entry.laboratory).iter().chain(STOPPING);
            let pairs = keys
                .map(|(key, values)| (key, values[(draws.next().unwrap() * values.len() as f64) as usize]));
            let query: String = pairs
                .filter(|pair| !pair.1.is_empty())
                .map(|(key, value)| format!("&{key}={value}"))
                .collect();
            // Read a second time, it has lost the remarks on the keys of other methods.
            format!("method={}{query}", entry.name)
                .parse::<Scenario>()
                .ok()?
                .to_string()
                .parse::<Scenario>()
                .ok()
        };
        scenarios.extend((0..).filter_map(|_| draw()).take(times * per_method));
    }
    scenarios
}

/// Checks every scenario, and then fails with all the complaints at once.
#[track_caller]
pub fn check_all(scenarios: &[Scenario], mut check: impl FnMut(&Scenario) -> Result<(), String>) {
    let complaints =
        scenarios.iter().filter_map(|scenario| Some(format!("{scenario}: {}", check(scenario).err()?)));
    let complaints = Vec::from_iter(complaints);
    assert!(complaints.is_empty(), "{} of {}:\n{}", complaints.len(), scenarios.len(), complaints.join("\n"));
}

/// Returns a complaint unless the condition holds.
macro_rules! require {
    ($condition:expr, $($complaint:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($complaint)*));
        }
    };
}

pub(crate) use require;
