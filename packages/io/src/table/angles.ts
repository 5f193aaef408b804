export interface Angle {
  /** Without its sign. NaN when the minutes or seconds are out of range. */
  readonly size: number;
  readonly sign: "" | "+" | "-";
  /** N, S, E or W, or "". */
  readonly letter: string;
  readonly hasMinutes: boolean;
  readonly hasDegreeSign: boolean;
}

const PART = String.raw`(\d{1,2}(?:\.\d+)?)`;
const LETTER = "(n(?:orth)?|s(?:outh)?|e(?:ast)?|w(?:est)?)?";
const ANGLE = new RegExp(
  String.raw`^${LETTER} ?([+-]?)(\d+(?:\.\d+)?)(?:(?: ?[°:-] ?| )${PART}(?:(?: ?[':-] ?| )${PART}(?: ?")?|(?: ?')?)| ?°)? ?${LETTER}$`,
  "i",
);
const LONGEST = 40;

/** Reads 71°31'29.6"W, W 71 31.494, -71:31:29.6, 71d31m29.6s, 71.52W and their like. */
export function parseAngle(written: string): Angle | undefined {
  if (written.length > LONGEST) return undefined;
  const text = written
    .replace(/\s+/g, " ")
    .replace(/Â?[°º˚]|(?<=\d ?)(deg|d)(?![a-df-mo-rt-vx-z])/gi, "°")
    .replace(/(?<=\d ?)m( ?[\d.,]+ ?)s/, "'$1\"")
    .replace(/(?<=°.*\d ?)m|[′’‘´`]/g, "'")
    .replace(/''|[″”“]/g, '"')
    .replace(/[−–]/g, "-")
    .replace(/(?<=\d),(?=\d)/, ".");
  const match = ANGLE.exec(text);
  if (!match) return undefined;
  const [, before, sign, degrees, minutes, seconds, after] = match as (string | undefined)[];
  if (before && after) return undefined;
  // Only the last part may have a fraction. Rounding writes 60 now and then.
  const parts = [degrees, minutes, seconds].filter((part) => part !== undefined);
  const sound = parts.every(
    (part, i) => (i === 0 || Number(part) <= 60) && (i === parts.length - 1 || !part.includes(".")),
  );
  return {
    size: sound ? parts.reduce((sum, part, i) => sum + Number(part) / 60 ** i, 0) : NaN,
    sign: sign as Angle["sign"],
    letter: (before ?? after ?? "").slice(0, 1).toUpperCase(),
    hasMinutes: minutes !== undefined,
    hasDegreeSign: text.includes("°"),
  };
}
