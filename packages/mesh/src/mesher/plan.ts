import { option, say, type Points } from "@anisofield/core";
import { convexHull, extent, finiteIndices, pickPoints } from "../geometry";
import { createNearest } from "../nearest";
import type { Frame } from "./frame";
import { addPatches, concaveRegion, convexRegion, DETAIL, pointsOutside, polygonRegion } from "./inner";
import { growLattice } from "./lattice";
import { joinPoints, refuse, type Settings } from "./options";
import { bandOutline, fittedOutline, tryOutline } from "./outline";
import { AIM, AREA_PER_VERTEX, checkVertexCount, GRADING, type Quality } from "./quality";
import { cornersOf, dilate, insideTestOf, offset, type Region, regionArea, ringOf } from "./region";
import { requiredVertices } from "./required";

/** Limits are met with this much to spare, for the rounding into the frame and back. */
const SAFETY = 1e-4;
/** In the frame's units, the shortest edge that whole coordinates serve. */
const FINEST = 256;
/** The lattice reaches as far as the limit stays within this factor of its spacing. */
const PLATEAU = 1.2;
/** The lattice keeps this many spacings from the outline. */
const LATTICE_GAP = 0.6;

/** All that is decided before triangulating, in the frame's coordinates. */
export interface Plan {
  readonly outline: Region;
  /** The input's own corners that the outline may have kept, in the input's coordinates. */
  readonly corners: Points;
  /** In the input's coordinates. */
  readonly required: Points;
  readonly lattice: Points;
  readonly spacing: number;
  /** The size of the smallest features that the outline keeps. */
  readonly scale: number;
  readonly quality: Quality;
}

