import { resolveCrs } from "../geo/crs";
import { GEOGRAPHIC, PROJECTED, USER_DEFINED, WKT_PREFIX } from "./geokeys";

// Keys and codes of the OGC GeoTIFF standard.
type Keys = Readonly<Record<string, unknown>>;

/** Stands for a system that the keys state and that is not understood. No reader takes it for one. */
const UNREAD = "unread";
const [GREENWICH, DEGREE] = [8901, 9102];
const METRES = new Map([
  [9001, 1],
  [9002, 0.3048],
  [9003, 1200 / 3937],
  [9036, 1000],
]);
/** PROJ's name for each method, with the parameters that it takes beside the central meridian and the false origin. */
const METHODS = new Map([
  [1, "tmerc lat_0 k"],
  [8, "lcc lat_0 lat_1 lat_2"],
  [9, "lcc lat_0 lat_1 k"],
  [10, "laea lat_0"],
  [11, "aea lat_0 lat_1 lat_2"],
  [14, "stere lat_0 k"],
  [16, "sterea lat_0 k"],
  [24, "sinu"],
]);

const isCode = (value: unknown): value is number => typeof value === "number" && value > 0 && value < USER_DEFINED;

/** The first of these keys that holds a number. */
const numberAt = (keys: Keys, ...names: string[]): number | undefined =>
  names.map((name) => keys[`${name}GeoKey`]).find((value) => typeof value === "number");

const unitOf = (keys: Keys): number | undefined =>
  METRES.get(numberAt(keys, "ProjLinearUnits") ?? 9001) ?? numberAt(keys, "ProjLinearUnitSize");

async function datumOf(keys: Keys): Promise<string | undefined> {
  const inDegrees = (numberAt(keys, "GeogAngularUnits") ?? DEGREE) === DEGREE;
  const meridian = numberAt(keys, "GeogPrimeMeridian") ?? GREENWICH;
  if (!inDegrees || numberAt(keys, "GeogPrimeMeridianLong") || (isCode(meridian) && meridian !== GREENWICH)) return;
  const given = keys.GeogTOWGS84GeoKey as ArrayLike<number> | undefined;
  const shift = given?.length ? ` +towgs84=${Array.from(given).join(",")}` : "";
  // The classic datums have the code of their geographic system, plus 2000.
  const datum = numberAt(keys, "GeogGeodeticDatum") ?? 0;
  const code = [keys.GeographicTypeGeoKey, datum > 6000 && datum < 7000 && datum - 2000].find(isCode);
  const known = code && (await resolveCrs(`EPSG:${code}`).catch(() => undefined));
  if (known) {
    if (!known.geographic || known.definition.includes("+pm=")) return;
    const parts = known.definition.match(/\+(datum|ellps|a|b|rf|R|towgs84|nadgrids)=\S+/g) ?? [];
    return parts.filter((part) => !(shift && part.startsWith("+towgs84"))).join(" ") + shift;
  }
  const [a, b, rf] = ["GeogSemiMajorAxis", "GeogSemiMinorAxis", "GeogInvFlattening"].map((name) =>
    numberAt(keys, name),
  );
  if (!a || (isCode(datum) && !shift)) return;
  return `+a=${a} ${rf ? `+rf=${rf}` : `+b=${b ?? a}`}${shift}`;
}

function projectionOf(keys: Keys): string | undefined {
  const metres = unitOf(keys);
  if (!metres) return;
  const unit = metres === 1 ? "+units=m" : `+to_meter=${metres}`;
  const utm = /^16([01])(\d\d)$/.exec(String(keys.ProjectionGeoKey));
  if (utm && Number(utm[2]) >= 1 && Number(utm[2]) <= 60) {
    return `+proj=utm +zone=${Number(utm[2])}${utm[1] === "1" ? " +south" : ""} ${unit}`;
  }
  const [method, ...own] = METHODS.get(numberAt(keys, "ProjCoordTrans") ?? 0)?.split(" ") ?? [];
  if (!method) return;
  const latitude = numberAt(keys, "ProjNatOriginLat", "ProjFalseOriginLat", "ProjCenterLat") ?? 0;
  const values: Record<string, number | undefined> = {
    lon_0: numberAt(keys, "ProjNatOriginLong", "ProjFalseOriginLong", "ProjCenterLong"),
    lat_0: latitude,
    lat_1: own.includes("lat_2") ? numberAt(keys, "ProjStdParallel1") : latitude,
    lat_2: numberAt(keys, "ProjStdParallel2"),
    k: numberAt(keys, "ProjScaleAtNatOrigin", "ProjScaleAtCenter") ?? 1,
    x_0: metres * (numberAt(keys, "ProjFalseEasting", "ProjFalseOriginEasting", "ProjCenterEasting") ?? 0),
    y_0: metres * (numberAt(keys, "ProjFalseNorthing", "ProjFalseOriginNorthing", "ProjCenterNorthing") ?? 0),
  };
  const names = ["lon_0", ...own, "x_0", "y_0"];
  if (names.some((name) => values[name] === undefined)) return;
  return `+proj=${method} ${names.map((name) => `+${name}=${values[name]}`).join(" ")} ${unit}`;
}

/** Further keys can overrule the unit of a code. */
async function codeHolds(code: number, keys: Keys): Promise<boolean> {
  if (keys.ProjLinearUnitsGeoKey === undefined) return true;
  const known = await resolveCrs(`EPSG:${code}`).catch(() => undefined);
  return Math.abs((known?.metres ?? NaN) / (unitOf(keys) ?? NaN) - 1) < 1e-5;
}

/** The reference system that a file's keys give by code, as WKT or one by one. Undefined if they give none. */
export async function fromGeoKeys(keys: Keys): Promise<string | undefined> {
  const model = keys.GTModelTypeGeoKey;
  const projects = [keys.ProjectedCSTypeGeoKey, keys.ProjectionGeoKey, keys.ProjCoordTransGeoKey].some(Boolean);
  const geographic = model === GEOGRAPHIC || (model === undefined && !projects && "GeographicTypeGeoKey" in keys);
  const code = geographic ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey;
  if (isCode(code) && (geographic || (await codeHolds(code, keys)))) return `EPSG:${code}`;

  const citation = [keys.PCSCitationGeoKey, keys.GTCitationGeoKey]
    .map(String)
    .find((text) => text.startsWith(WKT_PREFIX));
  const wkt = citation?.slice(WKT_PREFIX.length).replace(/\|$/, "");
  if (wkt?.startsWith("LOCAL_CS")) return undefined;
  if (wkt) return /EXTENSION\["PROJ4","([^"]+)"\]/.exec(wkt)?.[1] ?? wkt;
  // A local grid has a name and a unit at most.
  if (!geographic && !projects && !(model === PROJECTED && "GeographicTypeGeoKey" in keys)) return undefined;
  const [projection, datum] = [geographic ? "+proj=longlat" : projectionOf(keys), await datumOf(keys)];
  return projection && datum ? `${projection} ${datum}` : UNREAD;
}
