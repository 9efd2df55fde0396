// Steps through the frames of a run, by hand or on a timer. The frame itself is the viewpoint's `step`.

import { computed, type ReadonlySignal, signal } from "@preact/signals-core";
import type { ShownRun } from "./run";
import { subscribe } from "./signals";
import type { Store } from "./store";
import { LAST_FRAME } from "./viewpoint";

/** Milliseconds for each of the first frames. A long run then gathers pace, unless motion is unwelcome. */
const FRAME_TIME = 900;
const SLOW_FRAMES = 12;

export class Player {
  readonly isPlaying = signal(false);
  readonly frames: ReadonlySignal<number>;
  /** The frame that is wanted, which may not be on screen yet. */
  readonly frame: ReadonlySignal<number>;
  readonly #store: Store;
  #timer: number | undefined;

  constructor(store: Store, lifetime: AbortSignal) {
    this.#store = store;
    this.frames = computed(() => store.run.shown.value?.status.frames ?? 1);
    this.frame = computed(() => Math.min(store.inView.frame.value, this.frames.value - 1));
    subscribe(store.run.shown, (shown) => shown && this.#scheduleNext(shown), lifetime);
    subscribe(store.query, () => this.pause(), lifetime);
    subscribe(store.screen.isVisible, (isVisible) => isVisible || this.pause(), lifetime);
    lifetime.addEventListener("abort", () => this.pause());
  }

  seek(frame: number): void {
    this.pause();
    this.#goTo(frame);
  }

  play(): void {
    this.pause();
    this.isPlaying.value = true;
    this.#goTo(this.frame.value === this.frames.value - 1 ? 0 : this.frame.value + 1);
    // A run of a single frame brings no new picture that could end the playing.
    if (this.#store.run.endedQuery.value && this.frames.value === 1) this.pause();
  }

  pause(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.isPlaying.value = false;
  }

  #goTo(frame: number): void {
    this.#timer = undefined;
    this.#store.look({ step: frame < LAST_FRAME ? Math.max(frame, 0) : undefined });
  }

  /** The next frame waits for this one to be on screen, so that slow pictures are not skipped. */
  #scheduleNext({ status: { frame, frames } }: ShownRun): void {
    if (!this.isPlaying.value || frame !== this.frame.value) return;
    const isSlow = frame < SLOW_FRAMES || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const delay = isSlow ? FRAME_TIME : Math.max(FRAME_TIME * (SLOW_FRAMES / frame) ** 2, 16);
    if (frame === frames - 1) this.pause();
    else this.#timer ??= setTimeout(() => this.#goTo(frame + 1), delay);
  }
}
