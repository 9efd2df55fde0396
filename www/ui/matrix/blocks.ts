// Which blocks of the matrix the pointer is at, and what they are called.

import type { MatrixBlock } from "../../generated/types";
import { encloses, type Point } from "../../plane";
import type { BlockIndex } from "../../state/screen";
import type { Store } from "../../state/store";
import { grouped, say, sayCount } from "../../words";

export function blocksOf({ run }: Store): MatrixBlock[] {
  return run.shown.value?.matrix?.[0].blocks ?? [];
}

/** The diagonal blocks in the row and in the column of the block that is pointed at. */
export function pointedBlocks(store: Store): [row: MatrixBlock, column: MatrixBlock] | undefined {
  const [row, column] = store.screen.pointedBlock.value?.map((index) => blocksOf(store)[index]) ?? [];
  return row && column && [row, column];
}

/** Points at the block of the subdomain that holds this place, or at none. */
export function pointAtSubdomain(store: Store, place: Point | undefined): void {
  const index = place ? blocksOf(store).findIndex(({ subdomain, lines }) => subdomain && encloses(lines, place)) : -1;
  pointAtBlock(store, index < 0 ? undefined : [index, index]);
}

export function pointAtBlock({ screen }: Store, block: BlockIndex | undefined): void {
  if (String(block) !== String(screen.pointedBlock.value)) screen.pointedBlock.value = block;
}

/** A sentence on the block that is pointed at, or an empty text. */
export function blockInWords(store: Store): string {
  const [blocks, [row, column] = []] = [blocksOf(store), pointedBlocks(store)];
  if (!row || !column) return "";
  const [first, second] = [row.subdomain, column.subdomain];
  const isTorn = blocks.at(-1)?.subdomain === undefined;
  if (row === column) {
    const count = row.rows[1] - row.rows[0];
    const id = !first ? "block.interfaces" : isTorn ? "block.interior" : "block.subdomain";
    return sayCount(id, count, { number: first ?? "", count: grouped(count) });
  }
  if (!first || !second) return say("block.to-interfaces", { number: first ?? second ?? "" });
  if (isTorn) return say("block.interiors", { first, second });
  return say(row.coupled.includes(blocks.indexOf(column)) ? "block.coupled" : "block.empty", { first, second });
}
