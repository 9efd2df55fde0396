// Generated from the Rust types by tests/native/types.rs.

/**
 * What following a suggestion achieves.
 */
export type Aim = "fewer-iterations" | "smaller-solver-error" | "smaller-error" | "finer-grid" | "remedy" | "experiment";

/**
 * The errors, the spectrum and the figures of a run. They take time, and so follow its picture.
 */
export type Analysis = {
/**
 * The report. Its errors are those of the frame, and only of the kind that was asked for.
 */
report: Report, facts: Array<Fact>,
/**
 * Further figures, each with its id.
 */
figures: Array<[string, Figure]>, warnings: Array<string>,
/**
 * The convergence chart, now with the predicted slope.
 */
convergence?: Convergence, };

export type Axis = { label: string, scale: Scale,
/**
 * Whether the scale's range is replaced by that of the data.
 */
fits: boolean,
/**
 * Whether only whole numbers make sense.
 */
counts: boolean,
/**
 * Ticks to use in place of round numbers.
 */
ticks?: Array<Tick>, };

/**
 * The band around a line. Its width is counted in cells, and is the value of `key`.
 */
export type Band = { key: string, width: number, least_width: number, };

export type BoundaryPart = { name: string, edges: Array<[[number, number], [number, number]]>, free: boolean,
/**
 * The value of the handle's key that makes a free part fixed, or a fixed part free.
 */
switched: string, };

/**
 * The direction from which a surface is seen, by angles in degrees.
 */
export type Camera = { azimuth: number, elevation: number, };

/**
 * A drawing surface, in device pixels.
 */
export type Canvas = { width: number, height: number,
/**
 * Device pixels per CSS pixel. Every length of a drawing is a multiple of it.
 */
unit: number, };

export type Cell = {
/**
 * The computed figure, which is empty until its run is done.
 */
text: string,
/**
 * The number that `text` rounds, for CSV.
 */
exact?: number, published?: string,
/**
 * Whether the computed and the published figure differ by more than the table's note allows.
 */
differs: boolean, };

export type Chart = { x: Axis, y: Axis, series: Array<Series>,
/**
 * Where vertical lines divide the chart: at the corners of γ, or where a slice crosses it.
 */
dividers: Array<number>, tiles: Array<Tile>,
/**
 * The colour scale of the tiles.
 */
colours?: Scale,
/**
 * Whether the plotting area is a square.
 */
square: boolean,
/**
 * A vertical line that marks the place in view.
 */
cursor?: number,
/**
 * A point to ring.
 */
spot?: [number, number],
/**
 * A text across the chart, to say why it is empty.
 */
note?: string, };

export type Choice = { value: string, label: string, };

/**
 * A given name or a function, for the editor to offer.
 */
export type Completion = {
/**
 * The text to insert, such as `R[i]` or `inv(`.
 */
text: string, meaning: string, };

export type Contender = { unknowns: number,
/**
 * The multiplications and divisions of the set-up and of the solve together.
 */
multiplications: number,
/**
 * Eight for each stored number.
 */
bytes: number,
/**
 * Whether the counts are scaled up from those on a coarser grid.
 */
isModelled: boolean,
/**
 * Whether the iteration has not converged, so that a solution would cost more.
 */
isUnfinished: boolean, };

export type Control = {
/**
 * The key that the control sets. Several menus set `method`.
 */
key: string,
/**
 * The id of what the control stands for, which no other control of the scenario has.
 */
meaning: string, symbol: string, label: string, allowed: string,
/**
 * Whether the control shows without opening a fold.
 */
primary: boolean,
/**
 * Whether the key states a part of the problem or chooses a ready one, and so belongs in the problem's editor.
 */
problem: boolean, text: string,
/**
 * Whether the value differs from the key's default.
 */
changed: boolean,
/**
 * The choices of a menu.
 */
options: Array<Choice>,
/**
 * The values at a slider's stops.
 */
stops: Array<string>,
/**
 * The stop nearest to the value, unless another key overrides it.
 */
stop?: number,
/**
 * A word that the key accepts in place of a number.
 */
word?: string,
/**
 * Whether the value is a formula.
 */
formula: boolean,
/**
 * Whether the value is a pattern to paint.
 */
paints: boolean,
/**
 * Whether the value is a file, in which case `text` only describes it.
 */
opens: boolean, };

