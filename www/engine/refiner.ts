// Lets the solver choose patches: once where the error indicator is largest, or step by step until the error is small enough.

import type { Gesture } from "../state/history";
import { subscribe } from "../state/signals";
import type { Store } from "../state/store";
import { say, sentence } from "../words";
import type { Driver } from "./driver";

/** How long a step stays on screen, in milliseconds. */
const PAUSE = 600;

/** The next step of a refinement. Any other change of the scenario ends the refinement. */
interface NextStep {
  /** The relative error to reach. */
  target: number;
  /** The scenario from which the step is taken. */
  query: string;
  /** Undo takes back all steps together. */
  gesture: Gesture;
  isScheduled?: boolean;
}

export class Refiner {
  readonly #store: Store;
  readonly #driver: Driver;
  #next: NextStep | undefined;

  constructor(store: Store, driver: Driver, lifetime: AbortSignal) {
    this.#store = store;
    this.#driver = driver;
    subscribe(store.run.endedQuery, () => this.#schedule(PAUSE), lifetime);
    lifetime.addEventListener("abort", () => this.#stop());
  }

  /** Sets `key` to the patches that the indicator proposes. */
  async place(key: string): Promise<void> {
    const [store, { query }] = [this.#store, this.#store.description.value];
    try {
      const patches = await this.#driver.ask("propose", {});
      if (query !== store.description.value.query || !store.editOrComplain([[key, patches]])) return;
      if (query === store.description.value.query) store.messages.warn(say("patch.placed"));
    } catch (error) {
      this.#fail(error as Error);
    }
  }

  refine(target: number): void {
    this.#next = { target, query: this.#store.description.value.query, gesture: Symbol() };
    this.#schedule(0);
  }

  #stop(): void {
    this.#next = undefined;
    this.#store.messages.dismiss();
  }

  /** A step can be taken once the run before it has ended. */
  #schedule(pause: number): void {
    const next = this.#next;
    if (!next || next.isScheduled || next.query !== this.#store.run.endedQuery.value) return;
    next.isScheduled = true;
    setTimeout(() => this.#take(next).catch((error) => this.#fail(error)), pause);
  }

  async #take(next: NextStep): Promise<void> {
    const [store, { target, gesture }] = [this.#store, next];
    const isWanted = (): boolean => this.#next === next && store.description.value.query === next.query;
    const step = isWanted() && (await this.#driver.ask("refine", { target }));
    if (!step || !isWanted()) return;
    this.#next = undefined;
    if (step.edits.length > 0 && !store.editOrComplain(step.edits, gesture)) return;
    const { query } = store.description.value;
    if (query !== next.query) this.#next = { target, query, gesture };
    store.messages.inform(step.state, this.#next && { label: say("refine.stop"), act: () => this.#stop() });
  }

  #fail({ message }: Error): void {
    this.#next = undefined;
    if (message) this.#store.messages.complain(sentence(message));
  }
}
