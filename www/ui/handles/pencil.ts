// Drawing a new patch on the map. It lies on the grid lines of the patch in which the stroke begins.

import { signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import type { Rect } from "../../generated/types";
import { handleOf } from "../../state/handles";
import type { Store } from "../../state/store";
import { onDrag } from "../common/drag";
import { type Content, watch } from "../common/templates";
import type { MapOnScreen } from "./map";
import type { Patches } from "./patches";

export function pencilView(store: Store, map: MapOnScreen, patches: Patches): Content {
  const drawn = signal<Rect | undefined>();
  const draw = onDrag((down) => {
    const [from, tree] = [map.locate(down), patches.tree()];
    if (!from) return undefined;
    const canNest = handleOf(store.description.value.geometry, "rectangles")?.angle_key !== undefined;
    const ruler = tree.ruler(canNest ? tree.holder(from) : undefined, true);
    drawn.value = undefined;
    return {
      move(event) {
        const to = map.locate(event);
        if (to) drawn.value = ruler.between(from, to);
      },
      end() {
        const rect = drawn.value;
        store.screen.tool.value = drawn.value = undefined;
        if (rect) patches.append(tree.added(rect));
      },
    };
  });
  return watch(() => {
    const sketch = drawn.value ? html`<div class="sketch" .style=${map.styleOver(drawn.value)}></div>` : nothing;
    return html`<div class="pad" ?hidden=${store.tool.value !== "draw"} @pointerdown=${draw}>${sketch}</div>`;
  });
}