export type Convergence = {
/**
 * The chart's first series is the run itself.
 */
chart: Chart,
/**
 * How the measured rate compares with the prediction.
 */
note: string, };

export type Cost = { seconds: number, bytes: number, };

export type CostLine = {
/**
 * The method's multiplications as multiples of those of its rivals.
 */
sentence: string,
/**
 * The method, the direct solve and plain CG.
 */
rows: [Contender, Contender, Contender],
/**
 * The same rows in words.
 */
table: Table,
/**
 * Which of the three is cheapest, and what has been compared.
 */
note: string, };

/**
 * What one application of a preconditioner costs.
 */
export type CostReport = {
/**
 * The multiplications and divisions. A solve counts as two substitutions with sparse factors.
 */
multiplications: number,
/**
 * The same count, in units of one product of A with a vector.
 */
products: number,
/**
 * The unknowns of the largest matrix that is factored. Diagonal and triangular matrices need no factors.
 */
largestFactor: number, };

/**
 * The frame that a picture is of, and what to say about that choice.
 */
export type Depiction = { frame: number, remark: string,
/**
 * The numbers that belong beside the picture.
 */
facts: Array<Fact>, };

export type Description = { query: string, method: string,
/**
 * The method's name in words.
 */
title: string,
/**
 * The paper's label for the method.
 */
short: string,
/**
 * The id of the laboratory.
 */
family: string,
/**
 * The id of the tab.
 */
tab: string, tabs: Array<Tab>,
/**
 * What errors can be measured against.
 */
errors: Array<[ErrorKind, string]>,
/**
 * Every key of the method, with or without a control.
 */
keys: Array<string>, matrices: Array<Choice>,
/**
 * Whether the view `matrix` is on offer.
 */
has_blocks: boolean, controls: Array<Control>, workbench?: Workbench,
/**
 * The edits that open the method in the workbench. There are none if no formula expresses the method.
 */
edits_to_workbench: Array<[string, string]>, quantities: Array<QuantityChoice>,
/**
 * The charts along the interfaces.
 */
traces: Array<Choice>,
/**
 * The name of the panel that shows those charts, or else a portrait of the problem.
 */
traces_label: string,
/**
 * The cost of the scenario with each kind of error.
 */
expenses: Array<Expense>, geometry: Geometry, story: Story, studies: Array<StudyChoice>, warnings: Array<string>,
/**
 * The keys that state the problem, with or without a control.
 */
problem_keys: Array<string>,
/**
 * Whether the user has stated a problem in place of the one with which the method starts.
 */
has_own_problem: boolean, other_features: Array<OtherFeature>,
/**
 * After a change of method: why the user's problem has not come along, if it has not.
 */
left_behind?: LeftBehind,
/**
 * What could not be read.
 */
faults: Array<Fault>, };

export type Drawing = { "kind": "picture" } & Picture | { "kind": "chart" } & Chart;

/**
 * What an error is measured against.
 */
export type ErrorKind = "exact" | "nodal" | "reference";

/**
 * Relative errors of the last iterate.
 */
export type Errors = {
/**
 * Against the exact solution.
 */
exact?: Norms,
/**
 * Against the exact solution's nodal values.
 */
nodal?: Norms,
/**
 * Against a direct solve on one fine grid; only on request.
 */
reference?: Norms, };

export type Expense = {
/**
 * The kind of error that is on show. A reference solution adds to the cost.
 */
errors: ErrorKind, cost: Cost,
/**
 * What to ask before the run starts, if it costs more than the page spends unasked.
 */
question?: string, };

