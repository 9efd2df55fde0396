// Marking a class without a page: which files count, and what edited sheets and corrected lessons lead to.

import assert from "node:assert/strict";
import { test } from "node:test";
import { zipSync } from "fflate";
import { readCourse } from "../scripts/course.mjs";
import { picker } from "./classroom.mjs";
import { load } from "./source.mjs";
import { ASSESSED, openLesson, sheetText, solve, student, students } from "./students.mjs";

const { sheetDataOf } = await load("homework/sheet-data.ts");
const { enrol } = await load("lessons/marks/enrol.ts");
const { Journal } = await load("lessons/marks/journal.ts");
const { inMemory } = await load("lessons/marks/progress.ts");
const { Classroom } = await load("marking/classroom.ts");
const { latestSheets, mistakesIn, rowsOf } = await load("marking/gradebook.ts");

const COURSE = readCourse();
const CLASS = await students(40);
const file = (name, content) => new File([content], name);
const fileOf = ({ file: name, data }) => file(name, sheetText(data));
const LESSON = file("week-6.md", ASSESSED);

const newClassroom = (solver = solve) =>
  new Classroom({ solve: solver, stop: () => undefined, builtInLesson: (name) => COURSE[name] });

function resultsOf(classroom) {
  const { marked, setAside, waiting } = classroom.outcome.value;
  const [sheets, duplicates] = latestSheets(marked);
  const reasons = Object.fromEntries([...setAside, ...duplicates].map(({ file, reason }) => [file, reason]));
  return { sheets, rows: rowsOf(sheets, () => undefined), reasons, waiting };
}

async function mark(...files) {
  const classroom = newClassroom();
  await classroom.add(files);
  return resultsOf(classroom);
}

const sum = (points) => points.reduce((total, one) => total + one, 0);
const edited = ({ data }, edit) => {
  const copy = structuredClone(data);
  edit(copy);
  return sheetText(copy);
};

test("each student gets the points that are due, as on their own screen, and no edit of a verdict gains any", async () => {
  const { rows, reasons } = await mark(...CLASS.map(fileOf), LESSON);
  assert.deepEqual([rows.length, reasons], [40, {}]);
  for (const { file, due, shown, text, data } of CLASS) {
    const { points, remarks } = rows.find(({ sheet }) => sheet.file === file);
    assert.deepEqual([points, shown], [[...due, text ? undefined : 0], sum(due)], file);
    assert.equal(
      remarks.some((remark) => remark.includes("claims")),
      data.earned === 99,
      file,
    );
  }
  for (const question of [0, 1, 2, 3]) assert.equal(new Set(CLASS.map(({ due }) => due[question])).size, 2);
});

test("students with different numbers who make the same mistake are counted together", async () => {
  const { sheets } = await mark(...CLASS.map(fileOf), LESSON);
  const doubled = CLASS.filter(({ due, data }) => due[2] === 0 && data.answers[2].marks.tries);
  const { answers } = mistakesIn(sheets, 2).find(({ mistake }) => mistake === "about 2 times the right value.");
  assert.equal(answers.length, doubled.length);
  assert.ok(new Set(answers.map(({ detail }) => detail)).size > 3);
});

