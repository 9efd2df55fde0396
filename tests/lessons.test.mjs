// The built-in course, with every number in its text and every task, and the reader of the format.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import temml from "temml";
import { solve } from "../dist/patchlab.js";
import { readCourse } from "../scripts/course.mjs";
import { load, solver } from "./source.mjs";

const { calculate, describeScenario } = await solver();
const { claimOf, claimsIn, readLesson, lookUp, proseOf } = await load("lessons/format/lesson.ts");
const { Assignment } = await load("lessons/marks/judge.ts");
const { checkLesson } = await load("editor/check.ts");
const { withBounds } = await load("lessons/bounds.ts");
const { pointsOf } = await load("ui/canvas/series.ts");
const { slipsIn } = await load("editor/slips.ts");
const { formatReading } = await load("lessons/readings.ts");
const { splitQuery } = await load("state/links.ts");
const course = Object.entries(readCourse()).map(([name, source]) => ({ name, source, ...readLesson(source) }));

/** What a reader will take in before a prediction or a task. A formula counts as one word. */
const MAX_WORDS = 140;
const QUOTABLE =
  /^(errors\.\w+\.\w+|iterations|unknowns|coarseUnknowns|robin|spectralRadius|gammaSquared|conditionNumber|omega|rho|rate|energy|flow|fineFlow|smoothingFactor|cellsPerWavelength|cost\.\w+|partition\.\w+|permeability\.0\.0|homogenized\.\d\.\d)$/;

const PATCH_EXTREMES = {
  H: ["1", "1/4", "1/64"],
  ratio: ["1", "16"],
  patch: ["none", "-1,1,-1,1"],
  method: "p1-m1 p2-m1 p3-m1 p1-m2 p2-m2 p3-m2 patch patch-sor patch-cg harmonic harmonic-cg".split(" "),
};
/** By method and key, the values that take no thought: slider ends, the cheap end of the range, buttons and menu items. */
const EXTREMES = {
  "alternating-schwarz": { overlap: ["1", "47"] },
  "optimized-schwarz": { robin: ["0", "0.5", "1000", "optimal"] },
  "additive-schwarz": {
    overlap: ["0", "1", "7"],
    threshold: ["1e-6", "0.001", "0.7"],
    paint: ["none", "0,1,0,1"],
    centres: ["0.5,0.5;1.9,0.5", "0,0;2.2,0;0,1;2.2,1"],
  },
  own: { preconditioner: ["M=I", "M=inv(A)", "M=inv(diag(A))"] },
  multigrid: { omega: ["0.01", "0.1", "1.2", "2"], smoother: ["gauss-seidel", "red-black"], sweeps: ["1", "8"] },
  "wave-schwarz": { k: ["0.01", "2", "80"], h: ["1/16", "1/256"] },
  "p1-m1": PATCH_EXTREMES,
  "p3-m1": PATCH_EXTREMES,
  patch: PATCH_EXTREMES,
  harmonic: PATCH_EXTREMES,
  uzawa: { rho: ["1e-9", "0.01", "4", "optimal"] },
  "homogenized-schwarz": { contrast: ["1e-4", "0.001", "1", "1000", "auto"] },
  "stokes-schwarz": { holes: ["0.001", "0.05", "0.6"] },
  "coarse-fem": { H: ["1/2", "1/48"] },
  msfem: { H: ["1/2", "1/48"], oversampling: ["0", "2"] },
  lod: { H: ["1/2", "1/32"], layers: ["0", "4"] },
  "dg-upscaling": { H: ["1", "1/2", "1/32"], ratio: ["1", "16"] },
};

const reports = new Map();
function reportOf(...queries) {
  const query = queries.filter(Boolean).join("&");
  if (!reports.has(query)) reports.set(query, solve(query));
  return reports.get(query);
}

/** Links, formulas and plain text, without what is inside a link. */
function leaves(tokens) {
  return tokens.flatMap((token) => {
    const inner = token.tokens ?? token.items;
    return token.type !== "link" && inner ? leaves(inner) : [token];
  });
}

