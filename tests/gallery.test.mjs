// What each card of the gallery says, checked against the run that the card opens.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load, solver } from "./source.mjs";

const { describeScenario, LiveRun, solve } = await solver();
const { CARDS } = await load("guide/cards.ts");
const { readLink } = await load("state/links.ts");

const LAST = 1e9;
/** A distance that is small against any cell. */
const HAIR = 1e-7;

/** Runs a scenario. `field(part)` is a function of x and y, at the step that the link shows unless another is given. */
function open(link) {
  const { scenario, viewpoint } = readLink(link);
  const { domain, handles } = describeScenario(scenario).geometry;
  const { rectangles, points, marker } = Object.fromEntries(handles.map((handle) => [handle.kind, handle]));
  const geometry = { domain, patches: rectangles?.items.map(({ rect }) => rect), peaks: points?.places };
  const focus = marker?.start ?? [0, 0];
  const run = new LiveRun();
  run.load(scenario);
  run.prepare(LAST);
  run.advance(LAST);
  run.status(LAST, ...focus, "");
  const field =
    (part, step = viewpoint.step ?? LAST) =>
    (x, y) =>
      run.probe(step, part, x, y);
  const changed = (edits) => open(`${link}&${edits}`);
  return { field, changed, report: () => solve(scenario, false, true, false, false), focus, geometry };
}

const h1Error = (card) => card.report().errors.exact.h1;

/** The centres of n × n equal cells of a rectangle. The default count is prime, so that few fall on grid lines. */
function points({ x0, x1, y0, y1 }, n = 37) {
  const along = (i) => (i + 0.5) / n;
  return Array.from({ length: n * n }, (_, k) => [
    x0 + along(k % n) * (x1 - x0),
    y0 + along(Math.floor(k / n)) * (y1 - y0),
  ]);
}

const square = (x, y, half) => ({ x0: x - half, x1: x + half, y0: y - half, y1: y + half });
const UNIT = square(0.5, 0.5, 0.5);
const isIn = ({ x0, x1, y0, y1 }, [x, y]) => x0 < x && x < x1 && y0 < y && y < y1;
const sizes = (field, places) => places.map((place) => Math.abs(field(...place) || 0));
const largest = (field, places) => Math.max(...sizes(field, places));
const mean = (field, places) => sizes(field, places).reduce((a, b) => a + b) / places.length;
const peakOf = (field, places) => places[sizes(field, places).indexOf(largest(field, places))];
const slope = (field) => (x, y) =>
  Math.hypot(field(x + HAIR, y) - field(x, y), field(x, y + HAIR) - field(x, y)) / HAIR;
/** Across the diagonal through a point, and so across any vertical or horizontal line there. */
const jump = (field) => (x, y) => field(x + HAIR, y + HAIR) - field(x - HAIR, y - HAIR);
const outsidePatches = ({ domain, patches }, margin = 0) =>
  points(domain).filter(([x, y]) =>
    patches.every(({ x0, x1, y0, y1 }) => x < x0 - margin || x > x1 + margin || y < y0 - margin || y > y1 + margin),
  );

function below(small, large, what) {
  assert.ok(small < large, `${what}: ${small} is not below ${large}`);
}

/** A field is much flatter where the coefficient is large than where it is small. */
function checkTerraces(field, coefficient, places) {
  const [good, poor] = [true, false].map((is) => places.filter((place) => coefficient(...place) > 10 === is));
  below(mean(slope(field), good), mean(slope(field), poor) / 10, "slope on the good conductor");
}

/** Of 4 × 4 subdomains, which meet at a cross point and are apart in the middle of a side. */
function checkHeldAtCorners({ field, geometry: { domain } }) {
  const at = (share) => domain.x0 + share * (domain.x1 - domain.x0);
  const gap = (x, y) => Math.abs(jump(field("solution"))(at(x), at(y)));
  below(gap(1 / 4, 1 / 4), 1e-5, "jump at a cross point");
  below(largest(field("solution"), points(domain)) / 100, gap(1 / 4, 3 / 8), "jump across a side");
}

