// Asks for what a table's file does not state, its shape or its range of values, and takes a pasted table.

import { signal } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import { openPasted, openTable } from "../../export/open";
import type { TableQuestion } from "../../generated/types";
import type { PendingTable, TableDoubt } from "../../state/screen";
import { subscribe } from "../../state/signals";
import { causeAsSentence, grouped, say } from "../../words";
import type { Context } from "../common/context";
import { element } from "../common/dom";
import { afterRender, button, type Content, mount, watch } from "../common/templates";

/** The likely shapes that get a button. */
const MAX_SHAPES = 8;

/** A question's fields, and the text that they make: the table itself, or the prefix that goes before it. */
interface Form {
  fields: Content;
  answer(value: (name: string) => string): string;
}

function field(name: string, label: string, value: string | number): Content {
  return html`<label>${label} <input type="text" name=${name} value=${value} required autocomplete="off"></label>`;
}

function pasteForm(): Form {
  return {
    fields: html`<p>${say("table.paste.how")}</p>
      <textarea name="cells" rows="8" required autofocus wrap="off" spellcheck="false" aria-label=${say("table.paste.name")}></textarea>`,
    answer: (value) => value("cells"),
  };
}

function questionForm(name: string, question: TableQuestion | TableDoubt, submit: (prefix: string) => void): Form {
  if (question.kind === "range") {
    const [columns, rows] = question.size;
    const number = (text: string): string => text.trim().replace(",", ".").replace(/^\./, "0.").replace(/\.$/, "");
    return {
      fields: html`<p>${say("table.range.question", { name, columns, rows })}</p>
        <div class="tools">${field("black", say("table.range.black"), 1)}${field("white", say("table.range.white"), 1000)}</div>`,
      answer: (value) => `${number(value("black"))}..${number(value("white"))}:`,
    };
  }
  const shapes = question.shapes.slice(0, MAX_SHAPES);
  const choices = shapes.map(([columns, rows]) => button(`${columns} × ${rows}`, () => submit(`${columns}x${rows}:`)));
  const asked =
    question.kind === "doubt"
      ? say("table.shape.doubt", { name, cause: question.cause })
      : say("table.shape.question", { name, count: grouped(question.count) });
  const [columns = "", rows = ""] = shapes[0] ?? [];
  return {
    fields: html`<p>${asked}</p>
      <div class="tools" role="group" aria-label=${say("table.shape.likely")}>${choices}</div>
      <div class="tools">${field("columns", say("table.shape.columns"), columns)}${field("rows", say("table.shape.rows"), rows)}</div>`,
    answer: (value) => `${value("columns").trim()}x${value("rows").trim()}:`,
  };
}

export function tableDialog({ store, lifetime }: Context): Content {
  const root = element("dialog", { class: "table-dialog", "aria-label": say("table.name") });
  const [{ pendingTable }, refusal] = [store.screen, signal("")];

  /** A refusal leaves the dialog open, and one answer may lead to another question. */
  const submit = (pending: PendingTable, answer: string): void => {
    try {
      if ("text" in pending) openTable(store, pending.name, answer + pending.text, true);
      else openPasted(store, answer);
      if (pendingTable.value === pending) pendingTable.value = undefined;
    } catch (error) {
      refusal.value = causeAsSentence((error as Error).message);
    }
  };
  const formView = (pending: PendingTable): Content => {
    const { fields, answer } =
      "text" in pending
        ? questionForm(pending.name, pending.question, (prefix) => submit(pending, prefix))
        : pasteForm();
    // A sandboxed frame may submit no form, so the button and Enter do it themselves.
    const accept = (): void =>
      submit(
        pending,
        answer((name) => root.querySelector<HTMLInputElement>(`[name="${name}"]`)?.value ?? ""),
      );
    const acceptOnEnter = (event: KeyboardEvent): void => {
      if (event.key !== "Enter" || !(event.target as Element).matches("input")) return;
      event.preventDefault();
      accept();
    };
    return html`
      <div class="dialog-body" @keydown=${acceptOnEnter}>
        <h2>${say("table.name")}</h2>
        ${fields}
        <p class="fault" role="alert">${watch(() => refusal.value)}</p>
        <div class="tools">
          ${button(say("table.use"), accept, { className: "primary" })}${button(say("cancel"), () => root.close())}
        </div>
      </div>`;
  };
  const view = watch(() => (pendingTable.value ? keyed(pendingTable.value, formView(pendingTable.value)) : nothing));
  mount(view, root, lifetime);

  // The dialog is in the document only while it is open.
  const place = element("div", { class: "table-dialog-place" });
  const follow = (pending: PendingTable | undefined): void => {
    refusal.value = "";
    afterRender(() => {
      if (!pending) {
        root.close();
        root.remove();
      } else if (root.open) root.querySelector<HTMLElement>("button, input")?.focus();
      else place.appendChild(root).showModal();
    });
  };
  subscribe(pendingTable, follow, lifetime);
  root.addEventListener("close", () => {
    if (!root.open) pendingTable.value = undefined;
  });
  return place;
}