/**
 * A figure of the run, with a name to find it by.
 */
export type Fact = { name: string, label: string, text: string, };

/**
 * Why a scenario was refused or a run failed.
 */
export type Fault = { key?: string, cause: string,
/**
 * For a typed preconditioner: the first character at fault, and the one after the last.
 */
place?: [number, number], };

/**
 * How to draw the field.
 */
export type FieldView = {
/**
 * A quantity's id.
 */
quantity: string,
/**
 * The place that chooses a subdomain or a cell.
 */
focus: [number, number], projection: Projection, window: Rect, canvas: Canvas, overlays: Overlays,
/**
 * Whether the scale fits this iterate, instead of holding still over all.
 */
fit: boolean, };

export type Figure = { title: string, chart: Chart,
/**
 * A sentence on how to read a run's chart, which the page shows above that chart.
 */
note?: string, };

export type Findings = { title: string, figures: Array<Figure>, tables: Array<Table>, notes: Array<string>, };

export type Geometry = { domain: Rect,
/**
 * The side of a coarse cell. Handles snap to its multiples, and the arrow keys move them by it.
 */
cell: number,
/**
 * Where a slice starts, unless there are `Points`, in which case it goes through the first of them.
 */
slice: number,
/**
 * The line under a slice, which says how to move it.
 */
slice_hint: string,
/**
 * Whether the field is best seen as a surface.
 */
surface: boolean,
/**
 * There is at most one handle of each kind.
 */
handles: Array<Handle>, };

export type Handle = { "kind": "rectangles", key: string, items: Array<Rectangle>,
/**
 * The key of their angles, if they can be turned and can lie in each other.
 */
angle_key?: string,
/**
 * Whether their sides must lie on multiples of the geometry's `cell`.
 */
snaps: boolean, most: number, } | { "kind": "points", key: string, places: Array<[number, number]>, most: number, role: PointRole, } | { "kind": "sides", key: string, absorbs: boolean, parts: Array<BoundaryPart>, } | { "kind": "marker", start: [number, number], hint: string, nodes?: Rect, } | { "kind": "line", key: string, cells: number, at: number, band?: Band, } | { "kind": "brush", key: string, cells: [number, number], bars: Array<Rect>, };

export type Inspection = {
/**
 * The size of a matrix in words, or the value of a number.
 */
size: string,
/**
 * Further sentences, such as which subdomain stands for i.
 */
note: string, pattern?: Pattern,
/**
 * The subdomain or the grid that the name belongs to.
 */
landmark?: Landmark, };

export type Label = {
/**
 * The label's centre, in pixels of the canvas.
 */
position: [number, number], text: string, };

/**
 * A thing on the figure, which can be named there and lit up from the glossary.
 */
export type Landmark = {
/**
 * The id of its term in the glossary.
 */
term: string,
/**
 * The name on the figure. A landmark that is only ever lit up has none.
 */
name: string, bounds: Rect, side: Side, lines: Array<Array<[number, number]>>,
/**
 * Whether the landmark is the area within its lines, as a subdomain is, and not the lines themselves.
 */
area: boolean,
/**
 * Whether its lines are drawn at all times, because the picture does not show them.
 */
drawn: boolean, };

/**
 * Where data lands on a canvas.
 */
export type Layout = {
/**
 * The plotting area in device pixels, with y downwards.
 */
area: Rect, x: Scale, y: Scale, };

/**
 * Why a method shows its own problem in place of the user's, and which methods can take the user's.
 */
export type LeftBehind = { reason: string, methods: Array<OtherMethod>, };

/**
 * A diagonal block, and the part of the domain that it belongs to.
 */
export type MatrixBlock = {
/**
 * The number of its subdomain, from 1. The block of the interfaces has none.
 */
subdomain?: number,
/**
 * Its first row, and the row after its last.
 */
rows: [number, number],
/**
 * The indices of the blocks whose columns have entries in its rows.
 */
coupled: Array<number>,
/**
 * The closed lines round its subdomain, or the interfaces.
 */
lines: Array<Array<[number, number]>>,
/**
 * A place at which the marker chooses this block.
 */
inside?: [number, number], };

