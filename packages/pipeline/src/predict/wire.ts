import type { Json } from "@anisofield/core";

const TYPES = { Float64Array, Int32Array };
const TAG = "typed array";

/** Strict JSON for plain data that holds typed arrays. Numbers that are not finite go as text. */
export function toWire(value: unknown): Json {
  if (value instanceof Float64Array || value instanceof Int32Array) {
    const entries = Array.from(value, (entry) => (Number.isFinite(entry) ? entry : String(entry)));
    return { [TAG]: value instanceof Int32Array ? "Int32Array" : "Float64Array", entries };
  }
  return mapMembers(value, toWire) as Json;
}

/** The inverse of `toWire`. Data that came with its typed arrays passes as it is. */
export function fromWire<Data>(value: unknown): Data {
  if (ArrayBuffer.isView(value)) return value as Data;
  const { [TAG]: type, entries } = Object(value) as { [TAG]?: unknown; entries: (number | string)[] };
  if (type === "Float64Array" || type === "Int32Array") return new TYPES[type](entries.map(Number)) as Data;
  return mapMembers(value, fromWire) as Data;
}

function mapMembers(value: unknown, map: (member: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((member) => map(member));
  if (typeof value !== "object" || value === null) return value;
  const given = Object.entries(value).filter(([, member]) => member !== undefined);
  return Object.fromEntries(given.map(([key, member]) => [key, map(member)]));
}
