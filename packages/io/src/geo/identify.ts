import { datumPart, hasShift, withoutDatum } from "./definition";
import { sameGrid } from "./projection";
import { foldWord, loadRegistry, type System } from "./registry";
import type { WktSystem } from "./wkt";

/** Codes from here on are ESRI's or unofficial. */
const FIRST_FOREIGN_CODE = 32768;

const isGeographic = (definition: string): boolean => definition.startsWith("+proj=longlat");

/**
 * The listed system that some text describes, or else the text's own definition with its datum's shift.
 * A .prj file names its datum but leaves out the shift, which is worth up to hundreds of metres.
 */
export async function identify({ title, datumName, definition }: WktSystem): Promise<Partial<System>> {
  const { systems, findDatum } = await loadRegistry();
  const datum = findDatum(datumName);
  // A shift that the text gives is kept, and it may not be the listed one.
  if (datum === null || /\+(towgs84|datum)=/.test(definition)) return { datum, definition };

  const family = [...systems.values()].filter((system) => system.datum === datum);
  const official = family.filter((system) => system.title && system.code < FIRST_FOREIGN_CODE);
  // Of twins, the usual one has the lower code in degrees (4258, 4937) and the higher on a map (3044, 25832).
  const candidates = [
    ...family.filter((system) => system.title && foldWord(system.title) === foldWord(title)),
    ...(isGeographic(definition) ? official : official.toReversed()),
  ];
  for (const system of candidates) {
    // proj4 throws for the few listed projections that it lacks.
    if (system.area && (await sameGrid(definition, system.definition, system.area).catch(() => false))) return system;
  }
  const shifted = family.filter((system) => hasShift(system.definition));
  const base = shifted.find((system) => isGeographic(system.definition)) ?? shifted.at(0);
  if (!base || hasShift(definition)) return { datum, definition };
  // Some global grids put a datum's degrees on a sphere, so the text's own ellipsoid stays.
  const shift = /\+towgs84=\S+/.exec(base.definition)?.[0];
  return {
    datum,
    definition: shift ? `${definition} ${shift}` : `${withoutDatum(definition)} ${datumPart(base.definition)}`,
  };
}
