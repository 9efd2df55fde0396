// Small builders for the DOM. Text only ever goes in as text.

export type Child = Node | string;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function button(content: Child, act: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const node = element("button", { type: "button", ...attributes }, content);
  node.addEventListener("click", act);
  return node;
}

export function checkbox(label: string, checked: boolean, changed: () => void): [HTMLLabelElement, HTMLInputElement] {
  const input = element("input", { type: "checkbox" });
  input.checked = checked;
  input.addEventListener("change", changed);
  return [element("label", { class: "check" }, input, ...symbols(label)), input];
}

export function svgElement(tag: string, attributes: Record<string, string>, ...children: Child[]): SVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** An icon on a grid of 16 × 16. */
export function icon(outline: string): SVGElement {
  return svgElement("svg", { viewBox: "0 0 16 16", "aria-hidden": "true" }, svgElement("path", { d: outline }));
}

/** Text in which an underscore lowers the next character, as in u_H. */
export function symbols(text: string): Child[] {
  return text.split(/_(.)/).map((part, i) => (i % 2 ? element("sub", {}, part) : part));
}

const sources = new WeakMap<object, string>();

/** Notes what a node is made from, and says whether that differs from last time. */
export function isOutdated(node: object, source: unknown): boolean {
  const text = JSON.stringify(source);
  if (sources.get(node) === text) return false;
  sources.set(node, text);
  return true;
}

/** Leaves equal text alone, so that a live region does not repeat it. */
export function setText(node: HTMLElement, text: string): void {
  if (node.textContent !== text) setContent(node, [text]);
}

/** Makes `known` read as `wanted`, where possible by rewriting its texts, which leaves the page's styles as they are. */
function update(known: ChildNode, wanted: Node): void {
  if (known.isEqualNode(wanted)) return;
  if (known instanceof Text && wanted instanceof Text) known.data = wanted.data;
  else if (known instanceof Element && known.cloneNode().isEqualNode(wanted.cloneNode()))
    setContent(known, [...wanted.childNodes]);
  else known.replaceWith(wanted);
}

/** Changes only what differs, which saves a drag most of its layout. The children must have no listeners. */
export function setContent(node: Element, children: Child[]): void {
  const wanted = children.filter(Boolean).map((child) => (typeof child === "string" ? new Text(child) : child));
  if (wanted.length !== node.childNodes.length) node.replaceChildren(...wanted);
  else for (const [i, known] of [...node.childNodes].entries()) update(known, wanted[i] as Node);
}

/** A row of buttons of which one is pressed. */
export class Segments {
  readonly root: HTMLElement;
  readonly #changed: () => void;
  value = "";

  constructor(label: string, changed: () => void) {
    this.root = element("div", { class: "segments", role: "group", "aria-label": label });
    this.#changed = changed;
  }

  /** Sets the values and their labels. The choice stays if it is still among them, or else becomes the first. */
  offer(choices: [value: string, label: string][]): void {
    if (!isOutdated(this.root, choices)) return;
    const choose = (value: string) => (): void => {
      this.select(value);
      this.#changed();
    };
    this.root.replaceChildren(...choices.map(([value, label]) => button(label, choose(value), { value })));
    this.select(choices.some(([value]) => value === this.value) ? this.value : (choices[0]?.[0] ?? ""));
  }

  select(value: string): void {
    this.value = value;
    for (const node of this.root.querySelectorAll("button"))
      node.setAttribute("aria-pressed", String(node.value === value));
  }
}

/** A drop-down menu, which is used like `Segments`. */
export class Menu {
  readonly root: HTMLSelectElement;

  constructor(label: string, changed: () => void) {
    this.root = element("select", { "aria-label": label });
    this.root.addEventListener("change", changed);
  }

  get value(): string {
    return this.root.value;
  }

  /** Sets the values and their labels. The choice stays if it is still among them, or else becomes the first. */
  offer(choices: [value: string, label: string][]): void {
    if (!isOutdated(this.root, choices)) return;
    const { value: chosen } = this;
    this.root.replaceChildren(...choices.map(([value, label]) => element("option", { value }, label)));
    if (choices.some(([value]) => value === chosen)) this.select(chosen);
  }

  select(value: string): void {
    if (this.root.value !== value) this.root.value = value;
  }
}
