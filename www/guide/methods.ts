// The overview's list of all methods, and its guide from a problem to a method.

import { describeScenario } from "../../pkg/patchlab";
import { readLink } from "../state/links";
import { openingScenario, openingView } from "../state/openings";
import type { Viewpoint } from "../state/viewpoint";

export interface ListedMethod {
  /** The name of the built-in lesson that explains the method. */
  lesson: string;
  /** The words `paper.<paper>` name the method's origin. */
  paper: string;
  /** The keys and the viewpoint that the card adds to the method's opening, where that opening looks like another's. */
  link?: string;
}

/** By group and by method. The words are `group.<group>`, `group.<group>.about` and `purpose.<method>`. */
export const METHODS: Record<string, Record<string, ListedMethod>> = {
  two: {
    "alternating-schwarz": { lesson: "overlap", paper: "schwarz" },
    "parallel-schwarz": { lesson: "transmission-conditions", paper: "lions-1988" },
    "optimized-schwarz": { lesson: "transmission-conditions", paper: "lions-1990" },
    "dirichlet-neumann": { lesson: "transmission-conditions", paper: "bjorstad" },
    "neumann-neumann": { lesson: "transmission-conditions", paper: "bourgat" },
  },
  overlapping: {
    "additive-schwarz": { lesson: "why-one-level-does-not-scale", paper: "dryja" },
    "restricted-schwarz": { lesson: "build-a-preconditioner", paper: "cai" },
    "multiplicative-schwarz": { lesson: "build-a-preconditioner", paper: "bramble" },
    "block-jacobi": { lesson: "cutting-a-mesh", paper: "textbooks" },
  },
  touching: {
    bddc: { lesson: "why-one-level-does-not-scale", paper: "dohrmann" },
    "feti-dp": { lesson: "why-one-level-does-not-scale", paper: "farhat" },
    uzawa: { lesson: "why-h-half", paper: "bernardi" },
    "feti-cg": { lesson: "why-h-half", paper: "bernardi", link: "layout=4x4&h=1/16" },
  },
  waves: {
    "wave-schwarz": { lesson: "waves-on-two-subdomains", paper: "despres" },
  },
  multiplier: {
    "p3-m1": { lesson: "what-lambda-does", paper: "glowinski" },
    "p3-m2": { lesson: "what-lambda-does", paper: "glowinski", link: "view=surface" },
    "p1-m1": { lesson: "why-p3-beats-p1", paper: "glowinski", link: "quantity=error" },
    "p1-m2": { lesson: "why-p3-beats-p1", paper: "glowinski", link: "quantity=error&view=surface" },
    "p2-m1": { lesson: "why-p3-beats-p1", paper: "glowinski", link: "quantity=error" },
    "p2-m2": { lesson: "why-p3-beats-p1", paper: "glowinski", link: "quantity=error&view=surface" },
  },
  sweeps: {
    patch: { lesson: "from-subdomains-to-patches", paper: "he", link: "quantity=fine-part" },
    "patch-sor": { lesson: "a-tiny-shift", paper: "he", link: "quantity=coarse-part&view=surface" },
    "patch-cg": { lesson: "a-tiny-shift", paper: "he", link: "quantity=fine-part&view=surface" },
    harmonic: { lesson: "a-tiny-shift", paper: "he", link: "quantity=coarse-part" },
    "harmonic-cg": { lesson: "patches-within-patches", paper: "he", link: "quantity=coarse-part&view=surface" },
  },
  bases: {
    "coarse-fem": { lesson: "why-the-coarse-grid-fails", paper: "textbooks" },
    msfem: { lesson: "resonance", paper: "hou" },
    lod: { lesson: "localisation", paper: "malqvist" },
    "dg-upscaling": { lesson: "where-upscaling-stops", paper: "chaumont-frelet" },
  },
  homogenised: {
    "homogenized-schwarz": { lesson: "coarse-space", paper: "neuss" },
    "stokes-schwarz": { lesson: "darcy-from-stokes", paper: "neuss" },
  },
  levels: {
    multigrid: { lesson: "the-v-cycle", paper: "brandt" },
    own: { lesson: "build-a-preconditioner", paper: "yours" },
  },
};

/**
 * For each kind of problem, the links that the guide offers. The words are `need.<id>` for the problem and
 * `need.<id>.why` for the advice, and `need.<id>.<number>` names each link, from 1. A search also finds `need.<id>.also`.
 */
export const NEEDS: Record<string, string[]> = {
  peak: ["method=p3-m1", "method=harmonic&problem=corner"],
  large: ["method=multigrid"],
  processors: ["method=additive-schwarz", "method=bddc"],
  contrast: [
    "method=additive-schwarz&layout=4x4&h=1/48&overlap=2&coarse=geneo&paint=1/12,11/12,13/24,9/16;1/12,11/12,2/3,11/16;1/6,5/6,1/4,7/24&quantity=coefficient",
  ],
  periodic: ["method=msfem", "method=homogenized-schwarz"],
  rough: ["method=lod&medium=random"],
  pores: ["method=stokes-schwarz"],
  waves: ["method=wave-schwarz"],
  coupling: ["method=dirichlet-neumann", "method=optimized-schwarz"],
};

/** The opening of the link's method, with the link's other keys and its viewpoint laid over it. */
export function opened(link: string): { scenario: string; viewpoint: Viewpoint } {
  const { scenario, viewpoint } = readLink(link);
  const given = new URLSearchParams(scenario);
  const method = given.get("method") ?? "";
  const opening = openingScenario(describeScenario(`method=${method}`)).split("&");
  const others = opening.filter((pair) => !given.has(pair.replace(/=.*/, "")));
  return { scenario: [scenario, ...others].join("&"), viewpoint: { ...openingView(method), ...viewpoint } };
}