/**
 * What the page needs beside the matrix's pixels.
 */
export type MatrixLegend = {
/**
 * What the picture shows, in some sentences.
 */
caption: string,
/**
 * The diagonal blocks, in order. None is empty.
 */
blocks: Array<MatrixBlock>,
/**
 * The index of the block that the marker chooses.
 */
chosen?: number, };

/**
 * A name in a draft.
 */
export type Mention = {
/**
 * The name in the plain spelling, such as `R[i]`.
 */
name: string,
/**
 * Its first character, and the one after its last.
 */
place: [number, number],
/**
 * What a given name stands for. It is empty for a name that the draft defines.
 */
meaning: string, };

export type Narration = {
/**
 * What the substep does. It takes the place of the stage's own words.
 */
text: string,
/**
 * The characters of a typed preconditioner that the substep applies: the first, and the one after the last.
 */
place?: [number, number],
/**
 * For a multigrid cycle: the level of each of its steps, and the index of the present step.
 */
cycle?: [Array<number>, number], };

/**
 * How the fine grid lies on the coarse one.
 */
export type Nesting = "nested" | "conforming" | "neither";

/**
 * The size of an error, relative to that of the function it is measured against.
 */
export type Norms = {
/**
 * The relative error in L².
 */
l2: number,
/**
 * The relative error in the H¹ seminorm.
 */
h1: number,
/**
 * The relative error in L∞.
 */
linf: number, };

/**
 * A feature of a problem that the method does not take, with methods that do.
 */
export type OtherFeature = {
/**
 * The key that brings the feature into a problem.
 */
key: string, label: string, methods: Array<OtherMethod>, };

/**
 * A method to which the page can offer to switch.
 */
export type OtherMethod = { name: string, title: string, };

/**
 * How a run ended.
 */
export type Outcome = "converged" | "stagnated" | "diverged" | "unfinished" | "round-off";

export type Overlays = { grids: boolean,
/**
 * The edges that only the intersection grid has.
 */
cuts: boolean,
/**
 * Hatching on the field's marked cells.
 */
marked: boolean, };

/**
 * The colours in which a field is drawn.
 */
export type Palette = "sequential" | "diverging" | "labels";

export type PartChoice = { id: string, label: string,
/**
 * An underscore lowers the next character.
 */
symbol: string, };

/**
 * How well the mesh is cut into subdomains, before they are widened.
 */
export type PartitionReport = {
/**
 * The number of subdomains that are not empty.
 */
subdomains: number,
/**
 * The triangles of the largest subdomain, over the mean number in a subdomain. It is 1 if all are equal.
 */
balance: number,
/**
 * The number of edges between triangles of different subdomains.
 */
cutEdges: number,
/**
 * The total length of those edges.
 */
cutLength: number, };

/**
 * Where a matrix has entries. A cell of the pattern may stand for several rows and columns.
 */
export type Pattern = {
/**
 * The numbers of rows and of columns of cells.
 */
shape: [number, number],
/**
 * The row and the column of each cell that holds an entry.
 */
filled: Array<[number, number]>, };

export type Picture = { canvas: Canvas,
/**
 * Where the pixels go on the canvas, with y downwards.
 */
area: Rect,
/**
 * The rectangle of each field's pane.
 */
panes: Array<Rect>,
/**
 * For a map, the part of the plane that each pane shows.
 */
window?: Rect, colours: Scale, palette: Palette, labels: Array<Label>,
/**
 * For a surface, where its [`SurfaceView::spots`] are on the canvas.
 */
spots: Array<[number, number] | null>,
/**
 * A text across the picture, to say why it is empty.
 */
note?: string, };

/**
 * What a point stands for.
 */
