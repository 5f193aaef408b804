import { mentionsOf, type OptionMention, type Phrase } from "./phrase";

/** A finding about data or a fit. Checks travel with results and are printed by the caller. */
export interface Check {
  readonly code: string;
  readonly severity: "ok" | "note" | "warning";
  readonly message: string;
  /** Empty when there is nothing to do. */
  readonly remedy: string;
  /** The options that the two sentences name. Absent where they name none. */
  readonly options?: readonly OptionMention[];
}

export function createCheck(
  severity: Check["severity"],
  code: string,
  message: string | Phrase,
  remedy: string | Phrase = "",
): Check {
  const options = mentionsOf(message, remedy);
  return { code, severity, message: String(message), remedy: String(remedy), ...(options.length > 0 && { options }) };
}
