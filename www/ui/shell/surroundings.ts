// Whether the page round a laboratory is light or dark.

import { element } from "../common/dom";

/** A page may fade to its new colours, or load them, for this many milliseconds. */
const SETTLING = 500;

/** The element and those round it, through shadow roots. */
function outwards(node: Element | null | undefined): Element[] {
  if (!node) return [];
  const root = node.getRootNode() as Partial<ShadowRoot>;
  return [node, ...outwards(node.assignedSlot ?? node.parentElement ?? root.host)];
}

/** From 0 to 1, or nothing for a colour that lets more through than it covers. A canvas reads every notation. */
function brightness(colour: string): number | undefined {
  const context = element("canvas", { width: "1", height: "1" }).getContext("2d", { willReadFrequently: true });
  if (!context || !colour) return undefined;
  context.fillStyle = colour;
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = context.getImageData(0, 0, 1, 1).data;
  return alpha > 127 ? (0.3 * red + 0.59 * green + 0.11 * blue) / 255 : undefined;
}

/** By the nearest background, or else by the colour of the text. What cannot be seen counts as light. */
export function isOnDark(node: Element | null): boolean {
  if (!node) return false;
  for (const ancestor of outwards(node)) {
    const background = brightness(getComputedStyle(ancestor).backgroundColor);
    if (background !== undefined) return background < 0.5;
  }
  return (brightness(getComputedStyle(node).color) ?? 0) > 0.5;
}

/** Calls `changed` when the look may have changed. Sites switch theirs by an attribute, or follow the system. */
export function watchLook(node: Element | null, changed: () => void, signal: AbortSignal): void {
  let timer: number | undefined;
  const notice = (): void => {
    if (timer === undefined) changed();
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      if (!signal.aborted) changed();
    }, SETTLING);
  };
  const observer = new MutationObserver(notice);
  for (const ancestor of outwards(node)) observer.observe(ancestor, { attributes: true });
  signal.addEventListener("abort", () => observer.disconnect());
  const system = (node?.ownerDocument.defaultView ?? window).matchMedia("(prefers-color-scheme: dark)");
  system.addEventListener("change", notice, { signal });
}
