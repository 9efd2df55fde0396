// Random lessons, and the rules of their points in a few lines, for the tests of random student behaviour.

export const fenced = (name, body) => `\`\`\`${name}\n${body}\n\`\`\``;

/** A grid of H = 1/n has (2n − 1)² unknowns. */
export const START = "method=patch&H=1/2&eta=0&patch=none";

/** The same numbers for the same seed. `pick(list)` draws one of a list, and `pick(n)` a whole number below n. */
export function picker(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (among) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const place = Math.floor((state / 2 ** 32) * (among.length ?? among));
    return Array.isArray(among) ? among[place] : place;
  };
}

/** A step is named by a letter and a number n: text (x), a prediction (p), or a task (t) that H = 1/n meets. */
export function stepText(name) {
  const n = Number(name.slice(1));
  const bodies = {
    x: "Look.",
    p: fenced("predict", `Question ${n}?\n- [ ] Wrong\n- [x] Right`),
    t: fenced("task", `Find it.\nhint: Think.\ngoal: unknowns = ${(2 * n - 1) ** 2}\nchange: H\nsolution: H=1/${n}`),
  };
  return `## Step ${name}\n\n${fenced("scenario", START)}\n\n${bodies[name[0]]}\n\n`;
}

export function lessonText(steps, title = "Week 3") {
  return `# ${title}\n\n${steps.map(stepText).join("")}`;
}

/** The steps after a lecturer has added, removed or moved one. */
export function edited(steps, pick) {
  const name = pick(["x1", "x2", "p1", "p2", "p3", "t3", "t4", "t5"]);
  const others = steps.filter((step) => step !== name);
  if (steps.includes(name) && others.length > 2 && pick(2)) return others;
  return others.toSpliced(pick(others.length + 1), 0, name);
}

/** What a student has earned. */
export class Rules {
  /** By a step's name: "won" or "lost", once its point is decided. */
  points = {};
  /** By a task's name: "done", or "shown" until its step is restarted. */
  tasks = {};
  hasReachedEnd = false;

  answer(name, isRight) {
    this.points[name] ??= isRight ? "won" : "lost";
  }

  meetGoal(name) {
    if (this.tasks[name]) return;
    this.tasks[name] = "done";
    this.points[name] ??= "won";
  }

  reveal(name) {
    this.tasks[name] ??= "shown";
    this.points[name] ??= "lost";
  }

  restart(name) {
    if (this.tasks[name] === "shown") delete this.tasks[name];
  }

  startAfresh(steps) {
    for (const name of steps) for (const record of [this.points, this.tasks]) delete record[name];
    this.hasReachedEnd = false;
  }

  score(steps) {
    const questions = steps.filter((name) => name[0] !== "x");
    return { earned: questions.filter((name) => this.points[name] === "won").length, possible: questions.length };
  }

  isComplete(steps) {
    const isSettled = (name) => ({ x: true, p: name in this.points, t: name in this.tasks })[name[0]];
    return this.hasReachedEnd && steps.every(isSettled);
  }

  copy() {
    return Object.assign(new Rules(), structuredClone({ ...this }));
  }
}
