// The names on the figure, and the outlines that light up when a term is asked.

import type { Landmark, Picture } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { type Stage, themeOf } from "../canvas/stage";
import { element, setContent, svgElement } from "../common/dom";
import { type PlacedNames, placeNames } from "./name-placement";

export class Landmarks {
  readonly #outlines = svgElement("svg", { "aria-hidden": "true" });
  readonly #names = element("div");
  readonly root = element("div", { class: "landmarks" }, this.#outlines, this.#names);
  readonly #stage: Stage;
  readonly #glossary: Glossary;
  #shown: { marks: Landmark[]; picture: Picture } | undefined;
  #lit: readonly string[] = [];

  constructor(stage: Stage, glossary: Glossary) {
    this.#stage = stage;
    this.#glossary = glossary;
  }

  /** Only a picture of a single field has room for names. */
  show(marks: Landmark[], picture: Picture | undefined): void {
    this.#shown = picture?.panes.length === 1 ? { marks, picture } : undefined;
    this.root.hidden = !this.#shown;
    this.#draw();
  }

  light(terms: readonly string[]): void {
    this.#lit = terms;
    this.#draw();
  }

  #draw(): void {
    if (!this.#shown) return;
    const { marks, picture } = this.#shown;
    const { window, canvas } = picture;
    const scale = Number.parseFloat(this.#stage.canvas.style.width) / canvas.width;
    const { pane, project, names } = placeNames(marks, picture, scale, themeOf(this.#stage.canvas).font);
    this.#drawNames(names);

    const outlined = window ? marks.filter(({ drawn, term }) => drawn || this.#lit.includes(term)) : [];
    const paths = outlined.map(({ lines, area, term }) =>
      svgElement("path", {
        d: lines.map((line) => `M${line.map((point) => project(point).map((x) => x.toFixed(1))).join("L")}`).join(""),
        class: [area ? "area" : "", this.#lit.includes(term) ? "lit" : ""].join(" "),
        "data-landmark": term,
      }),
    );
    this.#outlines.style.clipPath = `xywh(${pane.x0 - 3}px ${pane.y0 - 3}px ${pane.x1 - pane.x0 + 6}px ${pane.y1 - pane.y0 + 6}px)`;
    setContent(this.#outlines, paths);
  }

  #drawNames(placed: PlacedNames["names"]): void {
    // Names that stay are kept, with the focus and the answer that they may have.
    const wanted = placed.map(({ name, term }) => this.#glossary.name(term, name));
    const stays = (node: HTMLElement, i: number): boolean => {
      const kept = this.#names.children[i] as HTMLElement | undefined;
      return kept?.textContent === node.textContent && kept?.dataset.term === node.dataset.term;
    };
    if (wanted.length !== this.#names.children.length || !wanted.every(stays)) this.#names.replaceChildren(...wanted);
    for (const [i, { box, term }] of placed.entries()) {
      const node = this.#names.children[i] as HTMLElement;
      node.style.translate = `${Math.round(box.x0)}px ${Math.round(box.y0)}px`;
      node.classList.toggle("lit", this.#lit.includes(term));
    }
  }
}
