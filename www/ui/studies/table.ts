// A table of computed numbers, with the published ones beside them.

import { html, nothing, type TemplateResult } from "lit-html";
import type { Cell, Table } from "../../generated/types";
import { type Content, classes, symbols } from "../common/templates";

function dataCell({ text, published, differs }: Cell): Content {
  const comparison = html` <span class="published">${differs ? "≠ " : ""}(${published})</span>`;
  const isCompared = published !== undefined;
  return html`<td class=${classes({ differs, compared: isCompared })}>${text || "…"}${isCompared ? comparison : nothing}</td>`;
}

/** `write` renders the caption and the headings. */
export function tableView(
  { caption, columns, rows }: Table,
  write: (text: string) => Content = symbols,
): TemplateResult {
  const head = columns.map((name) => (name ? html`<th scope="col">${write(name)}</th>` : html`<td></td>`));
  const body = rows.map((row) => {
    const cells = columns.slice(1).map((_, i) => dataCell(row[i + 1] ?? { text: "", differs: false }));
    return html`<tr><th scope="row">${write(row[0]?.text ?? "")}</th>${cells}</tr>`;
  });
  return html`
    <div class="table" tabindex="0" role="group" aria-label=${caption}>
      <table><caption>${write(caption)}</caption><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>
    </div>`;
}
