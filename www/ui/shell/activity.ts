// What the laboratory says about its own work: progress, refusals, and results for those who listen.

import { say } from "../../words";
import { button, element, setText } from "../common/dom";

/** Work that takes longer than this, in milliseconds, shows its progress. */
const NOTICEABLE = 500;
/** A result is announced once it has stood this long, so that a drag does not chatter. */
const REST = 700;
/** Time enough to read two sentences. */
const READING = 8000;

export class Activity {
  readonly #doing = element("span");
  readonly #bar = element("progress", { "aria-label": say("activity.solving") });
  readonly #progress: HTMLElement;
  readonly #message = element("span", { role: "alert" });
  readonly #notice = element("div", { class: "notice", hidden: "" });
  readonly #spoken = element("p", { class: "unseen", role: "status" });
  readonly root = element("div", { class: "activity" });
  #progressTimer: number | undefined;
  #speechTimer: number | undefined;
  #newsTimer: number | undefined;

  constructor(cancel: () => void) {
    this.#progress = element(
      "div",
      { class: "progress", hidden: "" },
      this.#bar,
      this.#doing,
      button(say("cancel"), cancel),
    );
    this.root.append(this.#progress, this.#notice, this.#spoken);
  }

  /** Starts the clock again, so that a lively drag shows no progress bar. */
  setBusy(isBusy: boolean): void {
    clearTimeout(this.#progressTimer);
    this.#progress.hidden = true;
    this.report(say("activity.solving"));
    if (isBusy) this.#progressTimer = setTimeout(() => this.#progress.removeAttribute("hidden"), NOTICEABLE);
  }

  /** `share` is how much of it is done, if that is known. */
  report(doing: string, share?: number): void {
    setText(this.#doing, doing);
    if (share !== undefined && Number.isFinite(share)) this.#bar.value = share;
    else this.#bar.removeAttribute("value");
  }

  /** Shows a message with these buttons, or none. */
  say(text: string, ...buttons: HTMLElement[]): void {
    clearTimeout(this.#newsTimer);
    if (!text && this.#notice.hidden) return;
    this.#notice.hidden = !text;
    this.#notice.classList.remove("news");
    if (buttons.length === 0) buttons.push(button("×", () => this.say(""), { "aria-label": say("dismiss") }));
    this.#notice.replaceChildren(this.#message, ...buttons);
    setText(this.#message, text);
  }

  /** The same for a message that is no complaint. Without buttons it goes by itself, since it may cover a control. */
  tell(text: string, ...buttons: HTMLElement[]): void {
    this.say(text, ...buttons);
    this.#notice.classList.add("news");
    if (buttons.length === 0) this.#newsTimer = setTimeout(() => this.say(""), READING);
  }

  /** What was announced before no longer holds, and goes at once. */
  announce(text: string): void {
    clearTimeout(this.#speechTimer);
    if (this.#spoken.textContent !== text) setText(this.#spoken, "");
    this.#speechTimer = setTimeout(() => setText(this.#spoken, text), REST);
  }
}
