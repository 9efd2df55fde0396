// A canvas as a PNG that knows its size on paper.

import { say } from "../words";

/** The width of a page's text, in metres. */
const WIDTH = 0.15;
/** The signature and the header chunk, which must come first. */
const HEAD = 33;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

export async function png(canvas: HTMLCanvasElement): Promise<Blob> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error(say("failure.picture"));
  // The chunk pHYs: its length, its name, pixels per unit across and down, 1 for the metre, and a checksum.
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const offset of [8, 12]) view.setUint32(offset, Math.round(canvas.width / WIDTH));
  chunk[16] = 1;
  view.setInt32(17, crc32(chunk.subarray(4, 17)));
  return new Blob([blob.slice(0, HEAD), chunk, blob.slice(HEAD)], { type: "image/png" });
}
