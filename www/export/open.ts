// Opens a file that was chosen or dropped: a scenario, a lesson or a mesh, whole or not at all.

import { describeScenario } from "../../pkg/patchlab";
import { SolverError } from "../engine/faults";
import type { Lessons } from "../lessons/view/panel";
import type { Store } from "../state/store";
import { say } from "../words";
import { asValue, bytesOf, decode, kindOf } from "./read";

/** Rejects with the cause, and then changes nothing. A figure with locked keys takes no file. */
export async function openFile(file: File, store: Store, lessons: Lessons): Promise<void> {
  const bytes = await bytesOf(file);
  const kind = kindOf(bytes);
  if (!store.locks.isEmpty) throw new Error(say("file.locked"));
  if (!kind) throw new Error(say("file.unknown"));
  if (kind === "lesson") {
    lessons.start(decode(bytes), { isByUser: true, isVariantInherited: true });
  } else if (kind === "scenario") {
    const [fault] = describeScenario(decode(bytes)).faults;
    if (fault) throw new SolverError(fault);
    store.open(decode(bytes));
  } else {
    if (!store.description.value.keys.includes("meshFile")) throw new Error(say("file.no-mesh-here"));
    const fault = store.edit([["meshFile", asValue(bytes)]]);
    if (fault) throw new Error(fault.cause);
  }
}

export function onDrop(node: HTMLElement, dropped: (file: File) => void): void {
  node.addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  node.addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    dropped(file);
  });
}
