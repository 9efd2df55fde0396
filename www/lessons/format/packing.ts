// A lesson's whole text as an address, so that a link or an offline copy can hold a lesson that is on no server.

import { deflateSync, inflateSync } from "fflate";
import { asValue } from "../../export/read";
import { say } from "../../words";
import { MAX_CHARACTERS } from "./lesson";

/** The digit is the version of this format: UTF-8, raw deflate, and base64 in the alphabet for addresses. */
const PREFIX = "packed1.";

export function isPacked(address: string): boolean {
  return address.startsWith(PREFIX) && !address.slice(PREFIX.length).includes(".");
}

export function pack(text: string): string {
  const encoded = asValue(deflateSync(new TextEncoder().encode(text), { level: 9 })).slice("base64:".length);
  return PREFIX + encoded.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function unpack(address: string): string {
  try {
    const encoded = address.slice(PREFIX.length, PREFIX.length + 2 * MAX_CHARACTERS);
    const bytes = Uint8Array.from(atob(encoded.replaceAll("-", "+").replaceAll("_", "/")), (byte) =>
      byte.charCodeAt(0),
    );
    // What does not fit is dropped, and what fits is then too long to be read.
    return new TextDecoder().decode(inflateSync(bytes, { out: new Uint8Array(4 * MAX_CHARACTERS) }));
  } catch {
    throw new Error(say("lesson.damaged-link"));
  }
}
