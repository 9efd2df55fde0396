// Hands a file to the user. A sandbox drops downloads without telling, so the content is always offered too.

import { button, element } from "../ui/dom";
import { sentence } from "../ui/format";
import { say } from "../words";

/** A longer text is slow to lay out, and is shown only when asked for. */
const MOST_SHOWN = 200_000;

export type Content = string | HTMLCanvasElement;

/** A text with a button that copies it. */
export function copyable(label: string, text: string): HTMLElement {
  const area = element("textarea", { readonly: "", rows: "3", "aria-label": label, spellcheck: "false" });
  const isShort = text.length <= MOST_SHOWN;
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
      const isText = typeof content === "string";
      const blob = isText ? new Blob([content]) : await new Promise<Blob | null>((resolve) => content.toBlob(resolve));
      if (!blob) throw new Error(say("failure.picture"));
      const address = URL.createObjectURL(blob);
      element("a", { href: address, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(address), 60_000);
      const advice = say(isText ? "export.copy-text" : "export.copy-picture", { name });
      const fallback = isText
        ? copyable(name, content.replace(/^\uFEFF/, ""))
        : element("img", { src: content.toDataURL(), alt: name });
      return [element("p", { class: "note", role: "status" }, advice), fallback];
    });
  }
}
