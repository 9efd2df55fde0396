import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./source.mjs";

const { plainTable, toCsv } = await load("export/tables.ts");
const { toLatex } = await load("export/latex.ts");

test("text in CSV never becomes a formula, a date or another column", () => {
  const table = plainTable("", ["a"], [["=1+1"], ["−2.5e−3"], ["-x"], ["@a"], ["1/8"], ['a,"b"'], [undefined]]);
  assert.equal(toCsv(table), ["a", "'=1+1", "-2.5e-3", "'-x", "'@a", "0.125", '"a,""b"""', "", ""].join("\r\n"));
});

test("a published figure gets a column of its own, and text beyond ASCII a byte-order mark", () => {
  const table = { caption: "", columns: ["H", "L²"], rows: [[{ text: "x" }, { text: "1", published: "2" }]] };
  assert.equal(toCsv(table), "\uFEFFH,L²,L² (published)\r\nx,1,2\r\n");
});

test("text in LaTeX stays text, and symbols become mathematics", () => {
  const latex = toLatex(plainTable("\\input{x} & 5%", ["γ̃²", "u_H"], [["[u]", "1.50e−3"]]));
  assert.ok(latex.includes(String.raw`\caption{\textbackslash{}input\{x\} \& 5\%}`), latex);
  assert.match(latex, /\$\\tilde\\gamma\$\$\{\}\^\{2\}\$ & u\$\{\}_\{H\}\$/);
  assert.ok(latex.includes(String.raw`{[}u{]} & $1.50 \times 10^{-3}$ \\`), latex);
});
