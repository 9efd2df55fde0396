// The worker. Its first message is the wasm module, to which it answers whether that arrived. Each later one is a call.

import { initSync } from "../../pkg/patchlab";
import { answer, type Call, Engine, type ShowReply } from "./engine";

let engine: Engine | undefined;

self.onmessageerror = (): void => postMessage(false);

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | ArrayBuffer | Call>): void => {
  if (!("task" in data)) {
    initSync({ module: data });
    engine = new Engine();
    postMessage(true);
  } else if (engine) {
    const reply = answer(engine, data);
    const field = data.task === "show" && "output" in reply ? (reply.output as ShowReply).field : undefined;
    postMessage(reply, { transfer: field ? [field[1].buffer] : [] });
  }
};
