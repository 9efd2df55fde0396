// Sets a wave in motion. The solver draws the run on screen again and again, each time at a later phase ωt.

import { computed, type ReadonlySignal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import type { Driver } from "../../engine/driver";
import { quantityOf } from "../../state/in-view";
import type { ShownRun } from "../../state/run";
import { subscribe } from "../../state/signals";
import type { Store } from "../../state/store";
import { say } from "../../words";
import type { Context } from "../common/context";
import type { Content } from "../common/templates";

/** The milliseconds of one period of the wave. */
const PERIOD = 1600;
/** If a picture is later than this many milliseconds, the wave waits for it and does not jump. */
const LONGEST_STEP = 100;

function showsWave({ description, inView }: Store): boolean {
  return quantityOf(description.value, inView.quantity.value).oscillates;
}

export function motionButton(store: Store): Content {
  if (!showsWave(store)) return nothing;
  const isOn = store.viewpoint.value.motion === "on";
  return html`<button type="button" class="motion" @click=${() => store.look({ motion: isOn ? undefined : "on" })}
    >${say(isOn ? "motion.stop" : "motion.start")}</button>`;
}

export class Motion {
  readonly #store: Store;
  readonly #driver: Driver;
  readonly #paint: (shown: ShownRun) => void;
  readonly #isOn: ReadonlySignal<boolean>;
  readonly #lifetime: AbortSignal;
  #isRunning = false;

  constructor({ store, lifetime }: Context, driver: Driver, paint: (shown: ShownRun) => void) {
    this.#store = store;
    this.#driver = driver;
    this.#paint = paint;
    this.#lifetime = lifetime;
    this.#isOn = computed(
      () => store.viewpoint.value.motion === "on" && showsWave(store) && store.screen.isVisible.value,
    );
    subscribe(this.#isOn, (isOn) => isOn && void this.#run(), lifetime);
  }

  async #run(): Promise<void> {
    if (this.#isRunning) return;
    this.#isRunning = true;
    let before = performance.now();
    while (this.#isOn.value && !this.#lifetime.aborted) {
      await new Promise(requestAnimationFrame);
      const now = performance.now();
      this.#driver.phase += (2 * Math.PI * Math.min(now - before, LONGEST_STEP)) / PERIOD;
      before = now;
      // The pictures of a drag or of a long run come at the present phase by themselves.
      if (!this.#driver.isSolving) await this.#redraw();
    }
    this.#isRunning = false;
    // A still picture is always that of the time 0, so that a link or an export shows the same.
    this.#driver.phase = 0;
    await this.#redraw();
  }

  async #redraw(): Promise<void> {
    const [redrawn, shown] = [await this.#driver.redraw(), this.#store.run.shown.value];
    if (redrawn && shown?.request === redrawn.request) this.#paint({ ...shown, field: redrawn.field });
  }
}