export type PointRole = "peak" | "centre" | "subdomain" | "source";

/**
 * How many of its local problems a method has solved.
 */
export type Preparation = { solved: number, total: number, };

export type Preset = { title: string,
/**
 * The link of the scenario from which the sweep starts.
 */
scenario: string,
/**
 * The key on the horizontal axis with its values, as the link's option `vary` writes them: `h:1/8,1/16`.
 */
vary: string,
/**
 * The same for the key of the curves.
 */
curves: string, curve_names: Array<string>,
/**
 * Paths into the report. Each gets a chart.
 */
plots: Array<string>,
/**
 * The first note leads the study.
 */
notes: Array<string>, };

export type Preview = { "kind": "reading", tex: string, doubts: string, } | { "kind": "parse-error", parts: [string, string, string], cause: string, };

export type Progress = { done: number, total: number, findings: Findings, };

export type Projection = { "kind": "map" } | { "kind": "surface" } & Camera | { "kind": "slice", vertical: boolean, at: number, };

export type QuantityChoice = { id: string, label: string, caption: string, parts: Array<PartChoice>,
/**
 * Whether the quantity depends on the place of the marker.
 */
focused: boolean,
/**
 * Whether its values only number the subdomains.
 */
labels: boolean,
/**
 * Whether it is a wave, which the page can set in motion.
 */
oscillates: boolean, };

/**
 * A text that is being typed, as it is understood.
 */
export type Reading = {
/**
 * Each definition in TeX.
 */
lines: Array<string>,
/**
 * Which definition is the preconditioner, if its name is not M.
 */
note?: string, mentions: Array<Mention>, fault?: Fault,
/**
 * Whether the fault is about sizes, whose numbers the solver can add.
 */
needs_sizes: boolean, };

export type RecipeChoice = { name: string, label: string, group: string,
/**
 * The formula, and the settings that the recipe is meant for.
 */
edits: Array<[string, string]>, };

export type Rect = { x0: number, x1: number, y0: number, y1: number, };

export type Rectangle = {
/**
 * The rectangle before it is turned.
 */
rect: Rect,
/**
 * The angle by which it is turned about its centre, in degrees and anticlockwise.
 */
angle: number,
/**
 * The index of the rectangle in which it lies.
 */
parent?: number,
/**
 * 1 without a parent, and otherwise one more than the parent's.
 */
level: number,
/**
 * The cells of its grid, along its own x and y.
 */
cells: [number, number], };

/**
 * One step of refinement by patches.
 */
export type Refinement = {
/**
 * How far the refinement has come, in a sentence.
 */
state: string,
/**
 * The edits that make the next step. There are none when the refinement has ended.
 */
edits: Array<[string, string]>, };

/**
 * The result of [`solve`]. A field that does not apply to the method is absent.
 */
