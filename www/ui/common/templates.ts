// Joins lit-html to the store's signals, and holds the templates that several panels share.
//
// A view is a function that reads signals and returns a template. lit-html puts values in as text, never as markup.

import { computed, type ReadonlySignal, type Signal } from "@preact/signals-core";
import { html, noChange, nothing, render, type TemplateResult } from "lit-html";
import { AsyncDirective, directive } from "lit-html/async-directive.js";
import { live } from "lit-html/directives/live.js";

/** Anything that lit-html can render: text, a node, a template, or a list of these. */
export type Content = unknown;

class Watch extends AsyncDirective {
  #view: (() => Content) | undefined;
  #content: ReadonlySignal<Content> | undefined;
  #unsubscribe: (() => void) | undefined;
  #rendered: Content;

  render(view: () => Content): Content {
    if (view === this.#view) return noChange;
    this.disconnected();
    this.#view = view;
    this.#content = computed(view);
    this.#rendered = this.#content.peek();
    if (this.isConnected) this.reconnected();
    return this.#rendered;
  }

  override disconnected(): void {
    this.#unsubscribe?.();
  }

  override reconnected(): void {
    this.#unsubscribe = this.#content?.subscribe(() => queueMicrotask(() => this.#update()));
  }

  #update(): void {
    const content = this.#content?.peek();
    if (!this.isConnected || content === this.#rendered) return;
    this.#rendered = content;
    this.setValue(content);
  }
}

/**
 * Renders `view`, and again whenever a signal that it reads has changed. That happens in a microtask, so that the solver's
 * request and the canvases come first: drawing on a canvas would otherwise wait for the styles of whatever has changed.
 */
export const watch = directive(Watch);

/** Calls `act` once the changes of state made so far have reached the DOM. */
export function afterRender(act: () => void): void {
  queueMicrotask(act);
}

/** Appends content to a node. The views in it follow their signals until `lifetime` ends. */
export function mount(content: Content, container: HTMLElement, lifetime: AbortSignal): void {
  const part = render(content, container);
  lifetime.addEventListener("abort", () => part.setConnected(false));
}

/** Content that never changes, as nodes for code that builds the DOM by hand. */
export function toNodes(content: Content): Node[] {
  const fragment = document.createDocumentFragment();
  render(content, fragment);
  return [...fragment.childNodes].filter((node) => !(node instanceof Comment));
}

/** The value of a class attribute: the names whose condition holds. */
export function classes(conditions: Record<string, unknown>): string {
  return Object.keys(conditions)
    .filter((name) => conditions[name])
    .join(" ");
}

/** An icon on a grid of 16 × 16. */
export function icon(outline: string): TemplateResult {
  return html`<svg viewBox="0 0 16 16" aria-hidden="true"><path d=${outline}></path></svg>`;
}

/** Text in which an underscore lowers the next character, as in u_H. */
export function symbols(text: string): (string | TemplateResult)[] {
  return text.split(/_(.)/).map((part, i) => (i % 2 ? html`<sub>${part}</sub>` : part));
}

export type Choices<Value extends string = string> = readonly (readonly [value: Value, label: string])[];

export interface Chooser<Value extends string> {
  label: string;
  choices: Choices<Value>;
  chosen: string | undefined;
  choose(value: Value): void;
}

/** The options of a select element. */
export function options(choices: Choices, chosen: string | undefined): Content {
  return choices.map(
    ([value, label]) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`,
  );
}

/** A listener that hands on the value of an input or a select element. */
export function withValue<Value extends string>(act: (value: Value) => void): (event: Event) => void {
  return ({ currentTarget }) => act((currentTarget as HTMLInputElement).value as Value);
}

/** A listener that keeps a signal in step with a details element. */
export function onToggle(isOpen: Signal<boolean>): (event: Event) => void {
  return ({ currentTarget }) => {
    isOpen.value = (currentTarget as HTMLDetailsElement).open;
  };
}

export function menu<Value extends string>({ label, choices, chosen, choose }: Chooser<Value>): TemplateResult {
  return html`<select aria-label=${label} @change=${withValue(choose)}>${options(choices, chosen)}</select>`;
}

/** A row of buttons of which one is pressed. */
export function segments<Value extends string>(chooser: Chooser<Value>, className = ""): TemplateResult {
  const buttons = chooser.choices.map(
    ([value, label]) =>
      html`<button type="button" value=${value} aria-pressed=${value === chooser.chosen}
        @click=${() => chooser.choose(value)}>${label}</button>`,
  );
  return html`<div class="segments ${className}" role="group" aria-label=${chooser.label}>${buttons}</div>`;
}

export function checkbox(
  label: string | TemplateResult,
  isChecked: boolean,
  set: (isChecked: boolean) => void,
  isDisabled = false,
) {
  const changed = ({ currentTarget }: Event): void => set((currentTarget as HTMLInputElement).checked);
  return html`<label class="check"><input type="checkbox" .checked=${live(isChecked)} ?disabled=${isDisabled}
    @change=${changed}>${typeof label === "string" ? symbols(label) : label}</label>`;
}

interface ButtonOptions {
  className?: string;
  /** What a screen reader says in place of the content. */
  name?: string;
  title?: string;
  isDisabled?: boolean;
}

export function button(content: Content, act: (event: Event) => void, options: ButtonOptions = {}): TemplateResult {
  const { className = nothing, name = nothing, title = nothing, isDisabled = false } = options;
  return html`<button type="button" class=${className} aria-label=${name} title=${title} ?disabled=${isDisabled}
    @click=${act}>${content}</button>`;
}