test("each file that cannot count is named with its reason, and the rest are marked", async () => {
  const [first, second] = CLASS;
  const whole = sheetText(second.data);
  const other = openLesson(
    ASSESSED.replace("Week 6", "Week 7").replaceAll("eta=0", "eta=1").replace("2x2", "4x4"),
    "a",
  );
  const namesake = openLesson(ASSESSED.replaceAll("eta=0", "eta=1").replace("2x2", "4x4"), "a");
  const sheetOf = (journal) => sheetText(sheetDataOf(journal, { name: "Bo", id: "" }, 1));
  const bad = {
    "copy.html": [sheetText(first.data), /duplicate of “sheet-0.html”/],
    "earlier.html": [edited(first, (data) => data.saved--), /later.*“sheet-0.html”/],
    "edited.html": [edited(first, (data) => data.earned++), /One of the two has been edited/],
    "other.html": [sheetOf(other), /another lesson, “Week 7”/],
    "namesake.html": [sheetOf(namesake), /none of its questions/],
    "released.html": [
      '<!doctype html>\n<html><body><main class="prose answers" data-theme="light">',
      /earlier version/,
    ],
    "cut.html": [whole.slice(0, 200), /damaged/],
    "garbled.html": [whole.replace('"answers":[', '"answers":[['), /damaged/],
    "later.html": [whole.replace('"version":1', '"version":2'), /later version/],
    "empty.html": ["", /neither a sheet/],
    "essay.pdf": [new Uint8Array([37, 80, 68, 70, 255, 0]), /neither a sheet/],
    "notes.md": ["# Notes\n", /needs a step/],
    "broken.zip": ["PK", /archive is damaged/],
  };
  const files = Object.entries(bad).map(([name, [content]]) => file(name, content));
  const { sheets, reasons } = await mark(fileOf(first), LESSON, ...files, file("no-ending.html", whole.slice(0, -25)));
  assert.deepEqual(Object.keys(reasons).sort(), Object.keys(bad).sort());
  for (const [name, [, reason]] of Object.entries(bad)) assert.match(reasons[name], reason, name);
  assert.deepEqual(sheets.map(({ file }) => file).sort(), ["no-ending.html", "sheet-0.html"]);
});

