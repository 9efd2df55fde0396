// <patch-lab scenario="…">: the laboratory in a shadow root.

import styles from "asset:styles";
import { loadWasm } from "./engine/wasm";
import { Lab } from "./lab";
import { element } from "./ui/dom";

const ATTRIBUTES = ["scenario"];

export function defineElement(): void {
  if (customElements.get("patch-lab")) return;

  // Declared here because Node has no HTMLElement to extend.
  class PatchLab extends HTMLElement {
    static observedAttributes = ATTRIBUTES;
    readonly #root = this.attachShadow({ mode: "open" });
    #lab: Lab | undefined;
    /** The user's latest scenario, which outlives a move to another place in the document. */
    #edited: string | undefined;

    async connectedCallback(): Promise<void> {
      const style = element("style", {}, styles);
      try {
        await loadWasm();
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        const text = `Patchlab could not start WebAssembly, which this browser or page may forbid. ${cause}`;
        this.#root.replaceChildren(style, element("p", { class: "fault", role: "alert" }, text));
        return;
      }
      if (!this.isConnected || this.#lab) return;
      this.#lab = new Lab(this.#edited ?? this.#given(), (query) => {
        this.#edited = query;
        this.dispatchEvent(new CustomEvent("scenariochange", { detail: query }));
      });
      this.#root.replaceChildren(style, this.#lab.root);
    }

    disconnectedCallback(): void {
      this.#lab?.dispose();
      this.#lab = undefined;
    }

    attributeChangedCallback(): void {
      this.#edited = undefined;
      this.#lab?.open(this.#given());
    }

    #given(): string {
      return this.getAttribute("scenario") ?? "";
    }
  }

  customElements.define("patch-lab", PatchLab);
}
