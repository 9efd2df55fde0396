// A canvas that fills its box with one pixel for each of the screen's, and knows its theme.

import { signal } from "@preact/signals-core";
import type { Canvas, Rect, Theme } from "../../generated/types";
import type { Point } from "../../plane";
import { element } from "../common/dom";

/** Canvases larger than this fail on phones. */
const MAX_PIXELS = 8e6;

export const SERIES_COLOURS = 8;

const themes = new EventTarget();

/** Reading a style makes the browser recompute all styles, so a theme is trusted for this many milliseconds. */
const THEME_LIFE = 500;
let known = new WeakMap<HTMLElement, { theme: Theme; time: number }>();

/** Has every canvas drawn again. */
export function themeChanged(): void {
  known = new WeakMap();
  themes.dispatchEvent(new Event("change"));
}

export function themeOf(node: HTMLElement): Theme {
  const [kept, time] = [known.get(node), performance.now()];
  if (kept && time - kept.time < THEME_LIFE) return kept.theme;
  const theme = readTheme(node);
  if (node.isConnected) known.set(node, { theme, time });
  return theme;
}

function readTheme(node: HTMLElement): Theme {
  const style = getComputedStyle(node);
  const colour = (name: string): Theme["text"] => {
    const digits = style.getPropertyValue(name).trim().slice(1);
    const value = Number.parseInt(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits, 16) || 0;
    return [value >> 16, (value >> 8) & 255, value & 255];
  };
  const series = Array.from({ length: SERIES_COLOURS }, (_, i) => colour(`--series-${i}`)) as Theme["series"];
  return { font: style.fontFamily, text: colour("--text"), axis: colour("--axis"), grid: colour("--grid"), series };
}

export class Stage {
  readonly canvas = element("canvas", { role: "img" });
  readonly root = element("div", { class: "stage" }, this.canvas);
  /** Undefined while the box has no size. */
  size: Canvas | undefined;
  /** The canvas's width in CSS pixels. */
  readonly cssWidth = signal(0);
  /** The canvas's box on screen. Asking for it lays out the page, so a drag keeps it until something scrolls. */
  #box: DOMRect | undefined;

  /** `changed` is called when the size, the pixel ratio or the theme changes. */
  constructor(changed: (size: Canvas | undefined) => void, lifetime: AbortSignal) {
    const forgetBox = (): void => {
      this.#box = undefined;
    };
    addEventListener("scroll", forgetBox, { capture: true, passive: true, signal: lifetime });
    // A finger does not hover first, and the page may have shifted since its last touch.
    this.root.addEventListener("pointerdown", forgetBox, { capture: true });
    const measure = (): void => {
      forgetBox();
      // Chromium prints a canvas that is drawn for the printer stroke by stroke, on opaque white.
      if (this.root.closest(".desk.held")) return;
      const { clientWidth, clientHeight } = this.root;
      // A slide that CSS enlarges needs more pixels too.
      const zoom = Math.max(1, this.root.getBoundingClientRect().width / clientWidth);
      const ratio = Math.min(
        devicePixelRatio * (zoom > 1.02 ? zoom : 1),
        Math.sqrt(MAX_PIXELS / (clientWidth * clientHeight)),
      );
      const [width, height] = [Math.round(clientWidth * ratio), Math.round(clientHeight * ratio)];
      // Drawings grow with the text round them.
      const unit = (ratio * Number.parseFloat(getComputedStyle(this.root).fontSize)) / 14;
      this.size = width > 0 && height > 0 ? { width, height, unit } : undefined;
      // A box of fractional size would otherwise stretch the canvas by a fraction of a pixel, and blur it.
      Object.assign(this.canvas.style, { width: `${width / ratio}px`, height: `${height / ratio}px` });
      this.cssWidth.value = width / ratio;
      changed(this.size);
    };
    const observer = new ResizeObserver(measure);
    observer.observe(this.root);
    lifetime.addEventListener("abort", () => observer.disconnect());
    const watchRatio = (): void => {
      const onChange = (): void => {
        measure();
        watchRatio();
      };
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", onChange, {
        once: true,
        signal: lifetime,
      });
    };
    watchRatio();
    // A deck changes its scale just after the window, and no observer hears of that.
    addEventListener("resize", () => requestAnimationFrame(measure), { signal: lifetime });
    themes.addEventListener("change", measure, { signal: lifetime });
  }

  /**
   * The point of `window` under the pointer, if `area` (in canvas pixels) shows that window.
   * It goes by the canvas's box on screen, so it holds inside a slide that CSS has scaled.
   */
  locate(event: MouseEvent, area: Rect, window: Rect): Point {
    const isDrag = event.type === "pointermove" && event.buttons !== 0;
    const box = (isDrag && this.#box) || this.canvas.getBoundingClientRect();
    this.#box = box;
    const column = ((event.clientX - box.left) / box.width) * this.canvas.width;
    const row = ((event.clientY - box.top) / box.height) * this.canvas.height;
    return [
      window.x0 + ((column - area.x0) / (area.x1 - area.x0)) * (window.x1 - window.x0),
      window.y0 + ((area.y1 - row) / (area.y1 - area.y0)) * (window.y1 - window.y0),
    ];
  }
}
