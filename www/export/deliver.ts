// Hands a file to the user. A sandbox drops downloads without telling, so the content is always offered too.

import { button, element } from "../ui/common/dom";
import { say, sentence, type WordId } from "../words";
import { asValue } from "./read";

/** A longer text is slow to lay out, and is shown only when asked for. */
const MAX_SHOWN = 200_000;

export type Content = string | Blob;

/** Keeps the letters of any script. Each part is cut short by itself, so that a long title leaves room for a name. */
export function fileName(parts: string | string[], extension: string): string {
  const stemOf = (part: string): string => {
    const words =
      part
        .normalize("NFKC")
        .toLowerCase()
        .match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
    // A file's name may have 255 bytes, and a character takes up to four.
    const most = words.join("").match(/[^\p{ASCII}]/u) ? 30 : 48;
    return [...words.join("-")].slice(0, most).join("").replace(/-$/, "");
  };
  return `${[parts].flat().map(stemOf).filter(Boolean).join("-") || "patchlab"}.${extension}`;
}

/** A text with a button that copies it. */
export function copyable(label: string, text: string): HTMLElement {
  const area = element("textarea", { readonly: "", rows: "3", "aria-label": label, spellcheck: "false" });
  const isShort = text.length <= MAX_SHOWN;
  area.value = isShort ? text : `${text.slice(0, 2000)}\n…`;
  const state = element("span", { class: "note", role: "status" });
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      state.textContent = say("copy.done");
    } catch {
      area.value = text;
      area.select();
      state.textContent = say(document.execCommand("copy") ? "copy.done" : "copy.selected");
    }
  };
  const caption = element("div", { class: "caption" }, element("strong", {}, label), state);
  caption.append(button(say("copy"), () => void copy(), { "aria-label": say("copy.name", { label }) }));
  return element("div", { class: "copyable" }, caption, area);
}

export class Outbox {
  readonly root = element("div", { class: "outbox" });

  show(...content: (Node | string)[]): void {
    this.root.replaceChildren(...content);
    this.root.scrollIntoView({ block: "nearest" });
  }

  /** Shows what `make` gives, or why it failed. */
  async attempt(make: () => Promise<Node[]>): Promise<void> {
    this.show(element("p", { class: "note", role: "status" }, say("export.preparing")));
    try {
      this.show(...(await make()));
    } catch (error) {
      this.show(
        element("p", { class: "fault", role: "alert" }, sentence((error as Error).message || say("failure.restarted"))),
      );
    }
  }

  send(name: string, make: () => Content | Promise<Content>): void {
    void this.attempt(async () => {
      const content = await make();
      const address = URL.createObjectURL(typeof content === "string" ? new Blob([content]) : content);
      element("a", { href: address, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(address), 60_000);
      const advice = (id: WordId): HTMLElement => element("p", { class: "note", role: "status" }, say(id, { name }));
      if (typeof content === "string")
        return [advice("export.copy-text"), copyable(name, content.replace(/^\uFEFF/, ""))];
      if (!content.type.startsWith("image/")) return [advice("export.no-copy")];
      const encoded = asValue(new Uint8Array(await content.arrayBuffer())).replace(":", ",");
      return [advice("export.copy-picture"), element("img", { src: `data:${content.type};${encoded}`, alt: name })];
    });
  }
}
