// The wasm module that the bundle carries.

import { decompress } from "fzstd";
import init from "../../pkg/patchlab";

export interface Wasm {
  /** Workers share it, and with it the work of compiling and optimising. */
  module: WebAssembly.Module;
  /** For a worker that may not be sent a module. */
  bytes: ArrayBuffer;
}

let loading: Promise<Wasm> | undefined;

async function load(): Promise<Wasm> {
  const text = atob(PACKED_WASM);
  const zipped = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) zipped[i] = text.charCodeAt(i);
  const bytes = decompress(zipped).slice().buffer;
  const module = await WebAssembly.compile(bytes);
  await init({ module_or_path: module });
  return { module, bytes };
}

/** Compiles the module and starts it on this thread, once. */
export function loadWasm(): Promise<Wasm> {
  loading ??= load();
  return loading;
}
