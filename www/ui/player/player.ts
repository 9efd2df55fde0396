// Plays, steps and scrubs through the half steps, each with its equation.

import type { Status, Terms } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { clamp } from "../../plane";
import { LAST_FRAME } from "../../state/options";
import { say } from "../../words";
import { button, element, icon, isOutdated, setContent, setText } from "../common/dom";
import { equationsOf } from "./equations";

/** Milliseconds for each of the first frames. A long run then gathers pace, unless motion is unwelcome. */
const BEAT = 900;

const ICONS = {
  first: "M3 3h2v10H3zM13 3v10L6 8z",
  back: "M10.5 2.5 12 4 8 8l4 4-1.5 1.5L5 8z",
  play: "M4 2v12l10-6z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  forward: "M5.5 2.5 4 4l4 4-4 4 1.5 1.5L11 8z",
  last: "M11 3h2v10h-2zM3 3v10l7-5z",
};

export class Player {
  readonly root: HTMLElement;
  readonly #changed: () => void;
  readonly #play = button("", () => (this.#isPlaying ? this.pause() : this.play()), { class: "play" });
  readonly #scrubber = element("input", { type: "range", min: "0", "aria-label": say("player.scrubber") });
  readonly #step = element("strong");
  readonly #title = element("span");
  readonly #equation = element("div", {
    class: "equation",
    tabindex: "0",
    role: "group",
    "aria-label": say("player.equations.name"),
  });
  readonly #fold = button(say("player.equations"), () => this.unfold(Boolean(this.#equation.hidden)), {
    class: "fold",
  });
  readonly #glossary: Glossary;
  #stage: [equation: string, terms: Terms] | undefined;
  #frames = 1;
  #isPlaying = false;
  #timer: number | undefined;
  frame = LAST_FRAME;

  constructor(changed: () => void, glossary: Glossary, signal: AbortSignal) {
    this.#glossary = glossary;
    this.#changed = changed;
    const key = (name: "first" | "back" | "forward" | "last", target: () => number): HTMLElement =>
      button(icon(ICONS[name]), () => this.seek(target()), {
        "aria-label": say(`player.${name}`),
        title: say(`player.${name}`),
      });
    this.#scrubber.addEventListener("input", () => this.seek(this.#scrubber.valueAsNumber));
    const keys = element(
      "div",
      { class: "transport" },
      key("first", () => 0),
      key("back", () => this.#index - 1),
      this.#play,
      key("forward", () => Math.min(this.#index + 1, this.#frames - 1)),
      key("last", () => LAST_FRAME),
      this.#scrubber,
    );
    const caption = element("p", { class: "step" }, this.#step, " ", this.#title);
    this.root = element(
      "section",
      { class: "player", "aria-label": say("player.name") },
      keys,
      caption,
      this.#fold,
      this.#equation,
    );
    this.unfold(false);
    this.pause();
    signal.addEventListener("abort", () => this.pause());
  }

  /** A new run is shown at its end. */
  toEnd(): void {
    this.pause();
    this.frame = LAST_FRAME;
  }

  show({ frames, frame, step, stage, equation }: Status, terms: Terms): void {
    this.#frames = frames;
    Object.assign(this.#scrubber, { max: frames - 1, value: this.#index });
    this.#scrubber.setAttribute("aria-valuetext", `${step}: ${stage}`);
    setText(this.#step, `${step}:`);
    this.#glossary.write(this.#title, stage);
    this.#stage = [equation, terms];
    this.#typeset();
    // The next frame waits for this one to be on screen, so that slow pictures are not skipped.
    if (!this.#isPlaying || frame !== this.#index) return;
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (frame === frames - 1) this.pause();
    else
      this.#timer ??= setTimeout(
        () => this.#go(frame + 1),
        frame < 12 || isCalm ? BEAT : Math.max(BEAT * (12 / frame) ** 2, 16),
      );
  }

  /** Shows or hides the equations. */
  unfold(isOpen: boolean): void {
    this.#equation.hidden = !isOpen;
    this.#fold.setAttribute("aria-expanded", String(isOpen));
    this.#typeset();
  }

  #typeset(): void {
    const name = JSON.stringify([this.#stage, this.#glossary.family]);
    if (!this.#stage || this.#equation.hidden || this.#equation.dataset.name === name) return;
    this.#equation.dataset.name = name;
    this.#equation.innerHTML = equationsOf(...this.#stage).join("");
    this.#glossary.markMaths(this.#equation);
    this.#equation.append(element("small", { class: "note" }, say("player.ask")));
  }

  get #index(): number {
    return Math.min(this.frame, this.#frames - 1);
  }

  #go(frame: number): void {
    this.#timer = undefined;
    this.frame = clamp(frame, 0, LAST_FRAME);
    this.#changed();
  }

  seek(frame: number): void {
    this.pause();
    this.#go(frame);
  }

  play(): void {
    this.pause();
    this.#setPlaying(true);
    this.#go(this.#index === this.#frames - 1 ? 0 : this.frame + 1);
  }

  pause(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#setPlaying(false);
  }

  #setPlaying(isPlaying: boolean): void {
    this.#isPlaying = isPlaying;
    if (!isOutdated(this.#play, isPlaying)) return;
    setContent(this.#play, [icon(isPlaying ? ICONS.pause : ICONS.play)]);
    this.#play.title = say(isPlaying ? "player.pause" : "player.play");
    this.#play.setAttribute("aria-label", this.#play.title);
  }
}
