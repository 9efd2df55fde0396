// Files that a user opens.

import { button, element } from "../ui/dom";
import { say } from "../words";

/** Bytes in a scenario or a mesh. */
export const MOST_BYTES = 20_000_000;

/** Text in UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends. */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  try {
    const text = new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
    return text.replace(/\r\n?/g, "\n");
  } catch {
    throw new Error(say("file.not-text"));
  }
}

export async function bytesOf(file: Blob): Promise<Uint8Array> {
  if (file.size > MOST_BYTES)
    throw new Error(say("file.too-large", { size: Math.ceil(file.size / 1e6), most: MOST_BYTES / 1e6 }));
  return new Uint8Array(await file.arrayBuffer());
}

export function filePicker(label: string, chosen: (file: File) => void): HTMLElement {
  const input = element("input", { type: "file", hidden: "" });
  input.addEventListener("change", () => {
    for (const file of input.files ?? []) chosen(file);
    input.value = "";
  });
  return element(
    "span",
    {},
    button(label, () => input.click()),
    input,
  );
}

/** A file's bytes as the value of a scenario key. */
export function asValue(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return `base64:${btoa(text)}`;
}

/** What a file holds, going by how it begins. */
export function kindOf(bytes: Uint8Array): "scenario" | "lesson" | "mesh" {
  // Marks, blanks and the zero bytes of UTF-16 come before the first character.
  const first = String.fromCharCode(bytes.find((byte) => byte > 32 && byte < 128) ?? 0);
  return first === "{" ? "scenario" : /[$\d]/.test(first) ? "mesh" : "lesson";
}
