// The height that a page in a frame would like.

import type { PatchLabElement } from "../public";

/**
 * A layout that fills the frame asks for its `--wanted`, or for the height that the frame was given if that is more.
 * Any other asks for the height of its content.
 */
export function watchHeight(host: PatchLabElement, changed: (height: number) => void): void {
  const given = innerHeight;
  let latest = 0;
  const measure = (): void => {
    const lab = host.shadowRoot?.querySelector(".lab");
    if (!lab || host.offsetWidth === 0) return;
    const length = (name: string): number => Number.parseFloat(getComputedStyle(lab).getPropertyValue(name)) || 0;
    const [wanted, least] = [length("--wanted"), length("min-height")];
    const height = Math.ceil(wanted > 0 ? Math.max(wanted, least, given) : host.getBoundingClientRect().height);
    if (height !== latest) changed(height);
    latest = height;
  };
  new ResizeObserver(measure).observe(host);
  // A lesson that opens or closes changes what is wanted, but not the size.
  for (const type of ["lesson", "click"]) host.addEventListener(type, () => setTimeout(measure));
}
