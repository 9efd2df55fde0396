// The panels of a laboratory, and where they stand. layout/layout.css does the rest.

import type { Description, Suggestion } from "../../generated/types";
import { Answer } from "../../glossary/tooltip";
import { LAST_FRAME, PANELS, type Panel, type Viewpoint } from "../../state/options";
import { say } from "../../words";
import { Convergence } from "../charts/convergence";
import { Traces } from "../charts/traces";
import { element, Segments } from "../common/dom";
import { Controls } from "../controls/controls";
import { type FieldHost, FieldPanel } from "../field/field";
import { Player } from "../player/player";
import { Numbers } from "../result/numbers";
import { Result } from "../result/result";
import { Story } from "../story/story";
import { Studies } from "../studies/studies";

export interface PanelHost extends Omit<FieldHost, "point"> {
  isLocked(key: string): boolean;
  follow(suggestion: Suggestion): void;
  errorKindChanged(): void;
}

export class Panels {
  readonly root: HTMLElement;
  readonly story: Story;
  readonly field: FieldPanel;
  readonly traces: Traces;
  readonly convergence: Convergence;
  readonly studies: Studies;
  readonly player: Player;
  readonly result: Result;
  readonly numbers: Numbers;
  readonly controls: Controls;
  readonly answer: Answer;
  readonly #iteration = element("div", { class: "iteration" });
  /** Chooses a chart where there is room for one alone. */
  readonly #switch = new Segments(say("chart.choice"), () => this.#turnTo(this.#switch.value));

  /** `frame` is the whole laboratory. */
  constructor(frame: HTMLElement, host: PanelHost) {
    const { edit, refresh, glossary, signal } = host;
    this.story = new Story(glossary);
    this.field = new FieldPanel({ ...host, point: (place, reach) => this.traces.markNear(place, reach) });
    this.traces = new Traces((place) => this.field.mark(place), refresh, glossary, signal);
    this.convergence = new Convergence(glossary, signal);
    const iteration = this.#iteration;
    this.#switch.root.classList.add("chart-switch");
    iteration.append(this.#switch.root, this.traces.root, this.convergence.root);
    this.#turnTo("convergence");
    this.studies = new Studies(iteration, edit, glossary, signal);
    this.player = new Player(refresh, glossary, signal);
    this.result = new Result(host, glossary);
    this.numbers = new Numbers(host.errorKindChanged, glossary);
    this.controls = new Controls(edit, glossary);
    this.answer = new Answer(frame, (things) => {
      this.field.landmarks.light(things);
      for (const { root } of [this.traces, this.convergence])
        root.classList.toggle("lit", things.includes(root.dataset.thing ?? ""));
      for (const chart of ["trace", "convergence"]) if (things.includes(chart)) this.#turnTo(chart);
    });

    const box = (name: string, ...children: HTMLElement[]): HTMLElement => element("div", { class: name }, ...children);
    const method = box("method", box("caption", this.story.methodHeading, this.studies.menu), this.story.idea);
    const views = box(
      "views",
      box("left", this.story.problem, this.field.root),
      box("middle", method, iteration, this.studies.root),
    );
    const side = box("side", this.result.root, box("knobs", this.controls.root, this.controls.more, this.numbers.root));
    this.root = box("work", box("main", views, this.player.root), side);
  }

  /** `ready` is called once the solver can be asked, so that it works while the rest is brought up to date. */
  describe(description: Description, isLocked: (key: string) => boolean, ready: () => void): void {
    this.field.describe(description, isLocked);
    this.traces.describe(description);
    ready();
    this.story.describe(description);
    this.controls.show(description.controls, isLocked);
    this.studies.follow(description, this.numbers.errorKind);
    this.#switch.offer([
      ["convergence", say("convergence.name")],
      ["trace", description.traces_label],
    ]);
    this.#switch.select(this.#iteration.dataset.chart ?? "");
  }

  #turnTo(chart: string): void {
    this.#iteration.dataset.chart = chart;
    this.#switch.select(chart);
  }

  /** Shows these panels alone. The header's are given. */
  choose(shown: Panel[], header: Record<"tabs" | "tools", HTMLElement>): void {
    const nodes: Record<Panel, HTMLElement[]> = {
      tabs: [header.tabs],
      tools: [header.tools],
      studies: [this.studies.menu],
      story: [this.story.problem, this.story.methodHeading, this.story.idea],
      field: [this.field.root],
      traces: [this.traces.root],
      convergence: [this.convergence.root],
      controls: [this.controls.root, this.controls.more],
      results: [this.result.root, this.numbers.root],
      player: [this.player.root],
    };
    for (const panel of PANELS) for (const node of nodes[panel]) node.hidden = !shown.includes(panel);
    // Without the story, the equations are all that says what a step does.
    this.player.unfold(!shown.includes("story"));
  }

  /** Turns to a viewpoint, and returns what was wrong with it. */
  look({ view, quantity, trace, chart, study, step }: Viewpoint): string[] {
    const faults = [this.traces.look(trace), this.field.tools.look(view, quantity), this.studies.look(study)];
    if (step !== undefined) this.player.seek(step);
    if (view !== undefined) this.field.brush.putDown();
    // An early step is shown for its jumps.
    if (trace !== undefined || step !== undefined)
      this.#turnTo(trace || (step ?? LAST_FRAME) < LAST_FRAME ? "trace" : "convergence");
    if (chart !== undefined) this.convergence.look(chart);
    if (chart) this.#turnTo("convergence");
    return faults.filter((fault) => fault !== undefined);
  }

  /** The options that restore what is in view. */
  viewpoint(): Record<string, string> {
    const { view, quantity } = this.field.tools;
    const all = {
      view,
      quantity: quantity.id,
      trace: this.traces.isUsual ? "" : this.traces.chosen,
      chart: this.convergence.chosen,
      study: this.studies.chosen,
      step: this.player.frame === LAST_FRAME ? "" : String(this.player.frame),
    };
    return Object.fromEntries(Object.entries(all).filter(([, value]) => value));
  }
}
