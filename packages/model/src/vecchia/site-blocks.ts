import type { Points } from "@anisofield/core";
import { batchBytes, createBatcher, type Batch } from "./batches";
import { createSearch } from "./search";
import { CHUNK_POINTS } from "./sequence";
import { buildTree } from "./tree";

/** The sites that are sorted in space together, so that those of a chunk share pairs of neighbours. */
const RUN = 2 ** 14;
/** A site's neighbours take a twentieth of the memory of its pairs, so far more of them are kept. */
const MOST_BYTES = { members: 1.2e8, batches: 8e7 };

export interface SiteBlocks {
  readonly size: number;
  readonly bytes: number;
  /** The blocks of the sites from `start` up to `end`, in any order. Each ends with its site, numbered after the data. */
  each(start: number, end: number, visit: (batch: Batch) => void): void;
}

/** Each site with its nearest data, which are found once for all values of the parameters. */
export function createSiteBlocks(
  data: Points,
  sites: Points,
  plane: (points: Points) => Points,
  neighbours: number,
): SiteBlocks {
  const count = data.length / 2;
  const size = Math.min(neighbours, count) + 1;
  const search = createSearch(buildTree(plane(data)), size - 1);
  const batcher = createBatcher(joined(data, sites), size);
  const runs = new Map<string, { members: Int32Array; batches?: Batch[] }[]>();
  const held = { members: 0, batches: 0 };

  function find(start: number, end: number) {
    const { ids, at } = buildTree(plane(sites.subarray(2 * start, 2 * end)));
    const members = new Int32Array(ids.length * size);
    ids.forEach((id, p) => {
      search(at[2 * p], at[2 * p + 1], Infinity, members.subarray(p * size, (p + 1) * size));
      members[(p + 1) * size - 1] = count + start + id;
    });
    // Callers move on through the sites, so what is held by now will not be asked for again.
    if (held.members > MOST_BYTES.members) {
      runs.clear();
      held.members = held.batches = 0;
    }
    held.members += members.byteLength;
    return Array.from({ length: Math.ceil(ids.length / CHUNK_POINTS) }, (_, k) => ({
      members: members.subarray(k * CHUNK_POINTS * size, (k + 1) * CHUNK_POINTS * size),
    }));
  }

  return {
    size,
    bytes: Math.min(MOST_BYTES.members + MOST_BYTES.batches, 2 * size * size * sites.length),
    each(start, end, visit) {
      for (let first = start; first < end; first += RUN) {
        const last = Math.min(first + RUN, end);
        const key = `${first} ${last}`;
        if (!runs.has(key)) runs.set(key, find(first, last));
        for (const chunk of runs.get(key) ?? []) {
          const batches = chunk.batches ?? batcher(chunk.members);
          if (!chunk.batches && held.batches < MOST_BYTES.batches) {
            chunk.batches = batches;
            for (const batch of batches) held.batches += batchBytes(batch);
          }
          for (const batch of batches) visit(batch);
        }
      }
    },
  };
}

export function joined(first: Points, second: Points): Points {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
