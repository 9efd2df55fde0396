// What a lesson reads as plain text or code, although its writer can hardly have meant that.

import { say } from "../words";

const BLOCKS = ["scenario", "predict", "task", "variants", "about", "summary"];

/** `source` is the lesson as written, and `filled` the same with a variant's numbers in place. */
export function slipsIn(source: string, filled: string): { line: number; text: string }[] {
  const hasVariants = /^(```|~~~)\s?variants\s*$/im.test(source);
  let opening = "";
  const slipAt = (line: string): string | undefined => {
    const [, fence = "", name = ""] = /^\s*(`{3,}|~{3,})\s*(.*?)\s*$/.exec(line) ?? [];
    if (!fence || (opening && !fence.startsWith(opening))) {
      const [unknown] = (hasVariants && /\{\{\w+\}\}/.exec(line)) || [];
      return unknown && say("check.unknown-name", { name: unknown });
    }
    if (opening) {
      opening = "";
      return name && say("check.open-block");
    }
    opening = fence;
    const meant = BLOCKS.find((block) => block.slice(0, 3) === name.slice(0, 3).toLowerCase());
    return meant && meant !== name.toLowerCase() ? say("check.unknown-block", { name, meant }) : undefined;
  };
  return filled.split("\n").flatMap((line, i) => {
    const text = slipAt(line);
    return text ? [{ line: i + 1, text }] : [];
  });
}
