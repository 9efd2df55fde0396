// What each of the header's dialogs holds.

import type { Editor } from "../../editor/editor";
import type { Bookmark, Environment } from "../../embed/environment";
import { shareSheet } from "../../embed/share";
import type { Driver } from "../../engine/driver";
import { dataSheet } from "../../export/dialog";
import type { Description, Status } from "../../generated/types";
import type { Glossary } from "../../glossary/glossary";
import { helpSheet } from "../../glossary/help";
import { gallerySheet } from "../../guide/gallery";
import { courseSheet } from "../../lessons/course";
import type { Lessons } from "../../lessons/view/panel";
import { addressOf } from "../../state/links";
import type { Viewpoint } from "../../state/options";
import type { Scenarios } from "../../state/scenarios";
import { say } from "../../words";
import { figuresIn } from "../canvas/chart";
import { element } from "../common/dom";
import type { Sheets } from "./header";
import type { Panels } from "./panels";

/** Characters of a link that are printed below a figure. */
const MAX_PRINTED = 600;

export interface DialogHost {
  home: Environment;
  scenarios: Scenarios;
  panels: Panels;
  lessons: Lessons;
  editor: Editor;
  glossary: Glossary;
  driver: Driver;
  /** The run on screen. */
  shown(): { status: Status; description: Description } | undefined;
  bookmark(): Bookmark;
  open(scenario: string, viewpoint: Viewpoint): void;
  openFile(file: File): void;
  startTour(): void;
}

/** The folders of the user's own computer are no part of a handout. */
function printedLink({ home, scenarios, panels }: DialogHost): string {
  const page = home.page?.startsWith("http") ? home.page : "index.html";
  const link = page + addressOf(scenarios.current.query, Object.entries(panels.viewpoint()));
  return link.length > MAX_PRINTED ? say("plate.long-link") : link;
}

export function dialogs(host: DialogHost): Sheets {
  const { home, scenarios, panels, lessons, editor, driver } = host;
  const then =
    <Args extends unknown[]>(close: () => void, act: (...args: Args) => void) =>
    (...args: Args): void => {
      close();
      act(...args);
    };
  const begin = (name: string, step: number): void => lessons.open([name], { step, isByUser: true });
  const visit = (scenario: string, viewpoint: Viewpoint): void => {
    // A writer looks for a scenario to insert.
    if (editor.root.hidden) lessons.close();
    host.open(scenario, viewpoint);
  };
  return {
    lessons(close) {
      const { place } = lessons;
      const writing = {
        write: then(close, () => editor.open()),
        edit: place && editor.root.hidden ? then(close, () => editor.edit(place)) : undefined,
      };
      return courseSheet(then(close, begin), then(close, host.openFile), writing);
    },
    gallery: (close, closed) => gallerySheet(then(close, visit), closed),
    help: (close) => helpSheet(host.glossary, home.isAlone ? then(close, host.startTour) : undefined),
    data(close, closed) {
      const shown = host.shown();
      if (shown?.description.query !== scenarios.current.query) return [element("p", {}, say("export.nothing"))];
      const onScreen = {
        field: panels.field.exhibit(),
        figures: figuresIn(panels.root),
        tables: panels.studies.tables,
      };
      const openFile = then(close, host.openFile);
      return dataSheet({ ...shown, ...onScreen, link: printedLink(host), driver, openFile }, closed);
    },
    share() {
      editor.catchUp();
      return shareSheet(home, scenarios.current.query, panels.viewpoint(), host.bookmark());
    },
  };
}
