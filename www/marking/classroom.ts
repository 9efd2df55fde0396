// A class that is being marked: its lesson, its sheets, and how far the reading and the marking have come. It builds no DOM.

import { batch, signal } from "@preact/signals-core";
import { decode, kindOf } from "../export/read";
import { readSheet, type SheetData } from "../homework/sheet-data";
import { lessonFor } from "../lessons/marks/enrol";
import { remembering, type Solve } from "../lessons/marks/judge";
import { nameOfLesson, type Question, questionsOf } from "../lessons/marks/questions";
import { say, sentence } from "../words";
import { filesIn, type HandedFile } from "./files";
import { type MarkedSheet, markSheet } from "./mark-sheet";

export interface ClassroomHost {
  solve: Solve;
  /** Ends what is being solved. */
  stop(): void;
  /** The text of the built-in lesson with this name, if there is one. */
  builtInLesson(name: string): string | undefined;
}

export interface ClassLesson {
  source: string;
  name: string;
  title: string;
  /** For the table's headings. Each student's own questions have the numbers of that student's variant. */
  questions: Question[];
}

/** A file that is not marked, with a sentence on why. */
export interface SetAside {
  file: string;
  reason: string;
}

interface ReadSheet {
  file: string;
  data: SheetData;
  /** Which drop or choice of files brought the sheet, counted from 1. */
  delivery: number;
}

export interface Outcome {
  marked: MarkedSheet[];
  setAside: SetAside[];
  /** The files and the sheets that are still to be read or marked. */
  waiting: number;
}

/** Lets the page paint and take input. A timer would be slowed down in a tab that is out of sight. */
function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(undefined);
  return new Promise<void>((resolve) => {
    port1.onmessage = () => resolve();
  }).finally(() => port1.close());
}

export class Classroom {
  readonly lesson = signal<ClassLesson | undefined>();
  /** Changes when the work ends or is cancelled, and not with each sheet. */
  readonly outcome = signal<Outcome>({ marked: [], setAside: [], waiting: 0 });
  /** Undefined unless files are being read or marked. */
  readonly progress = signal<{ stage: "reading" | "marking"; done: number; total: number } | undefined>();
  readonly #host: ClassroomHost;
  #unread: (HandedFile & { delivery: number })[] = [];
  #unreadable: SetAside[] = [];
  #sheets: ReadSheet[] = [];
  /** One for each sheet that has been marked so far, in the order of the sheets. */
  #results: (MarkedSheet | SetAside)[] = [];
  #deliveries = 0;
  /** Stands for the work in hand. Work that finds another value here has been cancelled. */
  #job: symbol | undefined;

  constructor(host: ClassroomHost) {
    this.#host = host;
  }

  /** Marks the sheets by this lesson from now on. Throws if the lesson cannot be read, and then changes nothing. */
  setLesson(source: string): void {
    if (source === this.lesson.value?.source) return;
    const lesson = lessonFor(source, "");
    const questions = questionsOf(lesson, "");
    if (questions.length === 0) throw new Error(say("marking.no-questions"));
    this.lesson.value = { source, name: nameOfLesson(lesson), title: lesson.title, questions };
    this.#results = [];
  }

  /** Takes sheets, a lesson and archives of them, in any order. Resolves when the work has ended or been cancelled. */
  async add(files: File[]): Promise<void> {
    const delivery = ++this.#deliveries;
    for (const file of (await Promise.all(files.map(filesIn))).flat()) this.#unread.push({ ...file, delivery });
    return this.resume();
  }

  async resume(): Promise<void> {
    this.#host.stop();
    const [job, solve, total] = [Symbol(), remembering(this.#host.solve), this.#unread.length];
    this.#job = job;
    for (let file = this.#unread[0]; file; file = this.#unread[0]) {
      this.progress.value = { stage: "reading", done: total - this.#unread.length, total };
      const content = await file.read().catch((error: Error) => error);
      await pause();
      if (job !== this.#job) return;
      this.#unread.shift();
      this.#take(file.name, content, file.delivery);
    }
    const lesson = this.lesson.value;
    for (const sheet of lesson ? this.#sheets.slice(this.#results.length) : []) {
      this.progress.value = { stage: "marking", done: this.#results.length, total: this.#sheets.length };
      const result = await this.#mark(lesson as ClassLesson, sheet, solve);
      await pause();
      if (job !== this.#job) return;
      this.#results.push(result);
    }
    this.cancel();
  }

  /** Stops the work. What is marked stays, and `resume` goes on with the rest. */
  cancel(): void {
    this.#job = undefined;
    this.#host.stop();
    const results = this.#results;
    batch(() => {
      this.progress.value = undefined;
      this.outcome.value = {
        marked: results.filter((result) => "answers" in result),
        setAside: [...this.#unreadable, ...results.filter((result) => "reason" in result)],
        waiting: this.#unread.length + this.#sheets.length - results.length,
      };
    });
  }

  clear(): void {
    [this.#unread, this.#unreadable, this.#sheets, this.#results] = [[], [], [], []];
    this.lesson.value = undefined;
    this.cancel();
  }

  #take(file: string, content: Uint8Array | Error, delivery: number): void {
    this.#unreadable = this.#unreadable.filter((known) => known.file !== file);
    try {
      if (content instanceof Error) throw content;
      if (!/\.html?$/i.test(file) && kindOf(content) === "lesson") {
        this.setLesson(decode(content));
        return;
      }
      const data = readSheet(content);
      const builtIn = this.lesson.value ? undefined : this.#host.builtInLesson(data.lesson.name);
      if (builtIn) this.setLesson(builtIn);
      // A lecturer may hand over the whole folder again, when a late sheet has come.
      const isRepeat = (known: ReadSheet): boolean =>
        known.file === file && known.delivery < delivery && JSON.stringify(known.data) === JSON.stringify(data);
      if (!this.#sheets.some(isRepeat)) this.#sheets.push({ file, data, delivery });
    } catch (error) {
      this.#unreadable.push({ file, reason: sentence((error as Error).message) });
    }
  }

  #mark({ source, name }: ClassLesson, { file, data }: ReadSheet, solve: Solve): Promise<MarkedSheet | SetAside> {
    const isBuiltIn = this.#host.builtInLesson(data.lesson.name) === source;
    const lesson = { source, name: isBuiltIn ? data.lesson.name : name, isBuiltIn };
    return markSheet(lesson, file, data, solve).catch((error: Error) => ({
      file,
      reason: sentence(error.message ?? ""),
    }));
  }
}
