// Restricted Schwarz for Helmholtz's equation, as in `src/methods/waves`.

import { type AlgorithmOf, line, repeated, setUp, startLine, step } from "../lines";
import { COARSE_SPACES, restricted } from "./schwarz";

export const waveSchwarz: AlgorithmOf = (setting, { story }) => {
  const [space, isDirichlet] = [COARSE_SPACES[setting("coarse")] ?? [], setting("transmission") === "dirichlet"];
  const hasCoarse = space.length > 0;
  return {
    notation: { "\\speed": story.terms.coefficient ? String.raw`\sqrt{a}\,` : "" },
    parts: [
      setUp([
        line([
          "algorithm.waves.system",
          setting("excitation") === "plane" ? "algorithm.waves.data" : "algorithm.waves.load",
        ]),
        line([
          ["algorithm.schwarz.widened", Number(setting("overlap"))],
          isDirichlet ? "algorithm.waves.dirichlet" : "algorithm.waves.impedance",
          "algorithm.schwarz.shares",
        ]),
        hasCoarse && line([...space, "algorithm.coarse.galerkin"]),
        startLine(setting),
      ]),
      repeated(
        "algorithm.until.residual",
        [...restricted(hasCoarse && "algorithm.schwarz.coarse"), line(step(setting("krylov")))],
        "restricted-step",
        "restricted-gmres",
      ),
    ],
  };
};
