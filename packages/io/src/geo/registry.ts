/** West, south, east and north, in degrees. Across the 180th meridian, east is the smaller. */
export type Area = readonly [number, number, number, number];

export interface System {
  readonly code: number;
  /** As a .prj file would call it. Empty for a code that is retired, or too new. */
  readonly title: string;
  readonly datum: string | null;
  readonly area: Area | null;
  /** A PROJ string. */
  readonly definition: string;
}

export interface Registry {
  /** In the order of their codes. */
  readonly systems: ReadonlyMap<number, System>;
  /** The datum that goes by a name, in EPSG's spelling or in ESRI's. */
  findDatum(name: string): string | null;
}

interface Stored {
  readonly systems: readonly [number, string, string, Area | null, string][];
  readonly aliases: Readonly<Record<string, string>>;
}

/** Programs differ in case and punctuation. The plus of CH1903+ tells two datums apart. */
export const foldWord = (name: string): string => name.toLowerCase().replace(/^d_| ensemble$|[^a-z\d+]/g, "");

async function unpack(): Promise<Registry> {
  const [{ SYSTEMS }, { inflateSync }] = await Promise.all([import("../generated/systems"), import("fflate")]);
  const bytes = inflateSync(Uint8Array.from(atob(SYSTEMS), (c) => c.charCodeAt(0)));
  const stored: Stored = JSON.parse(new TextDecoder().decode(bytes));
  const datums = new Map(Object.entries(stored.aliases).map(([alias, datum]) => [foldWord(alias), datum]));
  for (const datum of new Set(stored.systems.map(([, , name]) => name))) datums.set(foldWord(datum), datum);
  // Well-known text spells this one out in its second version only.
  datums.set("worldgeodeticsystem1984", "D_WGS_1984");
  const systems = new Map<number, System>();
  for (const [code, title, datum, area, definition] of stored.systems) {
    systems.set(code, { code, title, datum: datum || null, area, definition });
  }
  return { systems, findDatum: (name) => datums.get(foldWord(name)) || null };
}

let loaded: Promise<Registry> | undefined;

export const loadRegistry = (): Promise<Registry> => (loaded ??= unpack());
