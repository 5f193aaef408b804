import { option, type Phrase, say } from "@anisofield/core";
import { refusal } from "../messages";

/** What a format is called, and the way to a table from it. `file` is ready to stand in a command. */
type Format = readonly [signature: RegExp, what: string, remedy: (file: string) => string | Phrase];

const convert =
  (layer = "") =>
  (file: string): string =>
    `Convert it with: ogr2ogr converted.gpkg ${file}${layer}`;
const inR =
  (read: string, close = ")") =>
  (file: string) =>
    `Convert it in R with: write.csv(${read}(${JSON.stringify(file.replace(/^'|'$/g, ""))}${close}, "points.csv")`;
const unpack = (command: string) => (file: string) => `Unpack it with: ${command} ${file}`;
const saveAs = (file: string): string =>
  // eslint-disable-next-line no-restricted-syntax -- the flag is LibreOffice's
  `Save it as .xlsx or CSV, or convert it with: soffice --convert-to xlsx ${file}`;
const exportIt = (): string => "Export the table as CSV.";
const cells = (file: string): string => `gdal_translate -of XYZ -co ADD_HEADER_LINE=YES ${file} points.csv`;
const raster = (file: string): Phrase =>
  say`A covariate's raster goes to ${option("raster")}. To use its cells as points, convert it with: ${cells(file)}`;
const arrays = (file: string): string =>
  `Convert points with: ogr2ogr converted.gpkg ${file}, or a grid with: ${cells(file)}`;
const parquet = (read: string) => (file: string) =>
  `${convert()(file)}, or in Python with pandas.${read}(...).to_csv("points.csv")`;

/* eslint-disable no-control-regex -- signatures are bytes */
const BY_START: readonly Format[] = [
  [/^\xd0\xcf\x11\xe0/, "an old .xls workbook, or one with a password", saveAs],
  [/^PAR1[\0-\x08\x15]/, "a Parquet file", parquet("read_parquet")],
  [/^(ARROW1|FEA1)\0/, "an Arrow or Feather file", parquet("read_feather")],
  [/^CDF[\x01\x02\x05]/, "a netCDF file", arrays],
  [/^(\x89HDF|\x0e\x03\x13\x01)/, "a netCDF or HDF file", arrays],
  [/^GRIB[^]{3}[\x01\x02]/, "a GRIB file", raster],
  [/^([XB]\n[\0\x02\x03]\0\0|A\n[23]\n\d{6}\n)/, "an R .rds file", inR("readRDS")],
  [/^RD[XAB][23]\n/, "an R .RData file", inR("get(load", "))")],
  [/^(<stata_dta>|[\x71-\x73][\x01\x02]\x01\0)/, "a Stata file", inR("haven::read_dta")],
  [/^\$FL[23]@/, "an SPSS file", inR("haven::read_sav")],
  [/^\0{12}\xc2\xea\x81\x60/, "a SAS file", inR("haven::read_sas")],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB file", () => "Write the table as CSV with writetable."],
  [/^(\x93NUMPY|\x80[\x02-\x05])/, "a NumPy or pickle file", () => "Write it as CSV with numpy.savetxt or to_csv."],
  [/^\0\x01\0\0Standard (Jet|ACE)/, "an Access database", exportIt],
  [/^fgb\x03/, "a FlatGeobuf file", convert()],
  [/^LASF[^]{20}\x01/, "a LAS point cloud", (file) => `Convert it with: pdal translate ${file} points.csv`],
  [/^(II[*+]\0|MM\0[*+])/, "a TIFF raster", raster],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, "an image", exportIt],
  [/^BZh\d1AY&SY/, "compressed with bzip2", unpack("bzip2 -dk")],
  [/^\xfd7zXZ/, "compressed with xz", unpack("xz -dk")],
  [/^\x28\xb5\x2f\xfd/, "compressed with Zstandard", unpack("zstd -d")],
  [/^(7z\xbc\xaf|Rar!\x1a)/, "a 7z or RAR archive", unpack("7z x")],
  [/^[^]{257}ustar(\0| {2}\0)/, "a tar archive", unpack("tar -xf")],
  [
    /^\0\0\x27\x0a/,
    "one part of a shapefile",
    () => "Give the .shp file together with its .dbf and .prj files, or a zip file of them.",
  ],
  [
    /^[\x03\x04\x30-\x32\x83\x8b\xf5][^][\0-\x0c][\0-\x1f][^]{3}\0[^]{35}[CNFDLMIB]/,
    "a .dbf file, the part of a shapefile that has no geometry",
    (file) =>
      `Give the .shp file or a zip file of all the parts. If the coordinates are among its columns, convert it with: ogr2ogr points.csv ${file}`,
  ],
];