export function planMesh(settings: Settings, frame: Frame): Plan {
  const { maxVertices } = settings;
  const extension = frame.length(settings.extension);
  const maxEdge = Math.min(frame.length(settings.maxEdge), 4 * (frame.size + extension));
  // A band this thin has no room for edges to grow in.
  const outerEdge = extension < (1.1 + LATTICE_GAP) * maxEdge ? maxEdge : frame.length(settings.outerEdge);
  const localEdge = createLocalEdge(settings, frame);
  const exactData = frame.enter(joinPoints([settings.points, settings.seeds]));
  const data = exactData.map(Math.round);
  const corners = frame.enter(settings.corners);
  let finest = maxEdge;
  const probes = data.length > 0 ? data : corners.map(Math.round);
  for (let i = 0; i < probes.length; i += 2) finest = Math.min(finest, localEdge(probes[i], probes[i + 1]));
  const scale = Math.max(FINEST, Math.min(finest, Math.max(frame.size, extension) / 8));

  const polygons = settings.polygons.map((rings) => rings.map(frame.enter));
  const shape = polygons.length > 0 ? polygonRegion(polygons, scale) : hullRegion(data, settings, frame, scale);
  const estimate = (count: number): void => checkVertexCount(count, maxVertices, { estimated: true });
  estimate(regionArea(shape) / (AREA_PER_VERTEX * maxEdge ** 2));
  if (finest < FINEST)
    refuse(
      "The mesh's shortest edges would be under a millionth of its size.",
      say`Raise ${option("maxEdge")}, or lower ${option("extension")}.`,
    );
  const inner = addPatches(shape, pointsOutside(shape, data), scale, DETAIL * scale);
  if (inner.length === 0)
    refuse("The boundary encloses no area.", say`Give ${option("boundary")} polygons with three corners or more.`);

  const hasRequired = settings.includePoints || settings.seeds.length > 0;
  const isBare = !settings.edgeAt && !hasRequired;
  // Every corner of a triangle that touches the inner region is within an edge of it. A bare lattice covers that
  // reach by itself; otherwise the limit must hold wherever such a triangle's centroid may be.
  // The lattice keeps an edge away from required vertices, so it needs one more to close around them.
  const reach = outerEdge > maxEdge ? dilate(inner, (hasRequired ? 2 : 1) * maxEdge) : [];
  const isInner = insideTestOf(offset(reach, (isBare ? -0.9 : -0.3) * maxEdge));
  const limitAt = (x: number, y: number): number =>
    (1 - SAFETY) * Math.min(isInner(x, y) ? maxEdge : outerEdge, localEdge(x, y));
  if (settings.edgeAt) estimate(countFromBelow(inner, limitAt));
  const required = requiredVertices(settings, frame, limitAt);
  const requiredHere = frame.enter(required).map(Math.round);

  let outline: Region = [];
  let givenCorners = settings.corners;
  const fit = { scale, points: exactData, noise: frame.noise, required: requiredHere, corners };
  if (extension === 0 && polygons.length > 0) outline = fittedOutline(shape, fit);
  else if (extension === 0 && settings.hull === "convex") {
    // Which points are corners is decided after rounding, where it does not depend on the units.
    const hull = ringOf(convexHull(data));
    const cornerXs = new Set(hull.map(({ x }) => x));
    const onHull = finiteIndices(data).filter(
      (i) => cornerXs.has(data[2 * i]) && hull.some(({ x, y }) => x === data[2 * i] && y === data[2 * i + 1]),
    );
    givenCorners = pickPoints(joinPoints([settings.points, settings.seeds]), onHull);
    const attempt = tryOutline([hull], { ...fit, corners: frame.enter(givenCorners) });
    if (attempt.missed.length === 0) outline = attempt.outline;
  }
  if (outline.length === 0) {
    const graded = finest + GRADING * Math.max(0, extension - 1.5 * finest);
    const step = AIM * Math.min(outerEdge, graded, Math.max(0.8 * extension, scale));
    estimate((Math.PI * extension ** 2) / (AREA_PER_VERTEX * outerEdge ** 2));
    outline = bandOutline(inner, extension + DETAIL * scale, step);
  }
  estimate(regionArea(outline) / (AREA_PER_VERTEX * outerEdge ** 2));

  const spacing = (1 - 2 * SAFETY) * finest;
  const room = offset(outline, -LATTICE_GAP * spacing);
  const hasRoom = insideTestOf(room);
  const touchesInner = insideTestOf(maxEdge <= PLATEAU * finest ? reach : []);
  const toRequired = createNearest(requiredHere);
  const lattice = growLattice({
    spacing,
    starts: joinPoints([data, cornersOf(inner), cornersOf(room)]),
    maxVertices,
    accepts(x, y) {
      if (!hasRoom(x, y) || toRequired(x, y) < spacing) return false;
      const local = localEdge(x, y);
      return local >= finest && (Math.min(local, outerEdge) <= PLATEAU * finest || touchesInner(x, y));
    },
  });
  const minSine = Math.sin((Math.max(settings.minAngle, 1) * (1 + 10 * SAFETY) * Math.PI) / 180);
  return {
    outline,
    corners: givenCorners,
    required,
    lattice,
    spacing,
    scale,
    quality: { limitAt, minSine, maxVertices },
  };
}

function hullRegion(data: Points, { hull }: Settings, frame: Frame, scale: number): Region {
  return hull === "convex"
    ? convexRegion(data, scale)
    : concaveRegion(data, scale, Math.max(frame.size / 8, 2 * scale));
}

function createLocalEdge({ edgeAt }: Settings, frame: Frame): (x: number, y: number) => number {
  if (!edgeAt) return () => Infinity;
  return (x, y) => {
    const edge = edgeAt(frame.leaveX(x), frame.leaveY(y));
    if (!(edge > 0))
      refuse(
        `edgeAt gives ${edge} at (${frame.leaveX(x)}, ${frame.leaveY(y)}).`,
        "Return a positive length everywhere.",
      );
    return frame.length(edge);
  };
}

/** Sums, over a coarse grid, the vertices that each cell needs at the most lenient of its corners. */
function countFromBelow(region: Region, limitAt: (x: number, y: number) => number): number {
  const cells = 32;
  const { minX, minY, maxX, maxY } = extent(cornersOf(region));
  const [width, height] = [(maxX - minX) / cells, (maxY - minY) / cells];
  const inside = insideTestOf(region);
  let count = 0;
  for (let cell = 0; cell < cells * cells; cell++) {
    const limits = [0, 1, 2, 3].map((k) => {
      const [x, y] = [minX + ((cell % cells) + (k & 1)) * width, minY + (Math.floor(cell / cells) + (k >> 1)) * height];
      return inside(x, y) ? limitAt(x, y) : Infinity;
    });
    count += (width * height) / (AREA_PER_VERTEX * Math.max(...limits) ** 2);
  }
  return count;
}
