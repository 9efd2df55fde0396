// The wasm module that the bundle carries.

import packed from "asset:wasm";
import init from "../../pkg/patchlab";

let loading: Promise<ArrayBuffer> | undefined;

async function load(): Promise<ArrayBuffer> {
  const text = atob(packed);
  const zipped = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) zipped[i] = text.charCodeAt(i);
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = await new Response(stream).arrayBuffer();
  await init({ module_or_path: bytes });
  return bytes;
}

/** Starts the module on this thread, once, and gives its bytes for workers to start their own. */
export function loadWasm(): Promise<ArrayBuffer> {
  loading ??= load();
  return loading;
}
