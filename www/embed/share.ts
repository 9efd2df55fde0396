// The Share dialog: a link, its QR code, snippets for a course page, and an offline copy.

import { encode } from "uqr";
import { copyable, fileName, Outbox } from "../export/deliver";
import { scormPackage } from "../homework/scorm";
import { COURSE } from "../lessons/course";
import { isPacked, pack } from "../lessons/format/packing";
import type { LessonPosition } from "../lessons/view/panel";
import { titleView } from "../lessons/view/prose";
import { addressOf, fitsInAddress } from "../state/links";
import { PANELS } from "../state/options";
import { button, element } from "../ui/common/dom";
import { VARY } from "../vary/variation";
import { say } from "../words";
import { type Bookmark, type Environment, optionsOf, type Program } from "./environment";

/** A QR code of more characters than this is too dense to scan from a projector. */
const MAX_IN_QR = 1200;
/** Mail and editors tend to cut addresses longer than this. */
const MAX_IN_LINK = 8000;

function qrCode(text: string): HTMLElement {
  if (text.length > MAX_IN_QR) return element("p", { class: "note" }, say("share.long-qr"));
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

function checkbox(label: string, checked: boolean, changed: () => void): [HTMLLabelElement, HTMLInputElement] {
  const input = Object.assign(element("input", { type: "checkbox" }), { checked, onchange: changed });
  return [element("label", { class: "check" }, input, label), input];
}

/** Markup for a tag, with this text inside. */
function tag(name: string, attributes: Record<string, string>, text = ""): string {
  const references: Record<string, string> = { "&": "amp", '"': "quot", "<": "lt", ">": "gt" };
  const escaped = (value: string): string => value.replace(/[&"<>]/g, (mark) => `&${references[mark]};`);
  const pairs = Object.entries(attributes).map(([attribute, value]) => ` ${attribute}="${escaped(value)}"`);
  return `<${name}${pairs.join("")}>${escaped(text)}</${name}>`;
}

function offlineCopy(program: Program, attributes: Record<string, string>): string {
  const source = String(program).replace(/<(\/script|!--)/gi, "\\x3C$1");
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8"><title>Patchlab</title>',
    '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
    '<meta name="color-scheme" content="light dark"><style>body{margin:0}patch-lab{--patchlab-height:100dvh}</style>',
    `<main>${tag("patch-lab", attributes)}</main>`,
    `<script data-wasm="${PACKED_WASM}">{const program=${source};`,
    `program(document.currentScript.dataset.wasm).openPage(program)}<${"/"}script>`,
  ].join("\n");
}

/** The lesson as students should get it, without the `marking` lines of its written answers. */
function withoutMarkingNotes(source: string): string {
  // Markdown's fences may be indented, and may consist of tildes or of more than three backticks.
  const explainBlock = /^ {0,3}(`{3,}|~{3,})[ \t]*explain\b.*?^ {0,3}\1/gims;
  return source.replace(explainBlock, (block) => block.replace(/^[ \t]*marking:.*\r?\n/gm, ""));
}

/** How another page finds the lesson. Without a network it must come whole, unless it is built in. */
function lessonAddress({ address, source }: LessonPosition, isOffline: boolean, isHandout: boolean): string {
  const text = isHandout ? withoutMarkingNotes(source) : source;
  if (address && (COURSE.includes(address) || (isPacked(address) && text === source))) return address;
  const url = address && URL.canParse(address, document.baseURI) ? new URL(address, document.baseURI).href : "";
  return !isOffline && url.startsWith("http") && !isPacked(address ?? "") ? url : pack(text);
}

/** The host's options for students, who should not get the large type of the lecturer's projector. */
function forStudents(options: Bookmark["options"]): Bookmark["options"] {
  const { theme, ...others } = options;
  return theme === "projector" ? others : options;
}

/** The offer of a lesson for a learning platform. */
function homework(program: Program, { options, lesson }: Bookmark, outbox: Outbox): Node[] {
  if (!lesson) return [];
  const shown = options.panels?.split(",") ?? PANELS;
  const attributes = {
    ...forStudents(options),
    panels: shown.filter((panel) => panel !== "tabs").join() || "field",
    lesson: lessonAddress(lesson, true, true),
    "data-scorm": "",
  };
  const name = fileName(lesson.title, "zip");
  // A platform shows a title as plain text.
  const title = element("span", {}, ...titleView(lesson.title)).textContent;
  const save = (): void => outbox.send(name, () => scormPackage(name, title, offlineCopy(program, attributes)));
  return [
    element(
      "div",
      { class: "homework" },
      button(say("share.scorm"), save),
      element("p", { class: "note" }, say("share.scorm.note")),
    ),
  ];
}

/** `viewpoint` holds the options that restore what is in view. */
export function shareDialog(
  home: Environment,
  query: string,
  viewpoint: Record<string, string>,
  bookmark: Bookmark,
): Node[] {
  const [{ page, module, program }, { lesson }] = [home, bookmark];
  const outbox = new Outbox();
  const body = element("div", { class: "share" });
  const show = (): void => {
    const scenario = isAfresh.checked ? "" : query;
    const options = (isOffline: boolean): Record<string, string> => ({
      ...(lesson && {
        ...(isAfresh.checked ? {} : optionsOf(lesson)),
        lesson: lessonAddress(lesson, isOffline, isAfresh.checked),
      }),
      ...(isAfresh.checked ? forStudents(bookmark.options) : bookmark.options),
      ...(keepsView.checked && !isAfresh.checked && viewpoint),
      ...(isBare.checked && { panels: "field,controls,results" }),
    });
    const attributes = (isOffline: boolean): Record<string, string> => ({
      ...(scenario && { scenario }),
      ...options(isOffline),
    });
    const link = (page ?? "") + addressOf(scenario, Object.entries(options(false)));
    const frame = tag("iframe", { src: link, title: "Patchlab", width: "100%", height: "720", style: "border: 0" });
    const script = module ? `${tag("script", { type: "module", src: module })}\n` : "";
    const save = button(say("share.offline"), () =>
      outbox.send(fileName(lesson?.title ?? "patchlab", "html"), () => offlineCopy(program, attributes(true))),
    );
    const hasLink = page && fitsInAddress(scenario);
    const notes = [
      !page && say("share.no-page"),
      hasLink && page.startsWith("file:") && say("share.local"),
      page && !hasLink && say("share.no-link"),
      hasLink && link.length > MAX_IN_LINK && say("share.long-link"),
    ];
    const texts = element(
      "div",
      {},
      ...(hasLink
        ? [copyable(say("share.link"), link), copyable(say("share.iframe"), frame)]
        : [copyable(say("export.scenario"), query)]),
      copyable(say("share.element"), script + tag("patch-lab", attributes(false), say("share.element.blank"))),
      module?.startsWith("http") ? element("p", { class: "note" }, say("share.element.note")) : "",
    );
    texts.append(save, ...notes.flatMap((note) => (note ? [element("p", { class: "note" }, note)] : [])));
    body.replaceChildren(texts, hasLink ? qrCode(link) : "");
    viewLabel.hidden = isAfresh.checked;
  };
  // A sweep that the user has set up is what they mean to share.
  const [viewLabel, keepsView] = checkbox(say("share.keep-view"), viewpoint.study === VARY, show);
  const [bareLabel, isBare] = checkbox(say("share.bare"), false, show);
  const hasVariants = lesson?.variant !== undefined;
  const [afreshLabel, isAfresh] = checkbox(
    say(hasVariants ? "share.afresh-variants" : "share.afresh"),
    hasVariants || lesson?.isDraft === true,
    show,
  );
  // The step and the variant that a writer happens to look at are nothing to hand out.
  afreshLabel.hidden = !lesson || lesson.isDraft;
  show();
  return [
    element("div", { class: "tools" }, viewLabel, bareLabel, afreshLabel),
    body,
    ...homework(program, bookmark, outbox),
    outbox.root,
  ];
}
