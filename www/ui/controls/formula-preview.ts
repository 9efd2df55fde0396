// A formula that is being typed, as it is understood or with its mistake marked.

import { html, nothing } from "lit-html";
import { previewFormula } from "../../../pkg/patchlab";
import { say, sentence } from "../../words";
import type { Content } from "../common/templates";
import { typeset } from "../common/typeset";

/** Characters shown on each side of a mistake, and of the mistake itself. */
const CONTEXT = 40;

export function formulaPreview(text: string): Content {
  if (!text.trim()) return nothing;
  const preview = previewFormula(text);
  if (preview.kind === "reading") {
    return html`<div class="preview"><span class="note">${say("preview.reading")}</span>${typeset(preview.tex, false)}
      <p class="doubts">${preview.doubts}</p></div>`;
  }
  const [before, at, after] = preview.parts;
  const start = before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before;
  const end = after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after;
  return html`<div class="preview mistaken"><code>${start}<mark>${at.slice(0, CONTEXT) || "\u00a0"}</mark>${end}</code>
    <p class="cause">${sentence(preview.cause, false)}</p></div>`;
}
