import { reason, refusal } from "./messages";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Whether the text ends inside a string or with brackets still open. */
function endsEarly(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (inString && character === "\\") i++;
    else if (character === '"') inString = !inString;
    else if (!inString && "[{".includes(character)) depth++;
    else if (!inString && "]}".includes(character)) depth--;
  }
  return /^\s*[[{]/.test(text) && (depth > 0 || inString);
}

/** `what` says what the file should be, as in "a mesh file". */
export function parseJson(text: string, source: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (text.trim() === "") throw refusal("empty-file", `${source} is empty.`, `Give ${what}, or write it again.`);
    if (endsEarly(text)) {
      const problem = `${source} is truncated: its JSON stops before the end.`;
      throw refusal("truncated-file", problem, "Copy or write the file again.", error);
    }
    const detail = reason(error).replace(/\p{Cc}/gu, " ");
    throw refusal("invalid-json", `${source} is not valid JSON (${detail}).`, `Give ${what}, or fix this one.`, error);
  }
}
