// The steps that Undo and Redo take.

import { computed, signal } from "@preact/signals-core";
import type { Adaptations } from "./adaptations";
import type { KeptProblem } from "./carrying";
import type { Viewpoint } from "./viewpoint";

const MAX_STEPS = 200;
/** A limit on the characters in all steps together, since each scenario may hold a mesh or a table. */
const MAX_CHARACTERS = 20e6;

/** Stands for one drag, one stroke or one held key. All edits that carry the same gesture are undone together. */
export type Gesture = symbol;

/** A state to go back to. */
export interface Checkpoint {
  query: string;
  adaptations: Adaptations;
  kept?: KeptProblem | undefined;
  /** Absent if the step left the viewpoint alone, so that Undo leaves it alone too. */
  viewpoint?: Viewpoint | undefined;
}

export class History {
  readonly #past = signal<Checkpoint[]>([]);
  readonly #future = signal<Checkpoint[]>([]);
  /** The gesture that made the latest step. */
  #gesture: Gesture | undefined;
  readonly canUndo = computed(() => this.#past.value.length > 0);
  readonly canRedo = computed(() => this.#future.value.length > 0);

  clear(): void {
    this.#past.value = this.#future.value = [];
    this.#gesture = undefined;
  }

  /** Records the step from `before` to the scenario with the query `after`. */
  record(before: Checkpoint, after: string, gesture: Gesture | undefined): void {
    const goesOn = gesture !== undefined && gesture === this.#gesture;
    this.#gesture = gesture;
    this.#future.value = [];
    // A drag that has come back to its start leaves nothing to undo.
    if (goesOn) this.dropStepFrom(after);
    else
      this.#past.value = [...this.#past.value, before].slice(
        -Math.min(MAX_STEPS, Math.ceil(MAX_CHARACTERS / after.length)),
      );
  }

  /** Forgets the latest step if it started from this query, and returns where it started. */
  dropStepFrom(query: string): Checkpoint | undefined {
    const last = this.#past.value.at(-1);
    if (last?.query !== query) return undefined;
    this.#past.value = this.#past.value.slice(0, -1);
    this.#gesture = undefined;
    return last;
  }

  /** Takes one step from the `present` state, and returns the state to go to. */
  travel(direction: "undo" | "redo", present: Checkpoint): Checkpoint | undefined {
    const [from, to] = direction === "undo" ? [this.#past, this.#future] : [this.#future, this.#past];
    const target = from.value.at(-1);
    if (!target) return undefined;
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, { ...present, viewpoint: target.viewpoint && present.viewpoint }];
    this.#gesture = undefined;
    return target;
  }
}
