// What scripts/build.mjs provides, and a module that comes without types.

/** The program's argument: the wasm module, packed with Zstandard, in base64. */
declare const PACKED_WASM: string;

/** The worker's bundled script. */
declare module "asset:worker" {
  const text: string;
  export default text;
}

declare module "asset:styles" {
  const text: string;
  export default text;
}

/** The Markdown of the built-in lessons by name, in their order. */
declare module "asset:lessons" {
  const sources: Record<string, string>;
  export default sources;
}

/** The address of a published manual, or "" if the build was told of none. */
declare module "asset:manual-url" {
  const address: string;
  export default address;
}

declare module "gifenc" {
  type Palette = number[][];
  export function quantize(rgba: Uint8ClampedArray, colours: number): Palette;
  export function GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: { palette: Palette; delay: number }): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
}
