import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

export interface Random {
  /** Strictly between 0 and 1. */
  uniform(): number;
  normal(): number;
  /** An independent stream that depends on the seed and the labels alone, not on what has been drawn. */
  fork(label: string | number): Random;
}

export function createRandom(seed: number | string): Random {
  return stream(JSON.stringify(String(seed)));
}

function stream(key: string): Random {
  const generator = xoroshiro128plusFromState([1, 2, 3, 4].map((lane) => hash(key, lane)));
  let spare: number | undefined;

  function uniform(): number {
    let value: number;
    do value = uniformFloat64(generator);
    while (value === 0);
    return value;
  }

  // Marsaglia's polar method, which makes two at a time.
  function normal(): number {
    const kept = spare;
    spare = undefined;
    if (kept !== undefined) return kept;
    for (;;) {
      const a = 2 * uniform() - 1;
      const b = 2 * uniform() - 1;
      const square = a * a + b * b;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      spare = b * scale;
      return a * scale;
    }
  }

  return { uniform, normal, fork: (label) => stream(key + JSON.stringify(String(label))) };
}

// The generator's first draws follow its state closely, so neighbouring seeds are mixed first.
function hash(key: string, lane: number): number {
  let state = Math.imul(lane, 0x9e3779b9);
  for (let i = 0; i < key.length; i++) {
    state = Math.imul(state ^ key.charCodeAt(i), 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
    state ^= state >>> 16;
  }
  return state;
}
