// Schwarz preconditioners: those of `src/methods/subdomains/many`, and those for oscillating media and Stokes flow.

import type { WordId } from "../../../words";
import { type AlgorithmOf, type Line, line, repeated, setUp, startLine, step } from "../lines";

/** The sentence that defines Z, for each value of the key `coarse`. */
export const COARSE_SPACES: Record<string, WordId[]> = {
  grid: ["algorithm.coarse.grid"],
  nicolaides: ["algorithm.coarse.weights", "algorithm.coarse.nicolaides"],
  geneo: ["algorithm.coarse.weights", "algorithm.coarse.geneo"],
};

/** All corrections are made for the same residual. */
function additive(hasCoarse: boolean): (Line | false)[] {
  return [
    line(["algorithm.schwarz.local"]),
    hasCoarse && line(["algorithm.schwarz.coarse"]),
    line([hasCoarse ? "algorithm.schwarz.sum-with-coarse" : "algorithm.schwarz.sum"]),
  ];
}

/** The coarse correction comes first, if there is one, and the local corrections are weighted. */
export function restricted(coarseSolve: WordId | false): Line[] {
  const sentences: WordId[] = coarseSolve
    ? [coarseSolve, "algorithm.schwarz.local-after-coarse", "algorithm.schwarz.weighted-with-coarse"]
    : ["algorithm.schwarz.local", "algorithm.schwarz.weighted"];
  return sentences.map((sentence) => line([sentence]));
}

function multiplicative(hasCoarse: boolean): Line[] {
  return [
    line([hasCoarse ? "algorithm.schwarz.coarse-first" : "algorithm.schwarz.zero-first"]),
    line(["algorithm.schwarz.in-turn"]),
  ];
}

export const overlappingSchwarz: AlgorithmOf = (setting, { method }) => {
  const [overlap, space] = [Number(setting("overlap")), COARSE_SPACES[setting("coarse")] ?? []];
  const [hasCoarse, isRestricted] = [space.length > 0, method === "restricted-schwarz"];
  const corrections = isRestricted
    ? restricted(hasCoarse && "algorithm.schwarz.coarse")
    : (method === "multiplicative-schwarz" ? multiplicative : additive)(hasCoarse);
  return {
    parts: [
      setUp([
        line(["algorithm.system"]),
        line([
          overlap > 0 ? ["algorithm.schwarz.widened", overlap] : "algorithm.schwarz.blocks",
          "algorithm.schwarz.restriction",
          isRestricted && (overlap > 0 ? "algorithm.schwarz.shares" : "algorithm.schwarz.whole-shares"),
        ]),
        hasCoarse && line([...space, "algorithm.coarse.galerkin"]),
        startLine(setting),
      ]),
      repeated(
        "algorithm.until.residual",
        [...corrections, line(step(setting("krylov") || "cg"))],
        "additive-step",
        "restricted-step",
        "restricted-gmres",
        "multiplicative-step",
        "multiplicative-gmres",
      ),
    ],
  };
};

export const homogenizedSchwarz: AlgorithmOf = (setting) => {
  const coarse = setting("coarse");
  const [hasCoarse, hasCorrector] = [coarse !== "none", coarse === "corrector" || coarse === "galerkin"];
  return {
    notation: { "\\system": "S" },
    parts: [
      setUp([
        line([
          "algorithm.homogenized.system",
          "algorithm.periodic.subdomains",
          "algorithm.schwarz.restriction",
          setting("subspaceSolver") === "v-cycle" && "algorithm.homogenized.v-cycle",
        ]),
        hasCorrector && line(["algorithm.homogenized.cell"], "schwarz-cell"),
        hasCoarse &&
          line([
            hasCorrector ? "algorithm.homogenized.corrected" : "algorithm.homogenized.plain",
            coarse === "corrector" ? "algorithm.homogenized.effective" : "algorithm.coarse.galerkin",
          ]),
        line([setting("g") === "0" ? "algorithm.start.zero" : "algorithm.start.level"], "schwarz-cell"),
      ]),
      repeated("algorithm.until.residual", [...additive(hasCoarse), line(step("cg"))], "schwarz-step"),
    ],
  };
};

export const stokesSchwarz: AlgorithmOf = (setting) => {
  const hasCoarse = setting("coarse") !== "none";
  return {
    notation: { "\\system": "S", "\\iterate": "U", "\\weights": "\\chi" },
    parts: [
      setUp([
        line([
          "algorithm.stokes.system",
          setting("subspaces") === "vertices" ? "algorithm.stokes.vertices" : "algorithm.periodic.subdomains",
          "algorithm.schwarz.restriction",
          "algorithm.stokes.weights",
        ]),
        hasCoarse && line(["algorithm.stokes.cell"], "stokes-cell"),
        hasCoarse &&
          line([
            "algorithm.stokes.darcy",
            setting("coarse") === "plain" ? "algorithm.stokes.plain" : "algorithm.stokes.corrected",
          ]),
        startLine(setting, "stokes-cell"),
      ]),
      repeated(
        "algorithm.until.residual",
        [...restricted(hasCoarse && "algorithm.stokes.coarse"), line(step("gmres"))],
        "stokes-step",
      ),
    ],
  };
};
