// Helpers on top of @preact/signals-core.

import { computed, type ReadonlySignal } from "@preact/signals-core";

/** Calls `listener` with the signal's value now and after each change, until `lifetime` ends. */
export function subscribe<T>(source: ReadonlySignal<T>, listener: (value: T) => unknown, lifetime: AbortSignal): void {
  lifetime.addEventListener(
    "abort",
    source.subscribe((value) => void listener(value)),
  );
}

/** The same without the first call. */
export function onChange<T>(source: ReadonlySignal<T>, listener: (value: T) => unknown, lifetime: AbortSignal): void {
  let isFirst = true;
  subscribe(source, (value) => isFirst || listener(value), lifetime);
  isFirst = false;
}

/** A computed signal for plain data. It counts as changed only if its content has changed, and not just its identity. */
export function computedByValue<T>(compute: () => T): ReadonlySignal<T> {
  let kept: { value: T; json: string | undefined } | undefined;
  return computed(() => {
    const value = compute();
    const json = JSON.stringify(value);
    if (!kept || kept.json !== json) kept = { value, json };
    return kept.value;
  });
}