function checkProse(tokens) {
  for (const { type, text, href } of leaves(tokens)) {
    if (type === "link") assert.ok(claimOf(href, text), href);
    if (type === "text")
      assert.doesNotMatch(text.replace(/Algorithm \d|\b[PM]\d/g, ""), /[\d$]/, "nothing checks this");
    if (type === "maths") temml.renderToString(text, { throwOnError: true });
  }
}

/** Every way of leaving each key alone or setting it to an extreme, as queries. */
function corners(keys, extremes) {
  const choices = (key) => ["", ...extremes[key].map((value) => `&${key}=${value}`)];
  return keys.reduce((queries, key) => queries.flatMap((query) => choices(key).map((pair) => query + pair)), [""]);
}

/** With H = 1/n, the coarse grid alone has (2n − 1)² unknowns under a patch, and 4n² in upscaling. A basis has (n − 1)². */
function isOverBudget(changes, goal) {
  const cells = Number(/&H=1\/(\d+)/.exec(changes)?.[1] ?? 1);
  const n = goal.some(({ path }) => path.startsWith("errors.reference")) ? cells / 2 : cells;
  return goal.some(({ path, relation, value }) => path === "unknowns" && relation === "<" && (2 * n - 1) ** 2 >= value);
}

test("the course leads from each lesson to the next, and keeps the names that links use", () => {
  assert.deepEqual(
    course.map(({ next }) => next),
    [...course.slice(1).map(({ name }) => name), undefined],
  );
  const files = readdirSync(new URL("data/lessons-1/", import.meta.url)).filter((file) => file.endsWith(".md"));
  for (const file of files)
    assert.ok(
      course.some(({ name }) => name === file.slice(3, -3)),
      file,
    );
});

test("every lesson's file is in the course, and is served under its name and its released address", () => {
  const written = readdirSync(new URL("../lessons/", import.meta.url)).filter((file) => file.endsWith(".md"));
  assert.deepEqual(written.toSorted(), course.map(({ name }) => `${name}.md`).toSorted());
  const served = (file) => readFileSync(new URL(`../dist/lessons/${file}`, import.meta.url), "utf8");
  for (const { name, source } of course) assert.equal(served(`${name}.md`), source);
  for (const file of [
    "001-overlap.md",
    "01-reading-the-screen.md",
    "061-patches-within-patches.md",
    "13-localisation.md",
  ])
    assert.equal(served(file), served(file.replace(/^\d+-/, "")));
});

