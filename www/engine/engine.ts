// What the solver can be asked, in a worker or on the page's own thread.

import { amend, LiveRun, LiveStudy, memoryUsed, solve } from "../../pkg/patchlab";
import type {
  Analysis,
  Canvas,
  Depiction,
  Description,
  Drawing,
  ErrorKind,
  Fault,
  FieldView,
  Inspection,
  MatrixLegend,
  Preparation,
  Progress,
  Refinement,
  Report,
  Status,
  Verdict,
} from "../generated/types";
import type { SolveOptions } from "../public";
import { isFault } from "./faults";

/** Analysis that is quicker than this, in milliseconds, is waited for. */
const QUICK_MS = 40;

export interface ShowRequest {
  scenario: string;
  frame: number;
  /** Undefined if the field is not on show. */
  view: FieldView | undefined;
  /** The square for the picture of the matrix, if that is on show. */
  matrix?: Canvas | undefined;
  focus: [number, number];
  /** The id of the chart along the interfaces. */
  trace: string;
  /** How long to iterate before replying, in milliseconds. */
  slice: number;
  /** The phase ωt at which a wave is drawn. It is 0 unless the wave is in motion. */
  phase?: number;
  /** The pixels of a picture that has been painted. A new array for each picture would keep the garbage collector busy. */
  spare?: Uint8Array<ArrayBuffer> | undefined;
}

export type FieldDrawing = [drawing: Drawing, pixels: Uint8Array<ArrayBuffer>];
export type MatrixDrawing = [legend: MatrixLegend, pixels: Uint8Array<ArrayBuffer>];

export interface ShowReply {
  status: Status;
  field: FieldDrawing | undefined;
  matrix: MatrixDrawing | undefined;
  /** The frame that the field is of. */
  depiction: Depiction;
  /** Whether its analysis is likely to be quick. */
  isAnalysisQuick: boolean;
  /** Spent on assembly, factorisation and iteration. */
  milliseconds: number;
  /** Bytes that the solver holds. */
  memory: number;
}

export class Engine {
  readonly #run = new LiveRun();
  #loaded: string | undefined;
  #isPreparing = false;
  /** The number of frames of the run that is loaded. */
  #frames = 0;
  #solveMs = 0;
  #analysisMs = 0;
  #drawMs = 0;
  #study: LiveStudy | undefined;
  /** The last picture of the matrix, which is the same at every step, and what it was drawn for. */
  #matrix: { subject: string; drawing: MatrixDrawing } | undefined;

  solve({ scenario, ...options }: { scenario: string } & SolveOptions): Report {
    const { reference = false, analysis = true, solution = false, matrices = false } = options;
    return solve(scenario, reference, analysis, solution, matrices);
  }

  amend({ scenario, edits }: { scenario: string; edits: [key: string, text: string][] }): Description {
    return amend(scenario, edits);
  }

