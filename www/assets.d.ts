// Modules that scripts/build.mjs makes, and one that comes without types.

/** The wasm module, gzipped, in base64. */
declare module "asset:wasm" {
  const text: string;
  export default text;
}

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

declare module "gifenc" {
  type Palette = number[][];
  export function quantize(rgba: Uint8ClampedArray, colours: number): Palette;
  export function GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: { palette: Palette; delay: number }): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
}