export type Report = {
/**
 * The query that repeats this run.
 */
scenario: string,
/**
 * Whether the iteration reached its limit, to the tolerance or to round-off.
 */
converged: boolean,
/**
 * How the run ended.
 */
outcome: Outcome,
/**
 * Counted as in the method's paper.
 */
iterations: number,
/**
 * One record per step.
 */
history: Array<Step>,
/**
 * The observed mean reduction of the residual per step.
 */
rate?: number,
/**
 * The asymptotic rate of a stationary iteration, from an eigenvalue solve.
 */
spectralRadius?: number,
/**
 * γ̃², the squared cosine of the angle between the coarse and the fine space.
 */
gammaSquared?: number,
/**
 * The relaxation that was used.
 */
omega?: number,
/**
 * The step of Uzawa's method that was used.
 */
rho?: number,
/**
 * The relaxation of the interface values that was used.
 */
theta?: number,
/**
 * The Robin parameter that was used.
 */
robin?: number,
/**
 * The dimension of the coarse space, for a method on many subdomains.
 */
coarseUnknowns?: number,
/**
 * The subdomains of a method on many of them.
 */
partition?: PartitionReport,
/**
 * The condition number of the preconditioned operator.
 */
conditionNumber?: number,
/**
 * What one application of a typed preconditioner, or one multigrid cycle, costs.
 */
cost?: CostReport,
/**
 * For multigrid with Jacobi's smoother on the Laplacian: the largest share of a rough wave that one sweep leaves.
 */
smoothingFactor?: number,
/**
 * The effective tensor, as rows.
 */
homogenized?: [[number, number], [number, number]],
/**
 * A lower bound for the true effective tensor, of which `homogenized` is an upper one.
 */
homogenizedLower?: [[number, number], [number, number]],
/**
 * The true effective tensor, where a formula is known.
 */
homogenizedExact?: [[number, number], [number, number]],
/**
 * The permeability of the unit cell, as rows.
 */
permeability?: [[number, number], [number, number]],
/**
 * The flow through Ω, if u drives it from one side to the other: the energy over the drop of u.
 */
flow?: number,
/**
 * The flow of the fine solution, for a multiscale method.
 */
fineFlow?: number,
/**
 * For a wave: the cells to a wavelength, where the wave is slowest.
 */
cellsPerWavelength?: number,
/**
 * For a wave that a load drives: Im ∫ f u, the power that the load supplies.
 */
suppliedPower?: number,
/**
 * For such a wave: k ∫ √a |u|² along the absorbing sides, the power that leaves Ω.
 */
absorbedPower?: number,
/**
 * How the fine grid lies on the coarse one.
 */
nesting?: Nesting,
/**
 * Relative errors of the last iterate.
 */
errors: Errors,
/**
 * a(u, u). For a wave it is ∫ a |∇u|².
 */
energy: number,
/**
 * Free nodes on all grids.
 */
unknowns: number,
/**
 * What the user should know.
 */
warnings: Array<string>,
/**
 * The last iterate; only on request.
 */
solution?: Solution,
/**
 * The method's matrices on the free nodes, by their names; only on request.
 */
matrices?: { [key in string]: SparseMatrix }, };

export type Scale = { min: number, max: number, warp: Warp, };

export type Series = { label: string,
/**
 * An index into the theme's colours.
 */
colour: number, stroke: Stroke, markers: boolean,
/**
 * Whether the series is only a guide, which does not stretch the axes.
 */
guide: boolean, runs: Uint8Array<ArrayBuffer>, };

/**
 * Where a name stands, relative to what it names.
 */
export type Side = "above" | "below" | "right" | "corner" | "centre";

/**
 * A function by its values at the corners of triangles.
 *
 * A function that is not linear on its cells is sampled on subdivided ones. Where it jumps, a point stands once for
 * each side.
 */
export type Solution = {
/**
 * The first coordinate of each point.
 */
x: Array<number>,
/**
 * The second coordinate of each point.
 */
y: Array<number>,
/**
 * The numbers of each triangle's three points, counted from 0.
 */
triangles: Array<[number, number, number]>,
/**
 * The value at each point. For a flow, the value is the pressure, and for a wave it is the real part of u.
 */
values: Array<number>,
/**
 * For a wave, the imaginary part of u at each point.
 */
imaginary?: Array<number>,
/**
 * For a flow, the velocity at each point.
 */
velocity?: Array<[number, number]>, };

/**
 * A matrix by its stored entries, each of which stands once.
 */
export type SparseMatrix = {
/**
 * The numbers of rows and of columns.
 */
shape: [number, number],
/**
 * The row of each entry, counted from 0.
 */
rows: Array<number>,
/**
 * The column of each entry, counted from 0.
 */
columns: Array<number>,
/**
 * The value of each entry, or its real part.
 */
values: Array<number>,
/**
 * For a complex matrix, the imaginary part of each entry.
 */
imaginary?: Array<number>, };

/**
 * The state of the run, and of one of its frames.
 */
