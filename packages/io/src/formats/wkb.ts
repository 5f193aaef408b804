/** As GeoJSON has it. Heights and measures are left out. */
export type Geometry = { type: string; coordinates?: unknown; geometries?: Geometry[] };

const TYPES = ["", "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"];
const COLLECTION = 7;
const LAST_CURVE = 17;

/** Well-known binary, in the ISO and the extended form. Throws an Error when it is damaged. */
export function parseWkb(bytes: Uint8Array): Geometry {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;

  function geometry(): Geometry {
    const order = view.getUint8(at++);
    const whole = (): number => view.getUint32((at += 4) - 4, order === 1);
    const code = whole();
    const [kind, extra] = [(code & 0xffff) % 1000, Math.floor((code & 0xffff) / 1000)];
    if (order > 1 || kind < 1 || kind > LAST_CURVE || extra > 3) throw new Error("a geometry is of no known type");
    if (code & 0x20000000) whole();
    const dimensions = 2 + Math.ceil(extra / 2) + (code >>> 31) + ((code >>> 30) & 1);

    const position = (): number[] => {
      const start = (at += 8 * dimensions) - 8 * dimensions;
      return [view.getFloat64(start, order === 1), view.getFloat64(start + 8, order === 1)];
    };
    function several<Item>(item: () => Item): Item[] {
      const length = whole();
      if (length > (bytes.length - at) / 4) throw new Error("a geometry is cut short");
      return Array.from({ length }, item);
    }
    const type = TYPES[kind];
    if (kind === 1) return { type, coordinates: position() };
    if (kind === 2) return { type, coordinates: several(position) };
    if (kind === 3) return { type, coordinates: several(() => several(position)) };
    if (kind < COLLECTION) return { type, coordinates: several(geometry).map((part) => part.coordinates) };
    if (kind === COLLECTION) return { type: "GeometryCollection", geometries: several(geometry) };
    throw new CurvedGeometry();
  }
  return geometry();
}

export class CurvedGeometry extends Error {}