const BY_TEXT: readonly Format[] = [
  [/^(?=<)[^]*<(\w+:)?kml[\s>]/i, "a KML file", convert()],
  [/^(?=<)[^]*<gpx[\s>]/i, "a GPX file", convert(" waypoints")],
  [/^<[^]*opengis\.net\/gml/, "a GML file", convert()],
  [/^<[^]*(office:spreadsheet|opendocument)/, "a spreadsheet in XML", saveAs],
  [/^<(\?xml|!doctype|html|table|\w+ xmlns|OGRVRT|VRTDataset)/i, "a web page or XML, not a table", exportIt],
  [/^ncols\s+\d+\s+nrows\s/i, "an ESRI ASCII grid", raster],
  [/^(DSAA\s+\d|north:\s*\S+\s+south:)/, "a Surfer or GRASS grid", raster],
  [/^netcdf \S+ \{/, "netCDF as text", (file) => `Make a netCDF file with: ncgen -o data.nc ${file}`],
  [/^(version\s+\d+\s+charset\s|!table\s+!version)/i, "a MapInfo file", convert()],
  [/^(999\s.*\s+)?0\s+SECTION\s+2\s/, "a DXF drawing", convert()],
  [/^\x1e?\{\s*"type"\s*:\s*"Feature".*\}\s*\n\x1e?\{/, "a GeoJSON sequence", convert()],
  [/^\{[^]*"esriGeometry/, "Esri JSON", convert()],
  [/^(%[^]*\n)?@relation\s/i, "an ARFF file", inR("foreign::read.arff")],
  [/^(PROJ|GEOG)CR?S\[/, "the .prj part of a shapefile", () => "Give the .shp file, or a zip file of all the parts."],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer, not the data", () => "Fetch the file with: git lfs pull"],
];
/* eslint-enable no-control-regex */

const BY_MEMBER: readonly Format[] = [
  [/^content\.xml$/m, "an OpenDocument (.ods) file", saveAs],
  [/^xl\/workbook\.bin$/m, "a binary .xlsb workbook", saveAs],
  [/^Index\/Document\.iwa$/m, "a Numbers document", exportIt],
  [/^word\/document\.xml$/m, "a Word document", exportIt],
  [/\.kml$/im, "a KMZ file (zipped KML)", convert()],
  [/\.gdbtable$/im, "a file geodatabase", convert()],
  [/\.npy$/m, "a NumPy archive", () => "Write it as CSV with numpy.savetxt."],
];

/** A file's name as a shell takes it. */
export const shellName = (source: string): string =>
  /^[\p{L}\d_./:\\-]+$/u.test(source) ? source : `'${source.replace(/\p{Cc}/gu, " ").replaceAll("'", "'\\''")}'`;

function refuseMatch(formats: readonly Format[], text: string, source: string): void {
  const found = formats.find(([signature]) => signature.test(text));
  if (found) throw refusal("invalid-format", `${source} is ${found[1]}.`, found[2](shellName(source)));
}

/** These three refuse a format that is known but not read: by its first bytes, its first text, or its zip's members. */
export const refuseKnownBytes = (bytes: Uint8Array, source: string): void =>
  refuseMatch(BY_START, String.fromCharCode(...bytes.subarray(0, 300)), source);

export const refuseKnownText = (head: string, source: string): void => refuseMatch(BY_TEXT, head, source);

export const refuseKnownArchive = (names: readonly string[], source: string): void =>
  refuseMatch(BY_MEMBER, names.join("\n"), source);
