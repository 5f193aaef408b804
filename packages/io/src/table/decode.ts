import { option, say } from "@anisofield/core";
import { quote, refusal } from "../messages";

export interface Decoded {
  readonly text: string;
  readonly guessedEncoding?: string;
}

/** Bytes 0x80 to 0x9F, which the TextDecoder of Node 20 reads as control codes. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";
const ALIASES = new Map([
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["latin-1", "latin1"],
  ["utf16", "utf-16"],
  ["utf16le", "utf-16le"],
  ["utf16be", "utf-16be"],
  ["utf-8-sig", "utf-8"],
]);
const SAMPLE_BYTES = 200_000;
/** A well-formed UTF-8 character of several bytes, in text that holds a byte per character. */
const MULTIBYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;

export const startsWith = (bytes: Uint8Array, ...signature: number[]): boolean =>
  signature.every((byte, i) => bytes[i] === byte);

const fromControls = (text: string): string =>
  text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252[control.charCodeAt(0) - 0x80]);

function bytesAsText(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; i += 8192) text += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return text;
}

/** Undefined when the bytes are not valid in the encoding. Throws a RangeError for an unknown one. */
function decodeAs(bytes: Uint8Array, label: string): string | undefined {
  const decoder = new TextDecoder(label, { fatal: true });
  if (decoder.encoding === "windows-1252") return fromControls(bytesAsText(bytes));
  try {
    return decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

function unicodeByMark(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return "utf-16le";
  if (startsWith(bytes, 0xfe, 0xff)) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero that goes with every digit and separator.
  const head = bytes.subarray(0, 2000);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) < head.length / 4 || Math.min(...zeros) >= head.length / 20) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

async function guessCodePage(bytes: Uint8Array, raw: string): Promise<string> {
  // Digits swamp a detector's statistics, so it sees only the words that have a byte above 127.
  const words = (raw.match(/[@-\xff]+/g) ?? []).filter((word) => /[\x80-\xff]/.test(word)).join(" ");
  const high = words.replace(/[^\x80-\xff]/g, "").length;
  const inRuns = (words.match(/[\x80-\xff]{3,}|\b[\x80-\xff]{2}\b|(?<![^ ])[\x80-\xff]{2}(?![^ ])/g) ?? []).join("");
  if (inRuns.length < high / 2) {
    // A Latin script. Polish and Czech letters land on signs such as ³ and ¹ in the Western page.
    return /[\x8d\x8f\x9d\x9f\xa3\xa5\xaf\xb3\xb9\xbe\xbf][a-z]/.test(words.replace(/(^| )\xbf/g, " "))
      ? "windows-1250"
      : "windows-1252";
  }
  const { analyse } = await import("chardet");
  for (const { name } of analyse(Uint8Array.from(words, (character) => character.charCodeAt(0)))) {
    // Latin pages are ruled out by now, though on a few words they may rank first.
    if (!/^(windows-(874|125[1356])|ISO-8859-[5-8]|KOI8|Shift_JIS|EUC|GB|Big5)/.test(name)) continue;
    if (decodeAs(bytes, name) !== undefined) return name;
  }
  return "windows-1252";
}

function decodeStated(bytes: Uint8Array, source: string, encoding: string): string {
  const label = encoding.trim().toLowerCase();
  let text: string | undefined;
  try {
    text = decodeAs(bytes, ALIASES.get(label) ?? label);
  } catch (error) {
    const remedy = say`Give ${option("encoding")} a name such as utf-8, utf-16le, windows-1252, windows-1251 or shift_jis.`;
    throw refusal("invalid-option", `The encoding ${quote(encoding)} is not known.`, remedy, error);
  }
  if (text !== undefined) return text;
  throw refusal(
    "invalid-encoding",
    `${source} is not valid ${label}.`,
    say`Correct ${option("encoding")}, or leave it out.`,
  );
}

/** In order of trust: a byte-order mark, the caller's word, valid UTF-8, a guess. */
export async function decodeText(data: Uint8Array | string, source: string, encoding?: string): Promise<Decoded> {
  if (typeof data === "string") return { text: data.replace(/^\ufeff/, "") };
  const unicode = unicodeByMark(data);
  if (unicode) return { text: new TextDecoder(unicode).decode(data) };
  const marked = startsWith(data, 0xef, 0xbb, 0xbf);
  if (encoding !== undefined && !marked) return { text: decodeStated(data, source, encoding) };
  const strict = decodeAs(data, "utf-8");
  if (strict !== undefined) return { text: strict };

  const raw = bytesAsText(marked ? data.subarray(3) : data);
  const start = Math.max(0, raw.search(/[\x80-\xff]/) - 50);
  const sample = raw.slice(start, start + SAMPLE_BYTES);
  const strays = sample.replace(MULTIBYTE, "").replace(/[^\x80-\xff]/g, "").length;
  if (marked || (sample.match(MULTIBYTE) ?? []).length >= 2 * strays) {
    // UTF-8 into which a Windows editor has put a few bytes of its own.
    const utf8 = new TextDecoder();
    const text = raw.replace(new RegExp(`${MULTIBYTE.source}|[\\x80-\\x9f]`, "g"), (run) =>
      run.length === 1 ? fromControls(run) : utf8.decode(Uint8Array.from(run, (byte) => byte.charCodeAt(0))),
    );
    return { text, guessedEncoding: "UTF-8 mixed with windows-1252" };
  }
  const guessedEncoding = await guessCodePage(data, sample);
  return { text: decodeAs(data, guessedEncoding) ?? fromControls(raw), guessedEncoding };
}
