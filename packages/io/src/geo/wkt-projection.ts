// proj4 reads well-known text too, but passes over the parameters that it does not know, and so moves some systems by
// thousands of kilometres. Here a method or a parameter is either listed or refused.
import { quote } from "../messages";
import { foldWord } from "./registry";

/** PROJ's parameters, in degrees and metres. */
export type Parameters = Record<string, number>;

const PARAMETERS: Readonly<Record<string, RegExp>> = {
  x_0: /^(falseeasting|eastingat(falseorigin|projectioncentre))$/,
  y_0: /^(falsenorthing|northingat(falseorigin|projectioncentre))$/,
  lon_0: /^(centralmeridian|longitudeof((natural|false)?origin|center|projectioncentre))$/,
  lat_0: /^(centralparallel|latitudeof((natural|false)?origin|center|projectioncentre))$/,
  lat_1: /^((pseudo)?standardparallel1|latitudeof(1st|pseudo)?standardparallel)$/,
  lat_2: /^(standardparallel2|latitudeof2ndstandardparallel)$/,
  k_0: /^scalefactor/,
  alpha: /^(azimuth|colatitudeofconeaxis)/,
  gamma: /^(rectifiedgridangle|xyplanerotation|anglefromrectifiedtoskewgrid)$/,
  h_0: /^(height|projectionplaneoriginheight)$/,
  xScale: /^xscale$/,
  yScale: /^yscale$/,
  sphereType: /^auxiliaryspheretype$/,
};

export function parameterKey(name: string): string {
  const key = Object.keys(PARAMETERS).find((each) => PARAMETERS[each].test(foldWord(name)));
  if (!key) throw new Error(`the parameter ${quote(name)} is not supported`);
  return key;
}

/** The projection's name with any flags, and its parameters. Nothing, for a variant that is not supported. */
type Method = (given: Parameters) => [string, Parameters] | undefined;

const plain =
  (name: string): Method =>
  (given) => [name, given];

const cylindrical =
  (name: string, usual = 0): Method =>
  ({ lat_1 = usual, ...rest }) => [name, { ...rest, lat_ts: lat_1 }];

/** ArcGIS turns the grids of southern Africa with a scale of -1. */
const transverse: Method = ({ k_0 = 1, x_0 = 0, y_0 = 0, ...rest }) =>
  k_0 > 0 ? ["tmerc", { ...rest, k_0, x_0, y_0 }] : ["tmerc +axis=wsu", { ...rest, k_0: -k_0, x_0: -x_0, y_0: -y_0 }];

const conic: Method = (given) => ["lcc", { lat_1: given.lat_0, lat_0: given.lat_1, ...given }];

const polar: Method = ({ lat_0, lat_1 = lat_0, ...rest }) => {
  const pole = { ...rest, lat_0: 90 * Math.sign(lat_1) };
  return ["stere", Math.abs(lat_1) === 90 ? pole : { ...pole, lat_ts: lat_1 }];
};

/** With an azimuth of 90° it is the projection of Switzerland and Hungary. */
const oblique =
  (flags: string): Method =>
  ({ lon_0, alpha, gamma = alpha, ...rest }) =>
    alpha === 90 && gamma === 90 && !flags
      ? ["somerc", { ...rest, lon_0 }]
      : [`omerc${flags}`, { ...rest, lonc: lon_0, alpha, gamma }];

/** Only with axes to the east and north, which ESRI writes as a mirror and a quarter turn. */
const krovak: Method = ({ xScale = -1, yScale = 1, gamma = 90, lat_1 = 78.5, ...rest }) =>
  xScale === -1 && yScale === 1 && gamma === 90 && lat_1 === 78.5 ? ["krovak", rest] : undefined;

export const WEB_MERCATOR: RegExp = /mercatorauxiliarysphere|pseudomercator|webmercator/;

const METHODS: readonly [RegExp, Method][] = [
  [/^(transversemercator(3d)?|gausskruger)$/, transverse],
  [/^transversemercatorsouthorientated$/, plain("tmerc +axis=wsu")],
  [/^lambert(conformalconic|conicconformal)([12]sp)?$/, conic],
  [/^(stereographic(north|south)pole|polarstereographic(variant[ab])?)$/, polar],
  [/^(double|oblique)stereographic$/, plain("sterea")],
  [/^stereographic$/, plain("stere")],
  [/^mercator([12]sp|variant[ab])?$/, cylindrical("merc")],
  [WEB_MERCATOR, ({ sphereType, ...rest }) => (sphereType ? undefined : cylindrical("merc")(rest))],
  [/^(hotineobliquemercator(azimuthcenter|variantb)|rectifiedskeworthomorphiccenter)$/, oblique("")],
  [/^hotineobliquemercator(azimuthnaturalorigin|varianta)?$/, oblique(" +no_uoff")],
  [/^rectifiedskeworthomorphicnaturalorigin$/, oblique(" +no_uoff")],
  [/^albers((conic)?equalarea)?$/, plain("aea")],
  [/^lambertazimuthalequalarea(spherical)?$/, plain("laea")],
  [/^(lambert)?cylindricalequalarea(spherical)?$/, cylindrical("cea")],
  [/^behrmann$/, cylindrical("cea", 30)],
  [/^(equirectangular|platecarree|equidistantcylindrical(spherical)?)$/, cylindrical("eqc")],
  [/^cassini(soldner)?$/, plain("cass")],
  [/^(american)?polyconic$/, plain("poly")],
  [/^krovak(northorientated)?$/, krovak],
  [/^newzealandmapgrid$/, plain("nzmg")],
  [/^(igacplanocartesiano|colombiaurban)$/, plain("col_urban")],
  [/^(modified)?azimuthalequidistant$/, plain("aeqd")],
  [/^equidistantconic$/, plain("eqdc")],
  [/^eckertvi$/, plain("eck6")],
  [/^bonne$/, plain("bonne")],
  [/^gnomonic$/, plain("gnom")],
  [/^laborde(obliquemercator)?$/, ({ alpha, ...rest }) => ["labrd", { ...rest, azi: alpha }]],
  [/^sinusoidal$/, plain("sinu")],
  [/^mollweide$/, plain("moll")],
  [/^robinson$/, plain("robin")],
  [/^equalearth$/, plain("eqearth")],
];

/** The start of a PROJ string. */
export function projectionWords(method: string, given: Parameters): string {
  const [name, parameters] = METHODS.find(([pattern]) => pattern.test(foldWord(method)))?.[1](given) ?? [];
  const entries = Object.entries({ lat_0: 0, ...parameters });
  if (!name || entries.some(([key, value]) => /[A-Z]/.test(key) || !Number.isFinite(value))) {
    throw new Error(`the projection ${quote(method)} is not supported`);
  }
  return [`+proj=${name}`, ...entries.map(([key, value]) => `+${key}=${value}`)].join(" ");
}
