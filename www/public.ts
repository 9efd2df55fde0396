import type { Report } from "./generated/report";

type Numbers = readonly (number | string)[];

/** A query as in a link, JSON, or an object with the same keys. */
export type Scenario = string | Record<string, string | number | Numbers | readonly Numbers[] | undefined>;

export interface SolveOptions {
  /** Also measure errors against the reference solution, which takes a fine solve over the whole domain. */
  reference?: boolean;
}

/** Runs a scenario to its end. Rejects with an Error that names the key, the cause and what is allowed. */
export declare function solve(scenario?: Scenario, options?: SolveOptions): Promise<Report>;