for (const lesson of course) {
  test(`${lesson.name} has all the parts of a lesson`, () => {
    const { introduction, goal, assumes, minutes, steps, summary } = lesson;
    assert.ok(minutes > 0 && steps.length >= 4 && steps.length <= 7);
    for (const part of [introduction, goal, assumes, summary]) {
      assert.ok(leaves(part).some(({ type }) => type === "text"));
      assert.deepEqual(claimsIn(part), [], "only a step has a scenario to check a number against");
      checkProse(part);
    }
    const [predictions, tasks] = ["prediction", "task"].map((part) => steps.flatMap((step) => step[part] ?? []));
    assert.ok(predictions.filter(({ isWithdrawn }) => !isWithdrawn).length >= 2 && [1, 2].includes(tasks.length));
    for (const { hints, explanation } of tasks) assert.ok(hints.length === 2 && explanation.length > 0);
    for (const { options, explanation, trial } of predictions) {
      assert.ok(options.every(({ isRight, why }) => isRight || why.length > 0));
      assert.ok(
        claimsIn(explanation).some(({ changes }) => changes === trial),
        "the explanation quotes the trial",
      );
    }
    for (const { title, text } of steps) {
      const parts = leaves(text).filter(({ type }) => type !== "space");
      const words = parts.map((token) => (token.type === "text" ? token.text : " x ")).join(" ");
      const count = words.split(/\s+/).filter((word) => /\w/.test(word)).length;
      assert.ok(count <= MAX_WORDS, `${title}: ${count} words`);
      assert.ok(parts.filter(({ isDisplay }) => isDisplay).length <= 1, title);
    }
  });

  test(`${lesson.name} states one theorem, with its assumptions, its proof or source, and its chart`, () => {
    const [theorem, ...others] = lesson.steps.flatMap((step) => step.theorem ?? []);
    assert.equal(others.length, 0);
    const parts = theorem.text.flatMap(({ raw }) => /^\*\*(.+?)\.\*\*/.exec(raw)?.[1] ?? []).join(", ");
    assert.match(parts, /^Assumptions, Statement, (Proof|Source|(Proof|Idea of the proof), Source), On the chart$/);
    if (theorem.bounds.some(({ isFitted }) => isFitted)) assert.match(theorem.text.at(-1).raw, /fitted/);
    assert.ok(theorem.show);
  });

  test(`${lesson.name} passes the editor's check, which puts each solution through the student's path`, async () => {
    const solver = { solve: (query) => reportOf(query), calculate };
    assert.deepEqual((await checkLesson(lesson.source, solver)).findings, []);
  });

  for (const step of lesson.steps) {
    const [scenario, options] = splitQuery(step.scenario, ["view", "quantity", "study", "step", "trace", "chart"]);
    const { title, task } = step;

    test(`${lesson.name}, ${title}: the text agrees with the solver`, async () => {
      await reportOf(scenario);
      checkProse(proseOf(step).filter(({ raw }) => !raw.startsWith("**Source.**")));
      const claims = claimsIn(proseOf(step));
      for (const { path, changes, text } of claims) {
        assert.match(path, QUOTABLE);
        assert.equal(describeScenario(`${scenario}&${changes}`).expenses[0].question, undefined, changes);
        assert.equal(text, formatReading(path, lookUp(await reportOf(scenario, changes), path)), `${path}?${changes}`);
      }
      // The page shows one kind of error at a time, and that of the player's frame.
      const kinds = new Set(claims.flatMap(({ path }) => /^errors\.\w+/.exec(path) ?? []));
      assert.ok(kinds.size <= (options.has("step") ? 0 : 1));
    });

    if (!task) continue;
    const assignment = new Assignment(step, task);

    test(`${lesson.name}, ${title}: neither the start nor any extreme meets the goal`, async () => {
      for (const changes of corners(task.change, EXTREMES[new URLSearchParams(scenario).get("method")])) {
        if (isOverBudget(changes, task.goal)) continue;
        const { query, faults } = assignment.replay(changes);
        for (const { key } of faults) assert.ok(task.change.includes(key), "a refusal names its key");
        if (faults.length > 0) continue;
        const { isMet, strays } = await assignment.judge(query, (query) => reportOf(query));
        assert.deepEqual([isMet, strays], [false, []], changes);
      }
    });
  }
}

test("why-h-half: the fixed step diverges on the finest grid, as its last step says", async () => {
  assert.ok((await solve("method=uzawa&h=1/512&rho=0.12&maxIterations=2")).spectralRadius > 1);
});

test("a lesson that cannot be read names the line and the cause", () => {
  const step = "# T\n\n## S\n\n```scenario\nmethod=patch\n```\n\n";
  const cases = [
    ["text", /line 1 .*begins with a title/],
    ["# T\n\n## S\n\ntext", /line 3 .*no scenario block/],
    [`${step}\`\`\`task\ngoal: fast\nchange: H\nsolution: H=1\n\`\`\``, /line 9 .*“fast” is no goal/],
    [`${step}\`\`\`task\ngoal: rate < 1\n\`\`\``, /line 9 .*“change:”/],
    [`${step}\`\`\`predict\nWhy?\n- [ ] a\n- [ ] b\n\`\`\``, /line 9 .*the right one marked/],
  ];
  for (const [source, message] of cases) assert.throws(() => readLesson(source), message);
});

test("a lesson reads the same however its file was saved", async () => {
  const { decode } = await load("export/read.ts");
  const [{ source }] = course;
  const windows = `\uFEFF\r\n${source.replaceAll("\n", "\r\n")}`;
  const outline = ({ title, steps }) => [title, steps.map(({ line, ...rest }) => rest)];
  for (const bytes of [
    Buffer.from(windows),
    Buffer.from(windows, "utf16le"),
    Buffer.from(windows, "utf16le").swap16(),
  ]) {
    assert.deepEqual(outline(readLesson(decode(bytes))), outline(readLesson(source)));
  }
  assert.deepEqual(outline(readLesson(source.replace(/^(?=.)/gm, "    "))), outline(readLesson(source)));
  assert.throws(() => decode(Buffer.from("# caf\xe9 x", "latin1")), /save it as UTF-8/);
});

