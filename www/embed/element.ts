// <patch-lab>: the laboratory in a shadow root.

import styles from "asset:styles";
import { describeScenario } from "../../pkg/patchlab";
import { SolverError } from "../engine/client";
import { loadWasm } from "../engine/wasm";
import type { Report } from "../generated/report";
import { Lab } from "../lab";
import { readOptions, toQuery } from "../options";
import type { PatchLabElement, Scenario, SolveOptions } from "../public";
import { toText } from "../scenarios";
import { solve } from "../solve";
import { element } from "../ui/dom";
import { say } from "../words";
import type { Home } from "./home";

/** A slide deck must not act on the keys that work a laboratory, but keeps those of a presenter's clicker. */
const HOST_KEYS = ["Tab", "PageUp", "PageDown", "F5"];

/** The `scenario` attribute, and then each attribute that is a key of its method. */
function scenarioOf(host: HTMLElement): string {
  const [given, method] = [host.getAttribute("scenario") ?? "", host.getAttribute("method")];
  const { keys, query } = describeScenario(method ? `method=${encodeURIComponent(method)}` : given);
  // Attribute names ignore case, but no method has both h and H.
  const pairs = ["method", ...keys].flatMap((key): [string, string][] => {
    const value = host.getAttribute(key);
    return value === null ? [] : [[key, value]];
  });
  if (pairs.length === 0) return given;
  const isJson = given.trim().startsWith("{");
  return [isJson ? (method ? describeScenario(given).query : query) : given, toQuery(pairs)].filter(Boolean).join("&");
}

export function defineElement(home: Home): void {
  if (customElements.get("patch-lab")) return;
  // A constructed sheet passes a content security policy that forbids inline styles.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(styles);
  // A font that is declared in a shadow root has no effect. Temml's has the primes and the script capitals.
  for (const { style } of [...sheet.cssRules].filter((rule) => rule instanceof CSSFontFaceRule))
    document.fonts.add(new FontFace("Temml", style.getPropertyValue("src")));

  // Declared here because Node has no HTMLElement to extend.
  class PatchLab extends HTMLElement implements Omit<PatchLabElement, keyof HTMLElement> {
    readonly #root = this.attachShadow({ mode: "open" });
    readonly #watcher = new MutationObserver((records) => this.#attributesChanged(records));
    #lab: Lab | undefined;
    #waiting: { resolve(lab: Lab): void; reject(error: Error): void }[] = [];
    #failure: Error | undefined;
    /** The scenario that the attributes give, and the latest one, which outlives a move in the document. */
    #given: string | undefined;
    #latest: string | undefined;

    constructor() {
      super();
      this.#root.adoptedStyleSheets = [sheet];
      this.#root.addEventListener(
        "keydown",
        (event) => HOST_KEYS.includes((event as KeyboardEvent).key) || event.stopPropagation(),
      );
      // A scenario that was assigned before the element was defined would hide the accessor.
      const early = Object.getOwnPropertyDescriptor(this, "scenario");
      if (early && Reflect.deleteProperty(this, "scenario")) this.scenario = early.value;
    }

    async connectedCallback(): Promise<void> {
      try {
        await loadWasm();
      } catch (error) {
        this.#giveUp(error);
        return;
      }
      if (!this.isConnected || this.#lab) return;
      // A widget's module has been copied away from the page that Share would link to.
      const addresses = this.hasAttribute("data-widget") ? { page: undefined, module: undefined } : {};
      const lab = new Lab({ surroundings: this, ...home, ...addresses }, (type, detail) => {
        if (type === "scenariochange") this.#latest = detail as string;
        this.dispatchEvent(new CustomEvent(type, { detail }));
      });
      this.#lab = lab;
      this.#root.replaceChildren(lab.desk.root);
      const given = scenarioOf(this);
      const isCurrent = this.#given === undefined || this.#given === given;
      this.#given = given;
      // Locking rebuilds the controls, so it comes before they are told of any fault.
      lab.configure(this.#options(), ["panels", "lock"]);
      lab.start((isCurrent ? this.#latest : undefined) ?? given);
      const lessonText = this.querySelector('script[type="text/markdown"]')?.textContent || home.lessonText?.();
      lab.begin(this.#options(), given !== "", lessonText);
      this.#watcher.observe(this, { attributes: true });
      for (const { resolve } of this.#waiting.splice(0)) resolve(lab);
    }

    disconnectedCallback(): void {
      this.#watcher.disconnect();
      this.#lab?.dispose();
      this.#lab = undefined;
      this.#root.replaceChildren();
    }

    get scenario(): string {
      return this.#lab?.scenarios.current.query ?? this.#latest ?? this.getAttribute("scenario") ?? "";
    }

    set scenario(scenario: Scenario) {
      this.#latest = toText(scenario);
      this.#lab?.scenarios.open(this.#latest);
    }

    async set(key: string, value: string | number): Promise<void> {
      const { scenarios } = await this.#started();
      if (key !== "method" && !scenarios.current.keys.includes(key)) {
        throw new SolverError({
          key,
          cause: say("failure.unknown-key", { keys: scenarios.current.keys.join(", ") }),
        });
      }
      const fault = scenarios.edit(key, String(value));
      if (fault) throw new SolverError(fault);
    }

    async report(options?: SolveOptions): Promise<Report> {
      return solve((await this.#started()).scenarios.current.query, options);
    }

    async play(): Promise<void> {
      (await this.#started()).panels.player.play();
    }

    async pause(): Promise<void> {
      (await this.#started()).panels.player.pause();
    }

    async seek(frame: number): Promise<void> {
      if (!Number.isInteger(frame) || frame < 0) throw new Error(say("failure.not-a-frame"));
      (await this.#started()).panels.player.seek(frame);
    }

    async undo(): Promise<void> {
      (await this.#started()).scenarios.undo();
    }

    async reset(): Promise<void> {
      (await this.#started()).scenarios.reset();
    }

    async openLesson(markdown: string): Promise<void> {
      (await this.#started()).lessons.start(String(markdown));
    }

    #started(): Promise<Lab> {
      if (this.#failure) return Promise.reject(this.#failure);
      return this.#lab
        ? Promise.resolve(this.#lab)
        : new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
    }

    #options(): ReturnType<typeof readOptions> {
      return readOptions((name) => this.getAttribute(name));
    }

    #attributesChanged(records: MutationRecord[]): void {
      const given = scenarioOf(this);
      const names = records.map((record) => record.attributeName ?? "");
      if (given !== this.#given || names.includes("scenario")) this.#lab?.start(given);
      this.#given = given;
      this.#lab?.configure(this.#options(), names);
    }

    #giveUp(error: unknown): void {
      const text = say("failure.no-wasm", { cause: error instanceof Error ? error.message : String(error) });
      this.#failure = new Error(text);
      this.#root.replaceChildren(element("p", { class: "failure", role: "alert" }, text));
      this.dispatchEvent(new CustomEvent("fault", { detail: text }));
      for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
    }
  }

  customElements.define("patch-lab", PatchLab);
}
