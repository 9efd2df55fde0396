// Numbers for people to read.

import { say } from "../../words";

function withMinus(text: string): string {
  return text.replaceAll("-", "−");
}

/** Three significant digits, as in the papers' tables. */
export function scientific(x: number): string {
  return x === 0 ? "0" : withMinus(x.toExponential(2).replace("e+", "e"));
}

export function decimal(x: number, digits = 4): string {
  const size = Math.abs(x);
  return size !== 0 && (size < 1e-3 || size >= 1e5) ? scientific(x) : withMinus(String(Number(x.toPrecision(digits))));
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000
    ? say("duration.milliseconds", { time: Math.max(1, Math.round(milliseconds)) })
    : say("duration.seconds", { time: (milliseconds / 1000).toFixed(1) });
}
