// What some of the problem's keys have beside their text: files to open, sides to switch, and the brush.

import { batch } from "@preact/signals-core";
import { html, nothing } from "lit-html";
import { openMesh, openTable } from "../../export/open";
import { asValue, bytesOf, filePicker, MAX_BYTES, MAX_TABLE_BYTES } from "../../export/read";
import type { Control } from "../../generated/types";
import { handleOf } from "../../state/handles";
import { computedByValue } from "../../state/signals";
import type { Store } from "../../state/store";
import { say } from "../../words";
import { button, type Content, checkbox, watch } from "../common/templates";

export interface Row {
  store: Store;
  control(): Control;
  submit(text: string): void;
  refuse(cause: string): void;
}

function fileButtons({ store, control, submit, refuse }: Row): Content {
  const isTable = control().key === "table";
  const open = (file: File): void => {
    bytesOf(file, isTable ? MAX_TABLE_BYTES : MAX_BYTES)
      .then((bytes) => (isTable ? openTable(store, file.name, asValue(bytes)) : openMesh(store, asValue(bytes))))
      .catch((error) => refuse(error.message));
  };
  const picker = filePicker(say(isTable ? "control.open-table" : "control.open-mesh"), open);
  if (!isTable) return picker;
  const paste = button(say("control.paste-table"), () => {
    store.screen.pendingTable.value = { question: { kind: "paste" } };
  });
  const remove = button(say("control.remove"), () => submit(""), { name: say("control.remove-table") });
  return [picker, paste, watch(() => (control().changed ? remove : nothing))];
}

function sideSwitches({ store, submit }: Row): Content {
  const sides = computedByValue(() =>
    (handleOf(store.description.value.geometry, "sides")?.parts ?? []).map(({ edges: _, ...side }) => side),
  );
  return watch(() => {
    // A refused click has to be taken back.
    void store.messages.refusals.value;
    // As a template the name stays as it is, and an underscore in it lowers nothing.
    return sides.value.map(({ name, free, switched }) => checkbox(html`${name}`, free, () => submit(switched)));
  });
}

function brushButton({ store }: Row): Content {
  const takeUp = (): void =>
    batch(() => {
      const isPainting = store.tool.value === "paint";
      if (store.inView.view.value !== "map") store.look({ view: "map" });
      store.screen.tool.value = isPainting ? undefined : "paint";
    });
  return watch(() => {
    const hasBrush = store.shows("field") && handleOf(store.description.value.geometry, "brush");
    return html`<button type="button" ?hidden=${!hasBrush} aria-pressed=${store.tool.value === "paint"}
      @click=${takeUp}>${say("control.paint")}</button>`;
  });
}

/** Undefined for a key that has only its text. */
export function extrasOf(row: Row): Content {
  const { key, opens } = row.control();
  if (opens) return fileButtons(row);
  if (key === "neumann") return sideSwitches(row);
  return key === "paint" ? brushButton(row) : undefined;
}
