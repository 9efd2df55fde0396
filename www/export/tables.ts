// Tables as CSV and LaTeX.

import type { Cell, Chart, Step, Table } from "../generated/types";
import { say } from "../words";

export function plainTable(caption: string, columns: string[], rows: (string | number | undefined)[][]): Table {
  return {
    caption,
    columns,
    rows: rows.map((row) => row.map((entry) => ({ text: String(entry ?? "–"), differs: false }))),
  };
}

export function historyTable(history: Step[]): Table {
  const rows = history.map(({ iteration, residual, criterion }) => [iteration, residual, criterion]);
  return plainTable(
    say("table.history"),
    [say("table.iteration"), say("table.residual"), say("table.criterion")],
    rows,
  );
}

export function chartTable(title: string, { x, y, series, tiles }: Chart): Table {
  if (tiles.length > 0) {
    const rows = tiles.map(({ rect, label, colour }) => [label || series[colour ?? 0]?.label, rect.x0, rect.y0]);
    return plainTable(title, [say("table.tile"), say("table.left"), say("table.bottom")], rows);
  }
  const rows = series.flatMap(({ label, runs }) => runs.flat().map((point) => [label, ...point]));
  return plainTable(title, [say("table.curve"), x.label || say("table.position"), y.label || say("table.value")], rows);
}

/** The rows as text, with a column of its own for each published figure. */
function flatten({ columns, rows }: Table): string[][] {
  const isCompared = columns.map((_, i) => rows.some((row) => row[i]?.published !== undefined));
  const head = columns.flatMap((name, i) => (isCompared[i] ? [name, say("table.published", { name })] : [name]));
  const texts = (row: Cell[]): string[] =>
    columns.flatMap((_, i) => [row[i]?.text ?? "", ...(isCompared[i] ? [row[i]?.published ?? ""] : [])]);
  return [head, ...rows.map(texts)].map((row) => row.map((text) => (text === "–" ? "" : text.replaceAll("−", "-"))));
}

const NUMBER = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/;

export function toCsv(table: Table): string {
  const field = (text: string): string => {
    const fraction = /^(\d+)\/(\d+)$/.exec(text);
    // A spreadsheet would take a fraction for a date, and these first characters for a formula.
    if (fraction) return String(Number(fraction[1]) / Number(fraction[2]));
    const safe = /^\s*[=+\-@]/.test(text) && !NUMBER.test(text) ? `'${text}` : text;
    return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  const text = flatten(table)
    .map((row) => `${row.map(field).join(",")}\r\n`)
    .join("");
  // Without a byte-order mark, Excel reads UTF-8 in the system's own code page.
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

const MATHS: Record<string, string> = {
  γ̃: "\\tilde\\gamma",
  γ: "\\gamma",
  δ: "\\delta",
  ε: "\\varepsilon",
  η: "\\eta",
  κ: "\\kappa",
  λ: "\\lambda",
  ρ: "\\rho",
  φ: "\\varphi",
  σ: "\\sigma",
  ω: "\\omega",
  Γ: "\\Gamma",
  Λ: "\\Lambda",
  Ω: "\\Omega",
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

function escapeLatex(text: string): string {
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
      return TEXT[match] ?? ("#$%&_{}".includes(match) ? `\\${match}` : match);
    },
  );
}

export function toLatex(table: Table): string {
  const [head = [], ...rows] = flatten(table);
  const line = (row: string[]): string => `    ${row.map(escapeLatex).join(" & ")} \\\\`;
  return [
    "\\begin{table}",
    "  \\centering",
    `  \\caption{${escapeLatex(table.caption)}}`,
    `  \\begin{tabular}{l${"r".repeat(head.length - 1)}}`,
    line(head),
    "    \\hline",
    ...rows.map(line),
    "  \\end{tabular}",
    "\\end{table}",
    "",
  ].join("\n");
}
