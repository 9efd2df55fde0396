// Reads the texts of options, and collects a sentence for each text that it cannot read.

import { say } from "../words";

export type OptionSource = (name: string) => string | null | undefined;

export class OptionReader {
  readonly faults: string[] = [];
  readonly #source: OptionSource;

  constructor(source: OptionSource) {
    this.#source = source;
  }

  text(name: string): string | undefined {
    return this.#source(name)?.trim() || undefined;
  }

  /** The words between the option's commas or spaces, in lower case. */
  words(name: string): string[] {
    return (this.text(name) ?? "")
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean);
  }

  among<T extends string>(name: string, allowed: readonly T[]): T[] {
    return this.words(name).flatMap((word) => {
      const known = allowed.filter((candidate) => candidate === word);
      if (known.length === 0)
        this.faults.push(say("option.unknown", { name, word: word.slice(0, 40), allowed: allowed.join(", ") }));
      return known;
    });
  }

  count(name: string, least: number): number | undefined {
    const [word] = this.words(name);
    if (word && /^\d{1,6}$/.test(word) && Number(word) >= least) return Number(word);
    if (word) this.faults.push(say("option.not-a-count", { name, least }));
    return undefined;
  }

  /** Two numbers. The message for any other text gives the `example`. */
  pair(name: string, example: string): [number, number] | undefined {
    const numbers = this.words(name).map(Number);
    if (numbers.length === 2 && numbers.every(Number.isFinite)) return numbers as [number, number];
    this.faults.push(say("option.not-a-pair", { name, example }));
    return undefined;
  }
}