const CLAIMS = {
  lens({ field }) {
    const [x, y] = peakOf(field("amplitude"), points(UNIT, 101));
    assert.ok(x > 0.45 && x < 0.65 && Math.abs(y - 0.5) < 0.02, `the focus is at ${x}, ${y}`);
    below(3, field("amplitude")(x, y), "the amplitude at the focus, where the incoming wave has 1");
    below(field("coefficient")(0.3, 0.5), field("coefficient")(0.8, 0.5), "a inside the disc");
  },
  steps({ field }) {
    const [first, last] = [field("solution"), field("solution", LAST)];
    for (const x of [0.25, 0.75]) {
      below(first(0.5, 0.5), first(x, 0.5) / 2, "the valley at first");
      below(last(x, 0.5), last(0.5, 0.5), "the sides at last");
    }
  },
  spreading({ field }) {
    const untouched = sizes(field("solution"), points(UNIT)).filter((size) => size === 0);
    below(points(UNIT).length / 2, untouched.length, "points where the iterate is still zero");
  },
  channels({ field }) {
    // The marked subdomain, without the overlap in which its functions fade out.
    const places = points(square(3 / 8, 5 / 8, 1 / 12));
    const [mode, conductor] = [field("mode-2"), places.filter((place) => field("coefficient")(...place) > 10)];
    below(mean(slope(mode), conductor), mean(slope(mode), places) / 10, "slope on the channels");
    below(0.9 * largest(mode, places), largest(mode, conductor), "height on a channel");
  },
  "fair-shares"({ report }) {
    const { subdomains, balance } = report().partition;
    assert.equal(subdomains, 7);
    below(balance, 1.05, "the largest subdomain over the mean");
  },
  "river-beds"({ report, changed }) {
    const [rock, plain] = [report(), changed("contrast=1").report()];
    below(20 * plain.flow, rock.flow, "twenty times the flow without channels");
    below(rock.iterations, 1.5 * plain.iterations, "the iterations");
  },
  pinned: checkHeldAtCorners,
  zoom({ field, geometry }) {
    const height = field("solution")(0, 0);
    below(largest(field("error"), points(geometry.patches[0])), 0.05 * height, "error on the needle");
    below(largest(field("error"), outsidePatches(geometry)), 0.01 * height, "error on the hill");
  },
  missed({ field, report, geometry }) {
    assert.deepEqual([report().outcome, report().iterations], ["converged", open("ratio=8").report().iterations]);
    assert.ok(isIn(square(0.5, 0.375, 0.125), peakOf(field("error"), points(geometry.domain))));
  },
  leak({ field, changed, geometry }) {
    const [error, inside] = [field("error"), points(geometry.patches[0])];
    below(mean(error, outsidePatches(geometry)), mean(error, inside), "error away from the patch");
    const errorInPatch = (edits) => mean(changed(edits).field("error"), inside);
    // The error in the patch comes from the coarse grid: a finer patch leaves it, and a finer coarse grid removes it.
    below(0.8 * mean(error, inside), errorInPatch("ratio=16"), "error with a finer patch");
    below(errorInPatch("H=1/32&ratio=2"), 0.2 * mean(error, inside), "error with a finer coarse grid");
  },
  "false-source"({ field, changed, geometry }) {
    const far = outsidePatches(geometry, 0.25);
    const withWeakFlux = mean(changed("method=p3-m2").field("error"), far);
    below(3 * withWeakFlux, mean(field("error"), far), "error far from γ");
  },
  "two-peaks"(card) {
    const { geometry, changed } = card;
    assert.deepEqual(
      geometry.patches.map((patch) => geometry.peaks.filter((peak) => isIn(patch, peak)).length),
      [1, 1],
    );
    below(h1Error(card), h1Error(changed("patch=none")) / 3, "error with the patches");
  },
  corner({ field, geometry }) {
    const [error, far] = [field("error"), outsidePatches(geometry, 0.25)];
    assert.ok(isIn(square(0, 0, 0.1), peakOf(error, points(geometry.domain))));
    below(largest(error, points(geometry.domain)) / 50, largest(error, far), "error far beyond the patch");
  },
  front({ field }) {
    const radius = ([x, y]) => Math.hypot(x - 0.5, y - 0.5);
    const top = largest(field("indicator"), points(UNIT));
    const marked = points(UNIT).filter((place) => field("indicator")(...place) > 0.25 * top);
    for (const place of marked)
      below(Math.abs(radius(place) - 0.25), 2 / 16, "distance from the front, of which 1/16 is a cell");
    assert.ok(marked.length > 0);
  },
  zooming({ changed, geometry }) {
    const levels = geometry.patches.map(({ x0, x1, y0, y1 }) => [x0, x1, y0, y1].join());
    const errors = [0, 1, 2, 3, 4].map((n) => h1Error(changed(`patch=${levels.slice(0, n).join(";") || "none"}`)));
    const percentTaken = errors.slice(1).map((error, i) => Math.round(100 * (1 - error / errors[i])));
    assert.deepEqual(percentTaken, [33, 29, 22, 13]);
  },
  slant(card) {
    const upright = card.changed("angle=0&patch=-0.75,0.75,-0.5,0.5");
    assert.equal(card.report().unknowns, upright.report().unknowns);
    below(h1Error(card), 0.6 * h1Error(upright), "error of the turned patch");
  },
  insulated({ field, geometry }) {
    const solution = field("solution");
    const across = (x, y, dx, dy) => Math.abs(solution(x, y) - solution(x - dx, y - dy)) / Math.hypot(dx, dy);
    const leaving = across(-0.999, 0.01, -HAIR, 0);
    for (const flux of [across(0.999, 0.6, HAIR, 0), across(0.01, 0.999, 0, HAIR), across(0.01, -0.999, 0, -HAIR)])
      below(flux, leaving / 3, "flux through a free side");
    below(0.95 * largest(solution, points(geometry.domain)), solution(1 - HAIR, 0), "height on the patch's free side");
  },
  twins({ field, geometry }) {
    const places = points(geometry.patches[0]);
    below(largest(field("slowest-mode"), places), largest(field("coarse-mode"), places) / 5, "the sum of the parts");
  },
  torn({ field, geometry }) {
    const onTheAxes = [-0.75, -0.5, -0.25, 0.25, 0.5, 0.75].flatMap((t) => [
      [0, t],
      [t, 0],
    ]);
    const [first, last] = [0, LAST].map((step) => largest(jump(field("solution", step)), onTheAxes));
    below(0.1 * largest(field("single"), points(geometry.domain)), first, "the first tear");
    below(last, first / 1000, "the last tear");
  },
  floating: checkHeldAtCorners,
  overshoot({ report }) {
    const tears = report().history.map(({ residual }) => residual);
    for (const [i, tear] of tears.slice(1).entries()) below(tears[i], tear, "the tear of the step before");
  },
  ripples: ({ field }) => checkTerraces(field("solution"), field("coefficient"), points(UNIT)),
  "slow-news"({ field }) {
    const [now, last] = [field("solution"), field("solution", LAST)];
    const rise = (solution) => solution(0.5, 0.5) - solution(0.5 - 3 / 16, 0.5);
    below(Math.abs(rise(now)), rise(last) / 100, "the rise over the three periods next to the middle");
  },
  vortex({ field }) {
    const cells = (speed) => points(UNIT, 6).map(([x, y]) => mean(speed, points(square(x, y, 1 / 12), 9)));
    assert.ok(sizes(field("speed"), points(UNIT, 6)).every((speed) => speed === 0));
    // Averaged over each period, the speed is the same after a half turn about the centre.
    const speeds = cells(field("speed"));
    for (const [i, speed] of speeds.entries()) below(Math.abs(speed - speeds.at(-1 - i)), 0.05 * speed, "asymmetry");
  },
  terraces({ field, focus }) {
    checkTerraces(field("basis"), field("coefficient"), points(square(...focus, 0.3)));
  },
  halo({ field, focus }) {
    const ring = ([x, y]) => Math.floor(16 * Math.max(Math.abs(x - focus[0]), Math.abs(y - focus[1])));
    const inRing = (n) => points(square(...focus, 5 / 16)).filter((place) => ring(place) === n);
    const heights = [0, 1, 2, 3, 4].map((n) => mean(field("corrector"), inRing(n)));
    below(0, heights[4], "the corrector in the last ring");
    for (const [n, height] of heights.slice(1).entries()) below(height, heights[n] / 2, `ring ${n + 1}`);
  },
  stiff({ field }) {
    const share = field("solution")(0.5, 0.5) / (field("solution")(0.5, 0.5) + field("error")(0.5, 0.5));
    below(Math.abs(share - 0.5), 0.1, "the distance from one half of the true height");
  },
  edges({ field }) {
    const toEdge = (t) => Math.abs(t * 4 - Math.round(t * 4)) / 4;
    const [x, y] = peakOf(field("error"), points(UNIT, 127));
    below(Math.min(toEdge(x), toEdge(y)), 1 / 32, "the largest error's distance from a coarse edge");
  },
  waves({ field }) {
    const onEdges = points(UNIT).map(([x, y]) => [Math.ceil(5 * x) / 6 + HAIR, y]);
    below(largest(field("fine"), onEdges), 1e-4 * largest(field("fine"), points(UNIT)), "the fine part on an edge");
  },
};

test("no card opens with a question about its cost", () => {
  const asks = (link) => describeScenario(readLink(link).scenario).expenses[0].question;
  assert.deepEqual(Object.values(CARDS).filter(asks), []);
});

for (const id of Object.keys(CARDS)) {
  test(`the gallery's card “${id}” shows what it says`, () => CLAIMS[id](open(CARDS[id])));
}
