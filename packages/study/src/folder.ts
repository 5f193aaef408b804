import { InputError, option, say, type Json, type Phrase } from "@anisofield/core";
import { z } from "zod";

const FORMAT = "anisofield-study";
const VERSION = 1;
const MANIFEST = "study.json";
const LOG = "tasks.jsonl";
const ANOTHER_FOLDER = say`another ${option("out")}`;

/** Named texts, such as the files of a folder. */
export interface StudyStorage {
  /** For messages. */
  readonly name: string;
  /** Undefined if there is no such text. */
  read(file: string): Promise<string | undefined>;
  /** Leaves the whole old text or the whole new one, whenever it is interrupted. */
  write(file: string, text: string): Promise<void>;
  /** May leave a part of the text when it is interrupted. */
  append(file: string, text: string): Promise<void>;
}

export interface StudyIdentity<Row> {
  readonly kind: string;
  /** All that the result depends on. */
  readonly settings: Readonly<Record<string, Json | undefined>>;
  readonly tasks: readonly Json[];
  readonly row: z.ZodType<Row>;
  readonly rowsPerTask: number;
}

export interface Folder<Row> {
  /** The rows of each task that is done. */
  readonly done: ReadonlyMap<number, readonly Row[]>;
  save(index: number, rows: readonly Row[]): Promise<void>;
  /** Puts the tasks in order, so that the bytes do not depend on how the study was run. */
  finish(): Promise<void>;
}

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.number(),
  kind: z.string(),
  settings: z.record(z.string(), z.unknown()),
});

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** JSON with sorted keys, so that equal settings are equal text. */
export const canonical = (value: unknown): string =>
  JSON.stringify(value ?? null, (_, part: unknown) =>
    typeof part === "object" && part !== null && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );

/** Stands for data in the settings, which the folder does not copy. */
export async function fingerprint(value: unknown): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(canonical(value)));
  return `sha256:${Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

function checkManifest(text: string, { kind, settings }: StudyIdentity<unknown>, place: string): void {
  const refuse = (code: string, problem: string | Phrase, remedy = say`Give ${ANOTHER_FOLDER}.`): never => {
    throw new InputError({ code, problem, remedy });
  };
  const json = parseJson(text);
  const { format, formatVersion } = Object(json) as Record<string, unknown>;
  if (format === FORMAT && typeof formatVersion === "number" && formatVersion > VERSION) {
    const problem = `The study in ${place} has format version ${formatVersion}, and this anisofield reads ${VERSION}.`;
    refuse("newer-format", problem, say`Update anisofield, or give ${ANOTHER_FOLDER}.`);
  }
  const saved = manifestSchema.safeParse(json).data;
  if (saved?.formatVersion !== VERSION) {
    return refuse("invalid-study", `${MANIFEST} in ${place} is damaged, or is not the file of a study.`);
  }
  if (saved.kind !== kind) refuse("other-settings", `${place} holds a ${saved.kind} study, not a ${kind} study.`);

  const show = (value: unknown): string =>
    value === undefined ? "not given" : Array.isArray(value) ? value.join(",") : canonical(value);
  const changes = Object.keys({ ...saved.settings, ...settings })
    .filter((name) => canonical(saved.settings[name]) !== canonical(settings[name]))
    .map((name) =>
      [saved.settings[name], settings[name]].some((value) => String(value).startsWith("sha256:"))
        ? `the ${name} is not the same`
        : say`${option(name)} was ${show(saved.settings[name])} and is now ${show(settings[name])}`,
    );
  if (changes.length > 0) {
    const listed = changes.map((change, k) => [k > 0 ? "; " : "", change]);
    const problem = say`${place} holds a study with other settings: ${listed}.`;
    refuse("other-settings", problem, say`Repeat its settings to resume it, or give ${ANOTHER_FOLDER}.`);
  }
}

/** Reads what is done. Nothing is written until a task is, so that a refused run leaves no trace. */
export async function openFolder<Row>(study: StudyIdentity<Row>, storage?: StudyStorage): Promise<Folder<Row>> {
  const { kind, settings, tasks } = study;
  const done = new Map<number, readonly Row[]>();
  if (!storage) return { done, save: async (index, rows) => void done.set(index, rows), finish: async () => {} };

  const [manifest, log = ""] = await Promise.all([MANIFEST, LOG].map((file) => storage.read(file)));
  if (manifest !== undefined) checkManifest(manifest, study, storage.name);
  else if (log !== "") {
    const problem = `${storage.name} has ${LOG} but no ${MANIFEST}, so the settings of those tasks are unknown.`;
    throw new InputError({
      code: "invalid-study",
      problem,
      remedy: say`Restore ${MANIFEST}, or give ${ANOTHER_FOLDER}.`,
    });
  }

  const places = new Map(tasks.map((task, index) => [canonical(task), index]));
  const lineSchema = z.object({ task: z.unknown(), rows: z.array(study.row).length(study.rowsPerTask) });
  // What follows the last line break is a torn line, and its task is done again.
  for (const [number, text] of log.split("\n").slice(0, -1).entries()) {
    const line = lineSchema.safeParse(parseJson(text)).data;
    const index = places.get(canonical(line?.task));
    if (!line || index === undefined) {
      const problem = `Line ${number + 1} of ${LOG} in ${storage.name} is not a task of this study.`;
      throw new InputError({ code: "invalid-study", problem, remedy: "Delete that line, and its task is done again." });
    }
    done.set(index, line.rows);
  }

  const lineOf = (index: number): string => `${JSON.stringify({ task: tasks[index], rows: done.get(index) })}\n`;
  const inOrder = (): string => tasks.map((_, index) => (done.has(index) ? lineOf(index) : "")).join("");
  const whole = log.slice(0, log.lastIndexOf("\n") + 1);
  async function begin(into: StudyStorage): Promise<void> {
    const head = { format: FORMAT, formatVersion: VERSION, kind, settings };
    if (manifest === undefined) await into.write(MANIFEST, `${JSON.stringify(head, null, 2)}\n`);
    if (whole !== log) await into.write(LOG, whole);
  }

  let writing: Promise<void> | undefined;
  return {
    done,
    save(index, rows) {
      done.set(index, rows);
      return (writing = (writing ?? begin(storage)).then(() => storage.append(LOG, lineOf(index))));
    },
    async finish() {
      const text = inOrder();
      if (text !== log) await storage.write(LOG, text);
    },
  };
}
