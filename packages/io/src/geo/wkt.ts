import { quote } from "../messages";
import { foldWord } from "./registry";
import { parameterKey, projectionWords, WEB_MERCATOR, type Parameters } from "./wkt-projection";
import { child, descendant, numberAt, parseWkt, type WktNode } from "./wkt-tree";

export interface WktSystem {
  readonly title: string;
  readonly datumName: string;
  /** A PROJ string. It has a datum shift only if the text gives one. */
  readonly definition: string;
}

const PROJECTED = /^PROJ(CS|CRS|ECTEDCRS)$/;
const GEOGRAPHIC = /^(BASE)?GEO(GCS|GCRS|DCRS|GRAPHICCRS|DETICCRS)$/;
const UNIT = /UNIT$/;
const DEGREE = Math.PI / 180;

/** Takes off what the rounded size of a unit leaves, so that 90° stays 90. */
const tidy = (value: number): number => Number(value.toPrecision(13));

const unitOf = (node: WktNode | undefined): number | undefined => {
  const unit = child(node, UNIT) ?? child(child(node, /^AXIS$/), UNIT);
  return unit && numberAt(unit, 1);
};

function ellipsoidWords(base: WktNode, sphere: boolean): string {
  const ellipsoid = descendant(base, /^(SPHEROID|ELLIPSOID)$/);
  const [a, rf] = [numberAt(ellipsoid, 1) * (unitOf(ellipsoid) ?? 1), numberAt(ellipsoid, 2)];
  if (sphere) return `+a=${a} +b=${a} +nadgrids=@null`;
  if (a === 6378137 && Math.abs(rf - 298.257223) < 1e-5) return rf < 298.257223 ? "+ellps=GRS80" : "+ellps=WGS84";
  return rf === 0 ? `+a=${a} +b=${a}` : `+a=${a} +rf=${rf}`;
}

function shiftWords(root: WktNode): string[] {
  const listed = descendant(root, /^TOWGS84$/);
  if (listed) return [`+towgs84=${listed.values.map((_, k) => numberAt(listed, k))}`];
  const bound = descendant(root, /^ABRIDGEDTRANSFORMATION$/);
  const method = child(bound, /^METHOD$/)?.values[0] ?? "";
  if (!bound || !/^(geocentric translations|position vector|coordinate frame)/i.test(method)) return [];
  const values = bound.children.filter(({ keyword }) => keyword === "PARAMETER").map((each) => numberAt(each, 1));
  // PROJ turns the position vector, and counts the scale in parts per million.
  const turn = /^coordinate/i.test(method) ? -1 : 1;
  return [`+towgs84=${values.map((value, k) => (k < 3 ? value : k < 6 ? turn * value : tidy((value - 1) * 1e6)))}`];
}

function projectedWords(system: WktNode, method: string, angle: number): string[] {
  const length = unitOf(system) ?? 1;
  const given: Parameters = {};
  for (const node of (child(system, /^CONVERSION$/) ?? system).children) {
    if (node.keyword !== "PARAMETER") continue;
    const key = parameterKey(node.values[0] ?? "");
    const value = numberAt(node, 1);
    if (/^[xyh]_0$/.test(key)) given[key] = value * (unitOf(node) ?? length);
    else given[key] = /^(l|alpha|gamma)/.test(key) ? tidy((value * (unitOf(node) ?? angle)) / DEGREE) : value;
  }
  const projection = projectionWords(method, given);
  // Around a pole both axes point south, or both north.
  const axes = system.children
    .filter(({ keyword }) => keyword === "AXIS")
    .map(({ values }) => foldWord(values[1] ?? ""));
  const turned = axes.includes("west") || (axes.includes("south") && axes[0] !== axes[1]);
  if (turned && !projection.includes("+axis=wsu")) {
    throw new Error(`the projection ${quote(method)} is not supported with axes to the ${axes.join(" and ")}`);
  }
  return [projection, length === 1 ? "+units=m" : `+to_meter=${length}`];
}

/** Well-known text of either version, in the dialect of ESRI or of GDAL. Throws an Error that says what is in the way. */
export function readWkt(text: string): WktSystem {
  const root = parseWkt(text);
  const source = child(root, /^SOURCECRS$/) ?? root;
  const projected = descendant(source, PROJECTED);
  const base = descendant(source, GEOGRAPHIC);
  if (!base || child(base, /^CS$/)?.values[0] === "Cartesian") throw new Error("it is neither a map's nor in degrees");
  const title = (projected ?? base).values[0] ?? "";
  const datumName = child(base, /^(DATUM|ENSEMBLE|GEODETICDATUM|TRF)$/)?.values[0] ?? "";
  const extension = child(projected ?? base, /^EXTENSION$/)?.values;
  if (extension?.[0] === "PROJ4" && extension[1]) return { title, datumName, definition: extension[1] };

  const angle = unitOf(base) ?? DEGREE;
  if (!projected && Math.abs(angle / DEGREE - 1) > 1e-6) throw new Error("its angles are not in degrees");
  const method = (projected && descendant(projected, /^(PROJECTION|METHOD)$/)?.values[0]) ?? "";
  // Older programs tell Web Mercator from the true one by its title alone.
  const sphere = /mercator/i.test(method) && WEB_MERCATOR.test(foldWord(`${method} ${title}`));
  const meridian = child(base, /^PRIME?M/);
  const offset = meridian ? tidy((numberAt(meridian, 1) * (unitOf(meridian) ?? DEGREE)) / DEGREE) : 0;
  const words = [
    ...(projected ? projectedWords(projected, method, angle) : ["+proj=longlat"]),
    ellipsoidWords(base, sphere),
    ...(sphere ? [] : shiftWords(root)),
    // The meridian of Paris is written in degrees by some programs and in grads by others.
    ...(offset === 0 ? [] : [`+pm=${/^paris$/i.test(meridian?.values[0] ?? "") ? "paris" : offset}`]),
  ];
  return { title, datumName, definition: words.join(" ") };
}
