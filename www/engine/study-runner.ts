// Runs the study that is in view, and starts it again when its inputs change.
//
// A study has a worker of its own, so that the field stays live beside it and cancelling really stops it.

import { computed } from "@preact/signals-core";
import type { Progress } from "../generated/types";
import type { StudyRun } from "../state/run";
import { subscribe } from "../state/signals";
import type { Store } from "../state/store";
import { say, sentence } from "../words";
import { Client, Stopped } from "./client";

/** Milliseconds of work between two updates. */
const SLICE = 120;
/** Milliseconds that the scenario must rest before a study starts again. */
const REST = 250;

export class StudyRunner {
  readonly #store: Store;
  readonly #client = new Client();
  #timer: number | undefined;
  /** Asks for the next slice of a study that has paused because it is off screen. */
  #resume: (() => void) | undefined;

  constructor(store: Store, lifetime: AbortSignal) {
    this.#store = store;
    const { study, errorKind } = store.inView;
    const inputs = computed(() => study.value && `${study.value.name} ${study.value.inputs} ${errorKind.value}`);
    subscribe(inputs, () => this.#restart(), lifetime);
    subscribe(store.screen.isVisible, (isVisible) => isVisible && this.#resume?.(), lifetime);
    lifetime.addEventListener("abort", () => this.#stop());
  }

  cancel(): void {
    this.#stop();
    this.#update({ phase: "stopped", text: say("study.cancelled") });
  }

  async run(): Promise<void> {
    const { inView, description } = this.#store;
    this.#update({ phase: "running", text: say("study.starting"), count: undefined });
    try {
      await this.#untilVisible();
      const plan = {
        name: inView.study.value?.name ?? "",
        scenario: description.value.query,
        errors: inView.errorKind.value,
      };
      let progress: Progress | undefined = await this.#client.call("planStudy", plan);
      while (progress) {
        const { done, total, findings } = progress;
        this.#update({
          findings,
          isOutdated: false,
          count: { done, total },
          text: say("study.count", { done, total }),
        });
        if (done >= total) break;
        await this.#untilVisible();
        progress = await this.#client.call("continueStudy", { slice: SLICE });
      }
      this.#update({ phase: "done", text: say("study.done") });
    } catch (error) {
      if (error instanceof Stopped) return;
      if (this.#store.run.study.value?.isOutdated) this.#update({ findings: undefined });
      this.#update({ phase: "stopped", text: sentence((error as Error).message) });
    }
    this.#client.stop();
  }

  /** The findings for other inputs fade until the new ones come. The findings of another study go at once. */
  #restart(): void {
    const [name, { study }] = [this.#store.inView.study.value?.name, this.#store.run];
    const findings = study.value?.name === name ? study.value?.findings : undefined;
    this.#stop();
    study.value = name
      ? { name, findings, isOutdated: true, phase: "running", text: say("study.starting") }
      : undefined;
    if (name) this.#timer = setTimeout(() => void this.run(), findings ? REST : 0);
  }

  /** Never resolves if the study is stopped meanwhile. */
  #untilVisible(): Promise<void> {
    return new Promise((resolve) => {
      this.#resume = resolve;
      if (this.#store.screen.isVisible.value) resolve();
    });
  }

  #stop(): void {
    clearTimeout(this.#timer);
    this.#resume = undefined;
    this.#client.stop();
  }

  #update(changes: Partial<StudyRun>): void {
    const { study } = this.#store.run;
    study.value &&= { ...study.value, ...changes };
  }
}
