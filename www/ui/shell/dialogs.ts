// The dialogs that the header opens. Each is made from the state at the moment when it opens.

import { html } from "lit-html";
import type { Editor } from "../../editor/editor";
import type { Bookmark, Environment } from "../../embed/environment";
import { shareDialog } from "../../embed/share";
import type { Driver } from "../../engine/driver";
import { dataDialog } from "../../export/dialog";
import { helpDialog } from "../../glossary/help";
import { overviewDialog } from "../../guide/overview";
import type { Subject } from "../../guide/thumbnails";
import { courseDialog } from "../../lessons/course";
import type { Lessons } from "../../lessons/view/panel";
import { Marking } from "../../marking/dialog";
import { isForMarking } from "../../marking/files";
import { quantityOf } from "../../state/in-view";
import { addressOf } from "../../state/links";
import { writeViewpoint } from "../../state/viewpoint";
import { say } from "../../words";
import { figuresIn } from "../canvas/chart";
import type { Context } from "../common/context";
import { element } from "../common/dom";
import { button, type Content, mount } from "../common/templates";

export type DialogName = "lessons" | "methods" | "help" | "data" | "share" | "marking";

/** Characters of a link that are printed below a figure. */
const MAX_PRINTED = 600;

export interface DialogHost extends Context {
  home: Environment;
  /** The whole laboratory. */
  root: HTMLElement;
  lessons: Lessons;
  editor: Editor;
  driver: Driver;
  bookmark(): Bookmark;
  openFile(file: File): void;
  startTour(): void;
}

export class Dialogs {
  readonly root = element("dialog");
  readonly #host: DialogHost;
  /** Ends the work of the open dialog. */
  #showing = new AbortController();

  #marking: Marking | undefined;

  constructor(host: DialogHost) {
    this.#host = host;
    this.root.addEventListener("close", () => this.root.open || this.#clear());
    host.lifetime.addEventListener("abort", () => this.#clear());
  }

  open(name: DialogName): void {
    const [title, body] = [say(`sheet.${name}`), element("div", { class: "dialog-body" })];
    this.#clear();
    const caption = html`<div class="caption"><h2>${title}</h2>${button(say("close"), () => this.root.close())}</div>`;
    mount([caption, this.#content(name)], body, this.#showing.signal);
    this.root.append(body);
    this.root.setAttribute("aria-label", title);
    this.root.dataset.sheet = name;
    this.root.showModal();
    // All dialogs share one element, which would keep how far the last one was scrolled.
    this.root.scrollTo(0, 0);
  }

  /** Whether dropped files are students' sheets, or are dropped on the dialog that marks those. */
  takesForMarking(files: File[]): boolean {
    const isOpen = this.root.open && this.root.dataset.sheet === "marking";
    return isOpen || (files.some(isForMarking) && this.#host.store.locks.isEmpty);
  }

  /** Opens the dialog for marking, unless it is open, and hands it these files. */
  mark(files: File[]): void {
    const { home, lessons, lifetime } = this.#host;
    this.#marking ??= new Marking(home.page, lifetime);
    if (!this.root.open || this.root.dataset.sheet !== "marking") {
      if (lessons.place) this.#marking.offerLesson(lessons.place.source);
      this.root.close();
      this.open("marking");
    }
    if (files.length > 0) this.#marking.add(files);
  }

  #clear(): void {
    this.#showing.abort();
    this.#showing = new AbortController();
    this.root.replaceChildren();
  }

  /** Closes the dialog before `act` runs. */
  #closing<Args extends unknown[]>(act: (...args: Args) => void): (...args: Args) => void {
    return (...args) => {
      this.root.close();
      act(...args);
    };
  }

  #content(name: DialogName): Content {
    const { home, glossary, startTour } = this.#host;
    switch (name) {
      case "lessons":
        return this.#course();
      case "methods":
        return this.#overview();
      case "help":
        return helpDialog(glossary, home.page, home.isAlone ? this.#closing(startTour) : undefined);
      case "data":
        return this.#data();
      case "share":
        return this.#share();
      case "marking":
        return this.#marking?.view();
    }
  }

  #course(): Content {
    const { lessons, editor, store, openFile } = this.#host;
    const { place } = lessons;
    const begin = (name: string, step: number): void => lessons.open([name], { step, isByUser: true });
    return courseDialog(this.#closing(begin), this.#closing(openFile), {
      mark: () => this.mark([]),
      write: this.#closing(() => editor.open()),
      edit: place && !store.screen.isEditorOpen.value ? this.#closing(() => editor.edit(place)) : undefined,
    });
  }

  #overview(): Content {
    const { lessons, store } = this.#host;
    const visit = ({ scenario, viewpoint }: Subject): void => {
      // A writer looks for a scenario to insert.
      if (!store.screen.isEditorOpen.value) lessons.close();
      store.open(scenario, viewpoint);
    };
    const beginLesson = (name: string): void => lessons.open([name], { step: 0, isByUser: true });
    return overviewDialog(
      { visit: this.#closing(visit), beginLesson: this.#closing(beginLesson) },
      this.#showing.signal,
    );
  }

  #data(): Content {
    const { store, root, driver, openFile } = this.#host;
    const [shown, study] = [store.run.shown.value, store.run.study.value];
    if (shown?.description.query !== store.query.value) return html`<p>${say("export.nothing")}</p>`;
    const [{ description, status, depiction }, { view }] = [shown, shown.request];
    const isPicture = store.run.picture.value !== undefined;
    const field = view && {
      view,
      frame: depiction.frame,
      parts: quantityOf(description, view.quantity).parts,
      isPicture,
    };
    // On paper a table stands without the study round it.
    const { title = "", tables = [] } = (!study?.isOutdated && study?.findings) || {};
    const captioned = tables.map((table) => ({ ...table, caption: `${title}. ${table.caption}` }));
    const onScreen = {
      description,
      status,
      field,
      hasMatrix: shown.matrix !== undefined,
      figures: figuresIn(root),
      tables: captioned,
    };
    return dataDialog(
      { ...onScreen, link: this.#printedLink(), driver, openFile: this.#closing(openFile) },
      this.#showing.signal,
    );
  }

  #share(): Content {
    const { home, store, editor, lessons, bookmark } = this.#host;
    editor.catchUp();
    // A link's viewpoint is laid over that of the lesson's step, and so has to take back what the user has.
    const viewpoint = { ...writeViewpoint({}, lessons.place?.viewpoint), ...store.viewpointOptions() };
    return shareDialog(home, store.query.value, viewpoint, bookmark());
  }

  /** The folders of the user's own computer are no part of a handout. */
  #printedLink(): string {
    const { home, store } = this.#host;
    const page = home.page?.startsWith("http") ? home.page : "index.html";
    const link = page + addressOf(store.query.value, Object.entries(store.viewpointOptions()));
    return link.length > MAX_PRINTED ? say("plate.long-link") : link;
  }
}
