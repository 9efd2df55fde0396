// Reads off the field's value under the pointer.

import { signal } from "@preact/signals-core";
import type { Driver } from "../../engine/driver";
import type { Layout, PartChoice } from "../../generated/types";
import { contains, type Point, rounded } from "../../plane";
import { quantityOf } from "../../state/in-view";
import type { Store } from "../../state/store";
import { say } from "../../words";
import type { Stage } from "../canvas/stage";
import { decimal } from "../common/format";

interface Pointed {
  part: PartChoice;
  place: Point;
}

export class Readout {
  /** Empty while the pointer is not over the field. */
  readonly text = signal("");
  readonly #store: Store;
  readonly #stage: Stage;
  readonly #driver: Driver;
  #pointed: Pointed | undefined;
  #isProbing = false;

  constructor(store: Store, stage: Stage, driver: Driver) {
    this.#store = store;
    this.#stage = stage;
    this.#driver = driver;
  }

  /** Without an event the pointer has left. `layout` is that of the slice's chart, if a slice is on screen. */
  point(event: PointerEvent | undefined, layout: Layout | undefined): void {
    this.#pointed = event && this.#under(event, layout);
    void this.refresh();
  }

  /** Asks the solver, one question at a time. */
  async refresh(): Promise<void> {
    if (this.#isProbing) return;
    const pointed = this.#pointed;
    this.#isProbing = true;
    this.text.value = pointed ? await this.#probe(pointed) : "";
    this.#isProbing = false;
    if (pointed !== this.#pointed) await this.refresh();
  }

  /** The part of the quantity that the pointer is over on a map or a slice, and the place in the plane. */
  #under(event: PointerEvent, layout: Layout | undefined): Pointed | undefined {
    const [shown, picture] = [this.#store.run.shown.value, this.#store.run.picture.value];
    if (!shown?.request.view) return undefined;
    const { window, projection, quantity } = shown.request.view;
    let places = picture?.window ? picture.panes.map((pane) => this.#stage.locate(event, pane, window)) : [];
    if (projection.kind === "slice" && layout) {
      const [along] = this.#stage.locate(event, layout.area, { x0: layout.x.min, x1: layout.x.max, y0: 0, y1: 1 });
      places = [projection.vertical ? [projection.at, along] : [along, projection.at]];
    }
    const index = places.findIndex((place) => contains(window, place));
    const [part, place] = [quantityOf(shown.description, quantity).parts[index], places[index]];
    return part && place && { part, place };
  }

  async #probe({ part, place }: Pointed): Promise<string> {
    const shown = this.#store.run.shown.value;
    if (!shown?.request.view) return "";
    // The value is that at the coordinates as they are written.
    const { x0, x1 } = shown.request.view.window;
    const [x, y] = place.map((coordinate) => rounded(coordinate, Math.ceil(-Math.log10((x1 - x0) / 300)))) as Point;
    const value = await this.#driver.probe(shown.depiction.frame, part.id, x, y);
    if (value === undefined) return "";
    const { labels } = quantityOf(shown.description, shown.request.view.quantity);
    const [{ symbol, label }, at] = [part, { x: decimal(x, 9), y: decimal(y, 9) }];
    if (labels) return say("field.readout.label", { label, value, ...at });
    return say("field.readout", { symbol, value: decimal(value), ...at });
  }
}