export type Status = {
/**
 * How the run has ended. It is absent while the run goes on.
 */
outcome?: Outcome, iterations: number, history: Array<Step>, rate?: number, unknowns: number,
/**
 * How the fine grid lies on the coarse one, in a sentence. Empty where that is of no interest.
 */
remark: string, warnings: Array<string>, frames: number, frame: number, iteration: number,
/**
 * Where in the run the frame is, in words.
 */
step: string,
/**
 * The solve that led to the frame, in words and as a key of `www/equations.json`.
 */
stage: string, equation: string, narration?: Narration, path: Array<Stretch>, landmarks: Array<Landmark>,
/**
 * A chart along `path`, or else a portrait of the problem, or nothing for a single solve.
 */
trace?: Figure,
/**
 * A sentence on what to see in that chart.
 */
trace_note: string,
/**
 * The convergence chart, which a direct method does not have.
 */
convergence?: Convergence, };

/**
 * One step of an iteration.
 */
export type Step = {
/**
 * Counted as in the method's paper.
 */
iteration: number,
/**
 * What the method drives to zero.
 */
residual: number,
/**
 * What the stopping rule compares with `tol`.
 */
criterion?: number, };

export type Story = {
/**
 * The equation, its domain and its boundary condition, as pieces between which a line may break.
 */
statement: Array<string>,
/**
 * What the equation's data are.
 */
data: string,
/**
 * The method's idea, in one sentence.
 */
idea: string, terms: Terms, };

/**
 * A straight part of an interface.
 */
export type Stretch = { name: string, ends: [[number, number], [number, number]],
/**
 * Arc length at both ends.
 */
arc: [number, number], };

export type Stroke = "solid" | "bold" | "dashed" | "dotted" | "faint" | "rings";

export type StudyChoice = { name: string, label: string,
/**
 * Changes exactly when a fixed study has to be done again.
 */
inputs: string,
/**
 * Is given if the study is a preset of "Vary this", and not a fixed study.
 */
preset: Preset | null, };

export type Suggestion = { label: string, aim: Aim,
/**
 * Keys and their new values.
 */
edits: Array<[string, string]>, };

export type Tab = { id: string, label: string,
/**
 * The method on which the tab opens.
 */
method: string, };

export type Table = { caption: string, columns: Array<string>,
/**
 * Each row begins with its heading.
 */
rows: Array<Array<Cell>>, };

/**
 * What a file does not state, so that the page must ask for it.
 */
export type TableQuestion = { "kind": "shape", count: number, shapes: Array<[number, number]>, } | { "kind": "range", size: [number, number], };

/**
 * Which of the optional terms in `www/equations.json` the scenario has.
 */
export type Terms = { coefficient: boolean, reaction: boolean, coarse: boolean, };

export type Theme = { font: string, text: [number, number, number], axis: [number, number, number], grid: [number, number, number], series: [[number, number, number], [number, number, number], [number, number, number], [number, number, number], [number, number, number], [number, number, number], [number, number, number], [number, number, number]], };

export type Tick = { value: number, label: string, };

/**
 * A rectangle of a heat map. A later one covers an earlier one.
 */
export type Tile = { rect: Rect, value?: number,
/**
 * For a tile without a value, an index into the theme's colours.
 */
colour?: number, label: string,
/**
 * The scenario key that a click sets, and its value.
 */
edit?: [string, string], };

export type Verdict = {
/**
 * How large the error is, and where it comes from.
 */
finding: string,
/**
 * What the method's main ingredient has gained.
 */
comparison: string, suggestions: Array<Suggestion>,
/**
 * The counted cost of the run, beside that of a direct solve and of plain CG.
 */
cost?: CostLine, };

export type Warp = { "kind": "linear" } | { "kind": "log" } | { "kind": "symlog", knee: number, } | { "kind": "gap" };

export type Workbench = {
/**
 * The text of the formula, also if the scenario only names a recipe.
 */
source: string, recipes: Array<RecipeChoice>, };
