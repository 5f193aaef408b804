import { option, say } from "@anisofield/core";
import { quote, refusal } from "../messages";
import type { Table } from "../table/table";
import { findColumn } from "./names";
import type { ColumnReader } from "./reader";

/** The names of the columns that say how each row was measured. */
export interface RoleOptions {
  readonly trials?: string;
  /** Multiplies the mean. */
  readonly exposure?: string;
  /** Is added to the linear predictor. */
  readonly offset?: string;
  /** The known SD of each measurement. */
  readonly error?: string;
  /** Each of its levels gets a random intercept. */
  readonly groups?: string;
}

const ROLES = ["trials", "exposure", "offset", "error", "groups"] as const;

export const roleNames = (options: RoleOptions): string[] => ROLES.flatMap((role) => options[role] ?? []);

/** The low 53 bits of the FNV-1a hash. Fits store these codes, so they must never change. */
function codeOf(level: string): number {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(level)) hash = BigInt.asUintN(53, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return Number(BigInt.asUintN(53, hash));
}

function codesOf(levels: readonly (string | null)[]): Float64Array {
  const codes = new Map([...new Set(levels)].map((level) => [level, level === null ? NaN : codeOf(level)]));
  return Float64Array.from(levels, (level) => codes.get(level) ?? NaN);
}

export interface RoleColumn {
  /** Its name among the `columns` of sites. */
  readonly key: string;
  readonly name: string;
  /** A group or a time is a code, and not an amount that could be an outlier. */
  readonly kind: "number" | "code";
  readonly values: Float64Array;
}

/** The columns that the options name, with NaN for a missing cell. */
export function readRoles(table: Table, reader: ColumnReader, options: RoleOptions, value?: number): RoleColumn[] {
  return ROLES.flatMap((role): RoleColumn[] => {
    const name = options[role]?.trim();
    if (name === undefined) return [];
    const column = findColumn(table, name, say`Give ${option(role)} a name from that list.`);
    if (column === value) {
      const problem = `${quote(name)} is the value, so it cannot be the ${role} too.`;
      throw refusal("invalid-option", problem, say`Give ${option(role)} another column.`);
    }
    return role === "groups"
      ? [{ key: "group", name, kind: "code", values: codesOf(reader.levels(column)) }]
      : [{ key: role, name, kind: "number", values: reader.numbers(column) }];
  });
}