test("a name survives any encoding in which its sheet is saved again", async () => {
  const text = `\ufeff${sheetText(CLASS[1].data).replaceAll("\n", "\r\n")}`;
  for (const bytes of [
    Buffer.from(text),
    Buffer.from(text, "latin1"),
    Buffer.from(text, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
  ])
    assert.equal((await mark(LESSON, file("a.html", bytes))).sheets[0].data.student.name, "<b>李明</b>");
});

test("a friend's sheet under another name is pointed out, and two students may share a name", async () => {
  const [first, second] = CLASS;
  const named = (name) => (data) => Object.assign(data.student, { name, id: "" });
  const copied = await mark(LESSON, fileOf(first), file("friend.html", edited(first, named("Friend"))));
  assert.match(copied.rows[1].remarks.join(), /same millisecond as the sheet of =1\+1.*same variant as =1\+1/);
  const { rows } = await mark(
    LESSON,
    file("a.html", edited(first, named("Li Wei"))),
    file("b.html", edited(second, named("li  wei"))),
  );
  assert.deepEqual(
    rows.map(({ remarks }) => /same name/.test(remarks.join())),
    [true, true],
  );
});

test("a lecturer corrects a right value, a weight and a question's wording, and marks the same sheets again", async () => {
  const classroom = newClassroom();
  await classroom.add([...CLASS.map(fileOf), LESSON]);
  const corrected = ASSESSED.replace("answer: 1/{{n}}", "answer: {{n}}")
    .replace("points: 3", "points: 5")
    .replace("How many unknowns", "How many free nodes");
  await classroom.add([file("week-6.md", corrected.replace("Week 6", "Sheet 6"))]);
  const { rows } = resultsOf(classroom);
  for (const { file, due, data } of CLASS) {
    const { points, remarks } = rows.find(({ sheet }) => sheet.file === file);
    const isNowRight = /^\d$/.test(data.answers[3].marks.tries?.[0]);
    assert.deepEqual(points.slice(0, 4), [due[0], due[1] ? 5 : 0, due[2], isNowRight ? 1 : 0], file);
    assert.match(remarks.join(), /earlier wording of: 2a/);
  }
});

test("settings that would run for hours, or that were not kept, are left to a person", async () => {
  const lesson = file("week-6.md", ASSESSED.replace("change: H", "change: H, degree, solver"));
  const withWork = (work) =>
    edited(CLASS[0], ({ answers }) => Object.assign(answers[1], { marks: { standing: "done", work } }));
  for (const [work, detail] of [
    ["H=1/256&degree=2&solver=cg", /too long to solve/],
    [undefined, /too long to be kept/],
  ]) {
    const { points, detail: said } = (await mark(lesson, file("a.html", withWork(work)))).sheets[0].answers[1];
    assert.equal(points, undefined);
    assert.match(said, detail);
  }
});

test("no damage to a sheet stops the marking, or earns more than the questions are worth", async () => {
  const [whole, pieces] = [
    sheetText((await student(5)).data),
    ["null", "[]", "{}", '"x"', "-1", "1e400", '"\\ud800"', "true"],
  ];
  const damaged = Array.from({ length: 300 }, (_, seed) => {
    const pick = picker(seed);
    const { 0: value, index } = pick([...whole.matchAll(/(?<=[:[])(?:"[^"]*"|[\d.]+|\{[^{}]*\}|\[[^[\]]*\])/g)]);
    return file(`${seed}.html`, whole.slice(0, index) + pick(pieces) + whole.slice(index + value.length));
  });
  const classroom = newClassroom();
  await classroom.add([LESSON, ...damaged]);
  const { marked, setAside } = classroom.outcome.value;
  assert.equal(marked.length + setAside.length, 300);
  for (const { reason } of setAside) assert.match(reason, /damaged|none of its|another lesson|later version/);
  for (const { total, possible } of rowsOf(marked, () => undefined)) assert.ok(total >= 0 && total <= possible);
});

test("sheets may come in an archive, before their lesson, and twice", async () => {
  const entries = CLASS.slice(0, 3).map(({ name, data }, i) => [
    `class/${i} ${name}/answers.html`,
    Buffer.from(sheetText(data)),
  ]);
  const archive = file(
    "all.zip",
    zipSync({ ...Object.fromEntries(entries), "__MACOSX/._a": new Uint8Array(1), "class/": new Uint8Array() }),
  );
  const classroom = newClassroom();
  await classroom.add([archive]);
  assert.equal(resultsOf(classroom).waiting, 3);
  await classroom.add([LESSON, archive, fileOf(CLASS[3])]);
  const { rows, reasons, waiting } = resultsOf(classroom);
  assert.deepEqual([rows.length, reasons, waiting], [4, {}, 0]);
});

test("Cancel keeps what is marked, and the rest can follow", async () => {
  let solves = 0;
  const classroom = newClassroom((scenario, reference) => {
    if (++solves !== 5) return solve(scenario, reference);
    classroom.cancel();
    return Promise.reject(new Error());
  });
  await classroom.add([LESSON, ...CLASS.map(fileOf)]);
  const { rows, waiting, reasons } = resultsOf(classroom);
  assert.ok(rows.length > 0 && waiting > 0);
  assert.deepEqual([rows.length + waiting, reasons], [40, {}]);
  await classroom.resume();
  assert.equal(sum(resultsOf(classroom).rows.map(({ total }) => total)), sum(CLASS.flatMap(({ due }) => due)));
});

test("a sheet of a built-in lesson is marked, without the predictions that are withdrawn", async () => {
  const store = inMemory();
  const journal = new Journal(
    enrol(COURSE["coarse-space"], { address: "coarse-space", isBuiltIn: true }, store),
    store,
    () => undefined,
  );
  const { step, options } = journal.questions.find(({ kind }) => kind === "prediction");
  journal.answer(
    step,
    options.findIndex(({ isRight }) => isRight),
  );
  const sheet = file("a.html", sheetText(sheetDataOf(journal, { name: "Ada", id: "" }, 1)));
  const [{ total, possible }] = (await mark(file("lesson.md", COURSE["coarse-space"]), sheet)).rows;
  assert.deepEqual({ earned: total, possible }, journal.score);
  assert.equal(total, 1);
  assert.equal((await mark(sheet)).rows[0].total, 1, "a built-in lesson needs no file");
});
