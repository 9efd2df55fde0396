// The check on the crate's imports, on small crates that break its rules.

import assert from "node:assert/strict";
import { test } from "node:test";
import { faultsOf } from "../scripts/imports.mjs";

const CRATE = {
  "lib.rs": "mod fem;\nmod mesh;\npub use fem::Space;",
  "mesh/mod.rs": "mod grid;\nmod point;\npub use grid::Grid;\npub use point::Point;",
  "mesh/point.rs": 'pub struct Point; // use super::Grid;\nconst NAME: &str = "crate::fem::Space";',
  "mesh/grid.rs": "use super::Point;\npub struct Grid(Point);",
  "fem.rs": "use crate::mesh::{self, Grid};\npub struct Space(Grid, mesh::Point);",
};

test("exporting a name again is no import, and nor is a comment or a string", () => {
  assert.deepEqual(faultsOf(CRATE), []);
});

test("a circle is found through a module that only passes names on", () => {
  for (const code of [
    "use super::{Grid as G};",
    "fn f(_: super::Grid) {}",
    "use crate::{mesh::{grid}}; fn f() { grid::g() }",
  ])
    assert.deepEqual(faultsOf({ ...CRATE, "mesh/point.rs": code }), [
      "A circle: mesh/point.rs → mesh/grid.rs → mesh/point.rs.",
    ]);
});

test("an import from a higher folder is found, also through the crate's root", () => {
  assert.deepEqual(faultsOf({ ...CRATE, "linalg.rs": "use crate::Space;" }), ["linalg.rs must not import fem.rs."]);
  assert.deepEqual(faultsOf({ ...CRATE, "other.rs": "" }), ["other.rs is in no layer."]);
});
