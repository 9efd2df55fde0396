// The judge of a task: what the student has changed, what the page has adapted, and what meets the goal.

import assert from "node:assert/strict";
import { test } from "node:test";
import { load, solver } from "./source.mjs";

const { amend, solve } = await solver();
const { Assignment } = await load("lessons/marks/judge.ts");

function assignment(scenario, change, solution, goal = { path: "unknowns", relation: ">", value: "0" }) {
  return new Assignment({ scenario }, { change, solution, goal: [goal] });
}

const judge = (task, scenario) => task.judge(scenario, async (query) => solve(query, false, true, false, false));

/** The scenario after a student's edits, one by one, as the page makes them. */
function after(task, ...edits) {
  const edit = (before, [key, text]) => {
    const wanted = amend(before.query, [[key, text]]);
    return task.frees(key) ? task.withoutDrift(before, wanted) : wanted;
  };
  return edits.reduce(edit, task.start).query;
}

test("a patch that the page snaps to the student's grid is no stray", async () => {
  const task = assignment("method=p3-m1", ["H"], "H=1/10");
  const { isMet, own, adapted } = await judge(task, task.solution.query);
  assert.deepEqual([isMet, own, adapted], [true, [["H", "1/10"]], [["patch", "-0.3,0.3,-0.3,0.3"]]]);
});

test("the way to a value does not matter, and the stored work gives the scenario again", async () => {
  const task = assignment("method=p1-m1&eps=0.4&ratio=8", ["method", "H"], "method=p3-m1&H=1/12");
  const detour = ["1/10", "1/6", "1/3", "1/12"].map((size) => ["H", size]);
  const scenario = after(task, ["method", "harmonic"], ["method", "p3-m1"], ...detour);
  const { isMet, work } = await judge(task, scenario);
  assert.deepEqual([scenario, isMet, task.replay(work).query], [task.solution.query, true, scenario]);
});

test("a key that is not freed is a stray, even if it had no control at the start", async () => {
  const task = assignment("method=additive-schwarz", ["paint"], "paint=0,0.5,0,0.5");
  const { isMet, strays, work } = await judge(task, after(task, ["paint", "0,0.5,0,0.5"], ["contrast", "1e6"]));
  assert.deepEqual([isMet, strays, work], [false, ["contrast"], "paint=0,0.5,0,0.5"]);
  const moved = assignment("method=p3-m1", ["H"], "H=1/10");
  assert.deepEqual((await judge(moved, after(moved, ["H", "1/10"], ["patch", "0,0.5,0,0.5"]))).strays, ["patch"]);
  assert.deepEqual((await judge(moved, after(moved, ["method", "patch"]))).strays, ["method"]);
});

test("a task that frees the method keeps its problem", async () => {
  const cases = [
    ["method=p1-m1", "method=harmonic", true],
    ["method=alternating-schwarz", "method=bddc", true],
    ["method=p1-m1", "method=uzawa", false],
    ["method=p1-m1", "method=alternating-schwarz", false],
    ["method=homogenized-schwarz", "method=stokes-schwarz", false],
    ["method=homogenized-schwarz", "method=lod", false],
    ["method=additive-schwarz&paint=0,0.5,0,0.5", "method=parallel-schwarz", false],
  ];
  for (const [start, scenario, isMet] of cases)
    assert.equal((await judge(assignment(start, ["method"], start), scenario)).isMet, isMet, `${start} ${scenario}`);
});

test("keys are freed whatever their letter case, and a + in a solution is a sum", async () => {
  const task = assignment("method=patch&f=1", ["maxiterations", "f"], "MaxIterations=500&f=1+x");
  assert.deepEqual((await judge(task, task.solution.query)).own, [
    ["f", "1+x"],
    ["maxIterations", "500"],
  ]);
});