test("the floor under the flows through rock is the fine grid's flow", async () => {
  const { scenario, theorem } = course
    .find(({ name }) => name === "flow-through-rock")
    .steps.find((step) => step.theorem);
  assert.equal(theorem.bounds[0].formula, (await solve(splitQuery(scenario)[0])).fineFlow.toFixed(3));
});

const PROSE = new Set(["introduction", "text", "question", "explanation"]);
const raw = (tokens) => tokens.map((token) => token.raw).join("");
const fenced = (name, ...lines) => `\`\`\`${name}\n${lines.join("\n")}\n\`\`\`\n\n`;
const STEP = `## S\n\n${fenced("scenario", "method=patch")}`;
const stepWith = (block) => readLesson(`# T\n\n${STEP}${block}`).steps[0];

test("lessons in the first format keep their content", () => {
  const old = new URL("data/lessons-1/", import.meta.url);
  const content = Object.entries(JSON.parse(readFileSync(new URL("content.json", old), "utf8")));
  assert.equal(content.length, 9);
  const asRecorded = (key, value) => {
    if (key === "trial" || (["why", "hints"].includes(key) && value.length === 0)) return undefined;
    return PROSE.has(key) ? raw(value) : value;
  };
  for (const [file, recorded] of content) {
    const lesson = readLesson(readFileSync(new URL(file, old), "utf8"));
    assert.deepEqual(JSON.parse(JSON.stringify(lesson, asRecorded)), recorded, file);
  }
});

test("a lesson may say what it is about, and end with a summary", () => {
  const about = fenced("about", "goal: See $u$.", "assumes: Little.", "minutes: 5", "next: https://example.org/b.md");
  const lesson = readLesson(`# T\n\n${about}${STEP}${fenced("summary", "- One", "- Two")}`);
  assert.deepEqual(
    [raw(lesson.goal), raw(lesson.assumes), lesson.minutes, lesson.next, raw(lesson.summary)],
    ["See $u$.", "Little.", 5, "https://example.org/b.md", "- One\n- Two"],
  );
  assert.equal(raw([...lesson.introduction, ...lesson.steps[0].text]).trim(), "");
});

test("a prediction has a reason for each option, and a trial", () => {
  const options = ["Which?", "- [x] a", "- [ ] b", "  why: Not b.", "- [ ] c", "  why: Not c."];
  const explanation = "From [1](#iterations) to [2](#iterations?H=1/4&ratio=2).";
  const { prediction } = stepWith(fenced("predict", ...options, explanation));
  assert.deepEqual(
    prediction.options.map(({ why }) => raw(why)),
    ["", "Not b.", "Not c."],
  );
  assert.deepEqual([raw(prediction.explanation), prediction.trial], [explanation, "H=1/4&ratio=2"]);
  const tried = stepWith(fenced("predict", ...options, "try: ratio=8", explanation)).prediction;
  assert.deepEqual([raw(tried.explanation), tried.trial], [explanation, "ratio=8"]);
});

/** The TeX of each formula of a lesson, and whether Temml can set it with the lesson's macros. */
function formulasOf(source) {
  const { introduction, steps } = readLesson(source);
  const formulas = leaves([...introduction, ...steps.flatMap(proseOf)]).filter(({ type }) => type === "maths");
  for (const { text, macros, isDisplay } of formulas)
    temml.renderToString(text, { macros: { ...macros }, displayMode: isDisplay, throwOnError: true });
  return formulas.map(({ text }) => text.trim());
}

