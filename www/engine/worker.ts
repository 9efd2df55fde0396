// The worker. Its first message is the wasm module, and each later one a call.

import { initSync } from "../../pkg/patchlab";
import { answer, type Call, Engine, type Shown } from "./engine";

let engine: Engine | undefined;

self.onmessage = ({ data }: MessageEvent<ArrayBuffer | Call>): void => {
  if (data instanceof ArrayBuffer) {
    initSync({ module: data });
    engine = new Engine();
    postMessage("ready");
  } else if (engine) {
    const reply = answer(engine, data);
    const field = data.task === "show" && "output" in reply ? (reply.output as Shown).field : undefined;
    postMessage(reply, { transfer: field ? [field[1].buffer] : [] });
  }
};
