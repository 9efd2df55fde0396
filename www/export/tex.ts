// Text as LaTeX that pdflatex sets without any package.

import { NUMBER } from "./tables";

/** From α on, in the order of Unicode, with the capitals that differ from Latin ones. */
const GREEK =
  "alpha,beta,gamma,delta,varepsilon,zeta,eta,theta,iota,kappa,lambda,mu,nu,xi,circ,pi,rho,varsigma,sigma,tau,upsilon,varphi,chi,psi,omega";
const CAPITALS = {
  Γ: "Gamma",
  Δ: "Delta",
  Θ: "Theta",
  Λ: "Lambda",
  Π: "Pi",
  Σ: "Sigma",
  Φ: "Phi",
  Ψ: "Psi",
  Ω: "Omega",
};

const MATHS: Record<string, string> = {
  ...Object.fromEntries(GREEK.split(",").map((name, i) => [String.fromCharCode(0x3b1 + i), `\\${name}`])),
  ...Object.fromEntries(Object.entries(CAPITALS).map(([letter, name]) => [letter, `\\${name}`])),
  "≤": "\\le",
  "≥": "\\ge",
  "≈": "\\approx",
  "≠": "\\ne",
  "∝": "\\propto",
  "→": "\\to",
  "±": "\\pm",
  "∫": "\\int",
  "′": "'",
  γ̃: "\\tilde\\gamma",
  ū: "\\bar u",
  û: "\\hat u",
  "∂": "\\partial",
  "∇": "\\nabla",
  "∞": "{}^\\infty",
  "‖": "\\|",
  "|": "|",
  "<": "<",
  ">": ">",
  "½": "\\frac12",
  "√": "\\surd",
  "·": "\\cdot",
  "×": "\\times",
  "÷": "\\div",
  "°": "{}^\\circ",
  ℓ: "\\ell",
  ᵋ: "{}^\\varepsilon",
  ᵀ: "{}^T",
};
const TEXT: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\~{}",
  "^": "\\^{}",
  "’": "'",
  "“": "``",
  "”": "''",
  "–": "--",
  "−": "-",
  "…": "\\dots{}",
};

export function escapeLatex(text: string): string {
  if (NUMBER.test(text)) return `$${text.replace(/e\+?(.+)/, " \\times 10^{$1}")}$`;
  const plain = (run: string): string => run.normalize("NFKC").replaceAll("−", "-");
  return text.replace(
    /(?<raised>[⁰¹²³⁴-⁹⁺⁻ⁿᵐ]+)|(?<lowered>[₀-₉ₙ₋]+|(?:_\w)+)|γ̃|[^\w .,:;()/=+'-]|_/gu,
    (match, raised, lowered) => {
      if (raised) return `\${}^{${plain(raised)}}$`;
      if (lowered) return `\${}_{${plain(lowered).replaceAll("_", "")}}$`;
      if (MATHS[match]) return `$${MATHS[match]}$`;
      // A row that began with a bracket would be read as an option of the line break before it.
      if ("[]".includes(match)) return `{${match}}`;
      if (TEXT[match]) return TEXT[match];
      if ("#$%&_{}".includes(match)) return `\\${match}`;
      if (/\s/.test(match)) return " ";
      if (/[ -~À-ÏÑ-ÖØ-Ýß-ïñ-öø-ý]/.test(match)) return match;
      // Any other character would stop pdflatex, so it goes by its number.
      return `(U+${match.codePointAt(0)?.toString(16).toUpperCase()})`;
    },
  );
}