test("a macro holds for the rest of the lesson", () => {
  const macros = String.raw`$\newcommand{\n}[1]{\|#1\|}\DeclareMathOperator{\dv}{div}\def\a#1#2{#2#1}$`;
  const later = String.raw`$\n{\dv \a uv}$ $\renewcommand\n{2}\n$`;
  assert.deepEqual(formulasOf(`# T\n\n${macros}\n\n${STEP}${STEP}${later}`), ["", "\\n{\\dv \\a uv}", "\\n"]);
  assert.throws(() => formulasOf(`# T\n\n$\\n u$ ${macros}\n\n${STEP}`), /Unsupported function name/);
});

test("equations are numbered through the whole lesson, and references give their numbers", () => {
  const first = String.raw`$\eqref{c}$ \begin{equation}\label{a} u \end{equation}`;
  const rows = String.raw`\begin{align} \begin{matrix}1\\2\end{matrix} \\ v \nonumber \\ w \label{c} \\ z \tag{*}\label{d} \end{align}`;
  const references = String.raw`See \eqref{a}, $\ref{c}$, $\eqref{d}$ and $\eqref{none}$.`;
  const formulas = formulasOf(`# T\n\n${STEP}${first}\n\n${STEP}${rows}\n\n${references}`);
  assert.deepEqual(formulas.join().match(/(?<=\\t(ag|ext)\{)[^}]*/g), [
    "(3)",
    "1",
    "2",
    "3",
    "*",
    "(1)",
    "3",
    "(*)",
    "(??)",
  ]);
});

test("a task keeps its hints in order, apart from its text", () => {
  const { task } = stepWith(
    fenced("task", "Go.", "hint: A", "goal: rate < 1", "change: H", "hint: B", "solution: H=1"),
  );
  assert.deepEqual([raw(task.text), task.hints.map(raw)], ["Go.", ["A", "B"]]);
});

test("a task may say why its answer works, and a prediction may be withdrawn", () => {
  const { task } = stepWith(
    fenced("task", "Go.", "when-done: As $H$ falls.", "goal: rate < 1", "change: H", "solution: H=1"),
  );
  assert.deepEqual([raw(task.text), raw(task.explanation)], ["Go.", "As $H$ falls."]);
  const { prediction } = stepWith(fenced("predict", "withdrawn: yes", "Which?", "- [x] a", "- [ ] b"));
  assert.deepEqual([raw(prediction.question), prediction.isWithdrawn], ["Which?", true]);
});

const theoremWith = (...lines) => stepWith(fenced("theorem", "title: T", ...lines)).theorem;

test("a theorem keeps its lines apart from its text, and without a title stays code", () => {
  const { title, show, bounds, text } = theoremWith(
    "show: study=cost",
    "floor: C/x | curve 2 | C/N | from 1/4",
    "It holds.",
  );
  assert.deepEqual([title, show, raw(text)], ["T", "study=cost", "It holds."]);
  assert.deepEqual(bounds, [{ isFloor: true, formula: "1/x", isFitted: true, curve: 1, label: "C/N", from: "1/4" }]);
  const untitled = stepWith(fenced("theorem", "It holds."));
  assert.deepEqual(
    [untitled.theorem, untitled.text.find(({ type }) => type === "code").text],
    [undefined, "It holds."],
  );
});

test("a fitted bound touches its curve and says that it is fitted, and any other is drawn as it is written", () => {
  const runs = new Uint8Array(Float64Array.of(3, 1, 3, 2, 16, 4, 32).buffer);
  const drawn = (line) =>
    withBounds({ series: [{ runs }] }, theoremWith(line).bounds, calculate)
      .series.slice(1)
      .map((series) => `${series.label}: ${pointsOf(series).join(" ")}`);
  assert.deepEqual(drawn("bound: C*x^2 | curve 1 | B"), ["B (C = 4, fitted): 1,4 2,16 4,64"]);
  assert.deepEqual(drawn("floor: C*x | curve 1 | F"), ["F (C = 3, fitted): 1,3 2,6 4,12"]);
  assert.deepEqual(drawn("floor: C | curve 1 | F | from 2"), ["F (C = 16, fitted): 2,16 4,16"]);
  assert.deepEqual(drawn("bound: 5*x*exp(0) | curve 1 | B"), ["B: 1,5 2,10 4,20"]);
  for (const rest of ["x | curve 2", "x + | curve 1", "C*(x-1) | curve 1", "1/(x-2) | curve 1"])
    assert.deepEqual(drawn(`bound: ${rest} | B`), [], rest);
});

