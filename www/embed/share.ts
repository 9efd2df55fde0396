// The Share dialog: a link, its QR code, snippets for a course page, and an offline copy.

import { encode } from "uqr";
import { copyable, Outbox } from "../export/deliver";
import { addressOf } from "../options";
import { button, checkbox, element } from "../ui/dom";
import { say } from "../words";

/** Where a laboratory lives. */
export interface Home {
  /** The address of the module that is running, unless the code is part of the page itself. */
  module?: string;
  /** Whether the laboratory has a browser tab to itself. */
  isAlone?: boolean;
  /** Hears of the theme and the place in a lesson: at the start, when the user turns to a step, and on any other change. */
  moved?(place: Bookmark, cause: "start" | "turn" | "change"): void;
  /** The text of a lesson without an address, which was open before the page was loaded again. */
  lessonText?(): string | undefined;
}

/** What a link needs beside the scenario to bring a user back. */
export interface Bookmark {
  /** The theme, the lesson and its step. */
  options: Record<string, string>;
  /** The lesson, if it has no address. */
  lessonText: string | undefined;
}

/** A QR code of more characters than this is too dense to scan from a projector. */
const MOST_IN_QR = 1200;
/** Mail and editors tend to cut addresses longer than this. */
const MOST_IN_LINK = 8000;
const SOURCE_ID = "patchlab-source";

function qrCode(text: string): HTMLElement {
  if (text.length > MOST_IN_QR) return element("p", { class: "note" }, say("share.long-qr"));
  const { data, size } = encode(text, { border: 4 });
  const canvas = element("canvas", { class: "qr", role: "img", "aria-label": say("share.qr") });
  const scale = 8;
  canvas.width = canvas.height = size * scale;
  const context = canvas.getContext("2d");
  for (const [row, line] of data.entries()) {
    for (const [column, isDark] of line.entries()) {
      if (!context) continue;
      context.fillStyle = isDark ? "#000" : "#fff";
      context.fillRect(column * scale, row * scale, scale, scale);
    }
  }
  return canvas;
}

/** Markup for a tag. The parser of an inert document does the escaping, and starts no element. */
function tag(name: string, attributes: Record<string, string>): string {
  const node = document.implementation.createHTMLDocument().createElement(name);
  for (const [attribute, value] of Object.entries(attributes)) node.setAttribute(attribute, value);
  return node.outerHTML;
}

async function offlineCopy(home: Home, attributes: Record<string, string>): Promise<string> {
  let source = document.getElementById(SOURCE_ID)?.textContent;
  if (!source && home.module) {
    const response = await fetch(home.module);
    if (!response.ok) throw new Error(say("failure.module", { status: response.status }));
    source = await response.text();
  }
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8"><title>Patchlab</title>',
    '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
    "<style>body{margin:0}patch-lab{--patchlab-height:100dvh}</style>",
    `<main>${tag("patch-lab", attributes)}</main>`,
    `<script type="module" id="${SOURCE_ID}">${source?.replace(/<(\/script|!--)/gi, "\\x3C$1")}<${"/"}script>`,
  ].join("\n");
}

/** `viewpoint` holds the options that restore what is in view. */
export function shareSheet(home: Home, query: string, viewpoint: Record<string, string>, bookmark: Bookmark): Node[] {
  const { "lesson-step": _, ...withoutLesson } = bookmark.options;
  const isHere = !home.module || home.module.startsWith("blob:") || document.getElementById(SOURCE_ID);
  const page = new URL(isHere ? location.href : new URL("index.html", home.module));
  page.search = page.hash = "";
  const outbox = new Outbox();
  const body = element("div", { class: "share" });
  const show = (): void => {
    const options = {
      ...(bookmark.lessonText ? withoutLesson : bookmark.options),
      ...(keepsView.checked ? viewpoint : {}),
      ...(isBare.checked ? { panels: "field,controls,results" } : {}),
    };
    const [link, attributes] = [page.href + addressOf(query, Object.entries(options)), { scenario: query, ...options }];
    const frame = tag("iframe", { src: link, title: "Patchlab", width: "100%", height: "720", style: "border: 0" });
    const script = tag("script", {
      type: "module",
      src: isHere ? new URL("patchlab.js", page).href : (home.module ?? ""),
    });
    const save = button(say("share.offline"), () => outbox.send("patchlab.html", () => offlineCopy(home, attributes)));
    const notes = [
      page.protocol === "file:" && say("share.local"),
      link.length > MOST_IN_LINK && say("share.long-link"),
      bookmark.lessonText && say("share.own-lesson"),
    ];
    const texts = element(
      "div",
      {},
      copyable(say("share.link"), link),
      copyable(say("share.iframe"), frame),
      copyable(say("share.element"), `${script}\n${tag("patch-lab", attributes)}`),
    );
    texts.append(save, ...notes.flatMap((note) => (note ? [element("p", { class: "note" }, note)] : [])));
    body.replaceChildren(texts, qrCode(link));
  };
  const [viewLabel, keepsView] = checkbox(say("share.keep-view"), false, show);
  const [bareLabel, isBare] = checkbox(say("share.bare"), false, show);
  show();
  return [element("div", { class: "tools" }, viewLabel, bareLabel), body, outbox.root];
}
