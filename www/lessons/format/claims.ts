// Checked numbers: links like [16%](#errors.exact.h1?ratio=8), which say where in a report a number comes from.

import type { Token, Tokens } from "marked";

export interface Claim {
  /** Into the report, such as errors.exact.h1. */
  path: string;
  /** A query to append to the step's scenario, or "". */
  changes: string;
  /** The number as it is written. */
  text: string;
}

export function claimOf(href: string, text: string): Claim | undefined {
  const [, path, changes = ""] = /^#(\w+(?:\.\w+)*)(?:\?(.*))?$/.exec(href) ?? [];
  return path ? { path, changes, text } : undefined;
}

export function childrenOf(token: Token): Token[] {
  if (token.type === "list") return token.items;
  if (token.type === "table")
    return [token.header, ...token.rows].flat().flatMap((cell: Tokens.TableCell) => cell.tokens);
  return "tokens" in token ? (token.tokens ?? []) : [];
}

/** In the order of reading. */
export function claimsIn(tokens: Token[]): Claim[] {
  return tokens.flatMap((token) =>
    token.type === "link" ? (claimOf(token.href, token.text) ?? []) : claimsIn(childrenOf(token)),
  );
}
