// Many systems draw no scroll bar, so text that goes on below the edge of its box needs a sign.

import { say } from "../../words";
import { button, element } from "./dom";

/** A button to put beneath `box`. It shows while the end of the box is out of sight, and scrolls on. */
export function moreButton(box: HTMLElement): HTMLButtonElement {
  const more = button(say("more-below"), () => box.scrollBy(0, 0.8 * box.clientHeight), {
    class: "more-below",
    hidden: "",
  });
  const end = box.appendChild(element("div", {}));
  const follow = (entries: IntersectionObserverEntry[]): void => {
    more.hidden = entries.at(-1)?.isIntersecting ?? true;
  };
  // A paragraph's margin alone is not worth scrolling to.
  new IntersectionObserver(follow, { root: box, rootMargin: "12px" }).observe(end);
  return more;
}