  /** There is nothing to show until the local problems are solved. */
  show(request: ShowRequest): ShowReply | Preparation {
    const { scenario, frame, view, matrix: square, focus, trace, slice } = request;
    const start = performance.now();
    if (scenario !== this.#loaded) {
      this.#loaded = this.#matrix = undefined;
      this.#solveMs = this.#drawMs = 0;
      this.#run.load(scenario);
      this.#loaded = scenario;
      this.#isPreparing = true;
    }
    const preparation = this.#prepare(slice);
    if (preparation) {
      this.#solveMs += performance.now() - start;
      return preparation;
    }
    // Pictures of a run under way may take a fifth of its time.
    const hasWorked = this.#run.advance(Math.max(slice, 4 * this.#drawMs));
    const solved = performance.now();
    if (hasWorked || this.#isPreparing) this.#solveMs += solved - start;
    this.#isPreparing = false;
    const status = this.#run.status(frame, ...focus, trace);
    this.#frames = status.frames;
    const depiction = this.#run.depiction(frame, view?.quantity ?? "");
    const field = this.#drawField(request, depiction.frame);
    const matrix = square && this.#drawMatrix(square, focus);
    this.#drawMs = performance.now() - solved;
    const isAnalysisQuick = status.outcome !== undefined && this.#solveMs < QUICK_MS && this.#analysisMs < QUICK_MS;
    return { status, field, matrix, depiction, isAnalysisQuick, milliseconds: this.#solveMs, memory: memoryUsed() };
  }

  /** The field of the run that is loaded, without its status. Undefined if another run is loaded by now. */
  redraw(request: Omit<ShowRequest, "slice">): FieldDrawing | undefined {
    const { scenario, frame, view } = request;
    if (scenario !== this.#loaded || this.#isPreparing) return undefined;
    return this.#drawField(request, this.#run.depiction(frame, view?.quantity ?? "").frame);
  }

  /** Draws the frame `depicted`, which stands for the requested one. */
  #drawField(request: Omit<ShowRequest, "slice">, depicted: number): FieldDrawing | undefined {
    const { frame, view, phase = 0, spare } = request;
    // An early step that stands in for the end is a still picture, and gets a scale of its own.
    const fit = view?.fit || depicted !== Math.min(frame, this.#frames - 1);
    this.#run.setPhase(phase);
    return view && this.#run.draw(depicted, { ...view, fit }, spare);
  }

  #drawMatrix({ width, height, unit }: Canvas, focus: [number, number]): MatrixDrawing {
    const asked = [Math.min(width, height), unit, ...focus] as const;
    if (this.#matrix?.subject !== asked.join())
      this.#matrix = { subject: asked.join(), drawing: this.#run.drawMatrix(...asked) };
    return this.#matrix.drawing;
  }

  #prepare(slice: number): Preparation | undefined {
    // If this fails the run is gone, and the next request has to load it again.
    const loaded = this.#loaded;
    this.#loaded = undefined;
    const preparation = this.#run.prepare(slice);
    this.#loaded = loaded;
    return preparation;
  }

  analyse({ frame, errors }: { frame: number; errors: ErrorKind }): Analysis {
    const start = performance.now();
    const analysis = this.#run.analyse(frame, errors);
    this.#analysisMs = performance.now() - start;
    return analysis;
  }

  judge(_: object): Verdict {
    return this.#run.judge();
  }

  sample({ frame, part, points }: { frame: number; part: string; points: [number, number][] }): (number | undefined)[] {
    return points.map(([x, y]) => this.#run.probe(frame, part, x, y));
  }

  inspect({ source, name, focus }: { source: string; name: string; focus: [number, number] }): Inspection {
    return this.#run.inspect(source, name, ...focus);
  }

  propose(_: object): string {
    return this.#run.propose();
  }

  refine({ target }: { target: number }): Refinement {
    return this.#run.refine(target);
  }

  exportField({ frame, part }: { frame: number; part: string }): string {
    return this.#run.exportField(frame, part);
  }

  exportMatrix({ name }: { name: string }): string {
    return this.#run.exportMatrix(name);
  }

  exportArrays(_: object): [name: string, text: string][] {
    return this.#run.exportArrays();
  }

  planStudy({ name, scenario, errors }: { name: string; scenario: string; errors: ErrorKind }): Progress {
    this.#study = new LiveStudy(name, scenario, errors);
    return this.#study.advance(0);
  }

  continueStudy({ slice }: { slice: number }): Progress | undefined {
    return this.#study?.advance(slice);
  }

  dispose(): void {
    this.#run.free();
    this.#study?.free();
  }
}

export type Task = Exclude<keyof Engine, "dispose">;
export type Input<T extends Task> = Parameters<Engine[T]>[0];
export type Output<T extends Task> = ReturnType<Engine[T]>;

export interface Call {
  task: Task;
  input: unknown;
}

/** A fault leaves the engine usable. A crash does not. */
export type Reply = { output: unknown } | { fault: Fault } | { crash: string };

export function answer(engine: Engine, { task, input }: Call): Reply {
  try {
    return { output: engine[task](input as never) };
  } catch (thrown) {
    return isFault(thrown) ? { fault: thrown } : { crash: String(thrown) };
  }
}
