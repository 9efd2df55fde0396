// Points and rectangles in the plane.

import type { Rect } from "./generated/types";

export type Point = [x: number, y: number];

/** A rectangle, rotated anticlockwise about its centre by `angle` degrees. */
export interface RotatedRect {
  rect: Rect;
  angle: number;
}

export function clamp(x: number, low: number, high: number): number {
  return Math.min(Math.max(x, low), high);
}

/** Rounded to so many decimal places, which may be fewer than none. */
export function rounded(x: number, places: number): number {
  return places >= 0 ? Number(x.toFixed(places)) : Math.round(x / 10 ** -places) * 10 ** -places;
}

export function clampedTo({ x0, x1, y0, y1 }: Rect, [x, y]: Point): Point {
  return [clamp(x, x0, x1), clamp(y, y0, y1)];
}

export function centre({ x0, x1, y0, y1 }: Rect): Point {
  return [(x0 + x1) / 2, (y0 + y1) / 2];
}

export function contains({ x0, x1, y0, y1 }: Rect, [x, y]: Point): boolean {
  return x0 <= x && x <= x1 && y0 <= y && y <= y1;
}

export function overlaps(a: Rect, b: Rect): boolean {
  return a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1;
}

export function rotated([x, y]: Point, degrees: number): Point {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [cos * x - sin * y, sin * x + cos * y];
}

export function grown({ x0, x1, y0, y1 }: Rect, [x, y]: Point): Rect {
  return { x0: x0 - x, x1: x1 + x, y0: y0 - y, y1: y1 + y };
}

/** How much further a rectangle reaches along x and y once it is rotated. */
export function overhang({ rect, angle }: RotatedRect): Point {
  const [x, y] = [(rect.x1 - rect.x0) / 2, (rect.y1 - rect.y0) / 2];
  const [a, b] = [rotated([x, y], angle), rotated([x, -y], angle)];
  return [Math.max(Math.abs(a[0]), Math.abs(b[0])) - x, Math.max(Math.abs(a[1]), Math.abs(b[1])) - y];
}

/** Whether a point is within closed lines, which may bound several pieces with holes. */
export function encloses(lines: Point[][], [x, y]: Point): boolean {
  let isInside = false;
  for (const line of lines) {
    for (let i = 1; i < line.length; i++) {
      const [[ax, ay], [bx, by]] = [line[i - 1], line[i]] as [Point, Point];
      if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) isInside = !isInside;
    }
  }
  return isInside;
}
