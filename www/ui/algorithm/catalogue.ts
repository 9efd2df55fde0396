// Finds the algorithm of a scenario. This needs no DOM.

import type { Description } from "../../generated/types";
import { valuesOf } from "../../state/values";
import { macros } from "../player/equations";
import type { AlgorithmOf, Macros, Part } from "./lines";
import { multiscaleBasis, upscaling } from "./methods/multiscale";
import { multiplier, patchIterator } from "./methods/patches";
import { multigrid, workbench } from "./methods/preconditioned";
import { homogenizedSchwarz, overlappingSchwarz, stokesSchwarz } from "./methods/schwarz";
import { bddc, fetiDp, primalHybrid } from "./methods/substructuring";
import { twoSubdomains } from "./methods/two-subdomains";
import { waveSchwarz } from "./methods/waves";

const OF_METHOD: Record<string, AlgorithmOf> = { bddc, "feti-dp": fetiDp };

/** For the methods that have no algorithm of their own. */
const OF_FAMILY: Record<string, AlgorithmOf> = {
  bases: multiscaleBasis,
  homogenized: homogenizedSchwarz,
  hybrid: primalHybrid,
  many: overlappingSchwarz,
  multigrid,
  multiplier,
  own: workbench,
  stokes: stokesSchwarz,
  sweeps: patchIterator,
  two: twoSubdomains,
  upscaling,
  waves: waveSchwarz,
};

export interface AlgorithmWithMacros {
  parts: Part[];
  /** All the macros that the parts' formulas need. */
  macros: Macros;
}

export function algorithmOf(description: Description): AlgorithmWithMacros | undefined {
  const algorithm = OF_METHOD[description.method] ?? OF_FAMILY[description.family];
  if (!algorithm) return undefined;
  const [values, { terms }] = [valuesOf(description.query), description.story];
  const { parts, notation } = algorithm((key) => values.get(key) ?? "", description);
  const diffusion = terms.coefficient ? String.raw`-\operatorname{div}(a \nabla #1)` : String.raw`-\Delta #1`;
  const usual = {
    "\\system": "A",
    "\\iterate": "u",
    "\\weights": "D",
    // `\strong{u}` is the left side of the differential equation.
    "\\strong": terms.reaction ? String.raw`${diffusion} + c\, #1` : diffusion,
  };
  return { parts, macros: { ...macros(terms), ...usual, ...notation } };
}