test("the editor's check knows theorems, explanations and withdrawn predictions", async () => {
  const task = (line) => fenced("task", line, "goal: rate < 1", "change: H", "solution: H=1");
  const slips = [
    [fenced("theorem", "It holds."), /must begin with a line “title:”/],
    [fenced("theorem", "title: T", "bound: C*x"), /Write a bound like/],
    [fenced("theorem", "title: T", "show: the study"), /After “show:”/],
    [fenced("theorem", "title: T").repeat(2), /only one/],
    [task("When done: So."), /exactly “when-done:”/],
    [task("withdrawn: yes"), /has no line “withdrawn:”/],
    [fenced("predict", "withdrawn: true", "- [x] a", "- [ ] b"), /exactly “withdrawn: yes”/],
  ];
  for (const [block, message] of slips) {
    const source = `# T\n\n${STEP}${block}`;
    assert.match(slipsIn(source, source)[0].text, message);
  }
  const findings = [
    [["bound: x | curve 1 | B"], /must name a study/],
    [["show: study=cost", "bound: x+ | curve 1 | B"], /“x\+” cannot be calculated/],
    [["show: H=7"], /^H: /],
    [["It takes [99](#iterations)."], /the solver gives 6/],
  ];
  for (const [lines, message] of findings) {
    const source = `# T\n\n${STEP}${fenced("theorem", "title: T", ...lines)}`;
    const found = await checkLesson(source, { solve: (query) => reportOf(query), calculate });
    assert.match(found.findings[0].text, message);
  }
});

test("what only resembles an optional block or line stays text", () => {
  for (const block of [
    fenced("theorem", "title: Too early"),
    fenced("about", "Me."),
    fenced("about", "minutes: a few"),
    fenced("summary", "Early."),
  ]) {
    assert.equal(raw(readLesson(`# T\n\n${block}${STEP}`).introduction).trim(), block.trim());
  }
  assert.match(raw(stepWith(fenced("about", "goal: late")).text), /goal: late/);
  const { prediction } = stepWith(fenced("predict", "- [x] a", "- [ ] b", "why: because", "try: a finer grid"));
  assert.deepEqual([raw(prediction.explanation), prediction.trial], ["why: because\ntry: a finer grid", undefined]);
  const { task } = stepWith(fenced("task", "Hint: drag.", "goal: rate < 1", "change: H", "solution: H=1"));
  assert.deepEqual([raw(task.text), task.hints], ["Hint: drag.", []]);
});

test("checked numbers are found wherever they stand, and other links are none", () => {
  assert.deepEqual(claimOf("#permeability.0.0?holes=0.6", "1"), {
    path: "permeability.0.0",
    changes: "holes=0.6",
    text: "1",
  });
  for (const href of ["https://example.org/#rate", "#", "#a-heading"]) assert.equal(claimOf(href, "1"), undefined);
  const { text } = stepWith("**[1](#a)** [x](https://example.org)\n\n- [2](#b?c=d)\n\n| [3](#e) |\n|---|\n| [4](#f) |");
  assert.deepEqual(
    claimsIn(text).map((claim) => claim.text),
    ["1", "2", "3", "4"],
  );
});

test("readings are rounded by their kind", () => {
  const cases = {
    "errors.exact.h1": { "32%": 0.3196, "10%": 0.09996, "3.0%": 0.03, "0.42%": 0.00421, "263%": 2.634 },
    unknowns: { 16129: 16129 },
    conditionNumber: { "12.0": 12, 0.995: 0.9949 },
    gammaSquared: { 0.957: 0.9571, 0.9949: 0.99491, "0.99950": 0.9995 },
    spectralRadius: { "1.0040": 1.004, 1.76: 1.7612 },
  };
  for (const [path, readings] of Object.entries(cases)) {
    for (const [text, value] of Object.entries(readings)) assert.equal(formatReading(path, value), text);
  }
});
