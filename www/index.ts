// The library: `solve` everywhere, and <patch-lab> where there is a DOM.

import { defineElement } from "./embed/element";

export { solve } from "./solve";

if (typeof customElements !== "undefined") defineElement({ module: import.meta.url });
