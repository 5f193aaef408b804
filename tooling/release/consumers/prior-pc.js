import assert from "node:assert/strict";
import { createRandom } from "@anisofield/core";
import { pcPrior } from "@anisofield/prior-pc";

const tail = { value: 10, probability: 0.05 };
const prior = pcPrior.create({ rangeBelow: tail, ratioAbove: tail, domainLength: 500 });
const random = createRandom(1);
const draws = Array.from({ length: 10_000 }, () => prior.sample(random));

// The draws honour the statement about the ratio, to four standard errors.
const share = draws.filter(([, v1, v2]) => Math.exp(Math.hypot(v1, v2)) > tail.value).length / draws.length;
assert.ok(Math.abs(share - 0.05) < 4 * Math.sqrt((0.05 * 0.95) / draws.length), `The share is ${share}.`);
