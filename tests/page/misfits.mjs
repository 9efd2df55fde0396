// Finds text that is cut off or that lies on other text, in the page and on its canvases.

import { expect } from "@playwright/test";

/** Runs before the page does, and notes the box of every text that a canvas draws. */
export function recordCanvasText() {
  const context = CanvasRenderingContext2D.prototype;
  const { fillText, clearRect } = context;
  context.clearRect = function (...box) {
    const [x, y, width, height] = box;
    const isWhole = width >= this.canvas.width && height >= this.canvas.height;
    const stays = ({ box: text }) => text.left < x || text.top > y + height;
    this.canvas.texts = isWhole ? [] : this.canvas.texts?.filter(stays);
    clearRect.apply(this, box);
  };
  context.fillText = function (text, x, y) {
    const ink = this.measureText(text);
    const [a, b] = [
      { x: x - ink.actualBoundingBoxLeft, y: y - ink.actualBoundingBoxAscent },
      { x: x + ink.actualBoundingBoxRight, y: y + ink.actualBoundingBoxDescent },
    ].map((corner) => this.getTransform().transformPoint(corner));
    this.canvas.texts ??= [];
    this.canvas.texts.push({ text, box: new DOMRect(a.x, a.y, b.x - a.x, b.y - a.y) });
    fillText.call(this, text, x, y);
  };
}

/** Runs in the page, on a part of the laboratory. Whatever matches `scrolling` may hold more than it shows. */
export function misfitsIn(root, scrolling) {
  const found = [];
  const sticksOut = (box, room, isFreeBelow) =>
    Math.max(
      room.left - box.left,
      box.right - room.right,
      ...(isFreeBelow ? [] : [room.top - box.top, box.bottom - room.bottom]),
    ) > 1.5;
  const compare = (texts) => {
    for (const [i, a] of texts.entries()) {
      for (const b of texts.slice(0, i).filter(({ layer }) => layer === a.layer)) {
        const across = Math.min(a.box.right, b.box.right) - Math.max(a.box.left, b.box.left);
        const down = Math.min(a.box.bottom, b.box.bottom) - Math.max(a.box.top, b.box.top);
        if (across > 1.5 && down > 0.3 * Math.min(a.box.height, b.box.height))
          found.push(`“${a.text}” is on “${b.text}”`);
      }
    }
  };
  const isShown = (node) => node.checkVisibility({ visibilityProperty: true }) && !node.closest(".unseen");

  const rooms = new Map();
  /** What an element means for the texts in it, which are many. */
  const roomOf = (node) => {
    if (rooms.has(node)) return rooms.get(node);
    const isBox = getComputedStyle(node).overflow !== "visible" || node.matches("button, .left, .middle, .stage, .lab");
    const bounds = isBox && node.offsetWidth > 0 && node.getBoundingClientRect();
    return rooms
      .set(node, { bounds, scrolls: node.matches(scrolling), ends: node.matches(".table, .equation") })
      .get(node);
  };

  const texts = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const [{ data: text, parentElement: parent }, range] = [walker.currentNode, new Range()];
    if (!text.trim() || !isShown(parent) || parent.closest("select, textarea")) continue;
    range.selectNode(walker.currentNode);
    for (const box of range.getClientRects()) {
      // Formulas set their own symbols, and the tour and the answers float above the page.
      if (!parent.closest("math")) texts.push({ text, box, layer: parent.closest(`.answer, .tour, ${scrolling}`) });
      // The boxes of a font for formulas are far taller than its letters.
      let isScrolled = parent.closest("math") !== null;
      for (let room = parent; room && !roomOf(room).ends; room = room.parentElement) {
        const { bounds, scrolls } = roomOf(room);
        isScrolled ||= scrolls;
        if (bounds && sticksOut(box, bounds, isScrolled))
          found.push(`“${text}” leaves ${room.className || room.localName}`);
      }
    }
  }

  const ruler = new OffscreenCanvas(1, 1).getContext("2d");
  for (const menu of [...root.querySelectorAll("select")].filter(isShown)) {
    const [text, style] = [menu.selectedOptions[0]?.text ?? "", getComputedStyle(menu)];
    ruler.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    if (ruler.measureText(text).width + 24 > menu.clientWidth) found.push(`“${text}” does not fit its menu`);
  }

  // The matrix has its numbers in an overlay, and not on its canvas.
  for (const canvas of [...root.querySelectorAll(".stage canvas:not(.matrix *)")].filter(isShown)) {
    if (!canvas.texts?.length) found.push("a canvas has no text");
    const [place, own] = [canvas.getBoundingClientRect(), canvas.texts ?? []];
    const scale = place.width / canvas.width;
    for (const {
      text,
      box: { left, right, top, bottom },
    } of own) {
      const box = new DOMRect(
        place.x + scale * left,
        place.y + scale * top,
        scale * (right - left),
        scale * (bottom - top),
      );
      texts.push({ text, box, layer: canvas.closest(scrolling) });
      if (sticksOut(box, place)) found.push(`“${text}” leaves its canvas`);
    }
    const room = canvas.closest(".iteration")?.getBoundingClientRect();
    if (room && sticksOut(place, room)) found.push("a chart is cut off");
  }
  // Plain numbers are far quicker to read than those of a DOMRect.
  compare(texts.map((entry) => ({ ...entry, box: entry.box.toJSON() })));
  if (document.documentElement.scrollWidth > innerWidth) found.push("the page scrolls sideways");
  return [...new Set(found)];
}

/** A legend that appears takes room from a canvas, which is drawn again only some frames later. So this waits for a fit. */
export function expectNoMisfits(part, scrolling, where) {
  const misfits = () => part.evaluate(misfitsIn, scrolling);
  return expect.configure({ soft: true }).poll(misfits, { message: where, timeout: 10_000 }).toEqual([]);
}
