import { zipSync } from "fflate";

/** A file, with those that belong beside it if it is a raster. */
export interface Dropped {
  readonly file: File;
  readonly sideFiles: readonly File[];
}

/** Files that mean nothing alone. */
const PART = /\.(dbf|shx|prj|cpg|qix|sbn|sbx|qmd|shp\.xml|aux\.xml|msk|ovr|tfw|tifw|wld)$/i;
const LIKELY_TABLE = /\.(csv|tsv|txt|dat|xlsx)(\.gz)?$|fit.*\.json$/i;

export const stemOf = ({ name }: File): string => name.replace(/\.gz$/i, "").replace(/\.\w+$/, "");

async function zipShapefile(shapes: File, parts: readonly File[]): Promise<File> {
  const files = [shapes, ...parts];
  try {
    const contents = await Promise.all(files.map((file) => file.arrayBuffer()));
    const members = Object.fromEntries(files.map(({ name }, i) => [name, new Uint8Array(contents[i])]));
    return new File([new Uint8Array(zipSync(members, { level: 0 }))], shapes.name);
  } catch {
    // Opening the file then reports what is wrong with it.
    return shapes;
  }
}

/** Files that came at once, each with its parts. Tables come first, since a coast or a raster needs data to go to. */
export function gather(files: readonly File[]): Promise<Dropped[]> {
  const whole = files.filter(({ name }) => !PART.test(name));
  const rank = ({ name }: File): number => (LIKELY_TABLE.test(name) ? 0 : 1);
  const ordered = whole.length > 0 ? whole.sort((a, b) => rank(a) - rank(b)) : files.slice(0, 1);
  return Promise.all(
    ordered.map(async (file) => {
      const parts = files.filter(({ name }) => PART.test(name) && name.startsWith(`${stemOf(file)}.`));
      return /\.shp$/i.test(file.name)
        ? { file: await zipShapefile(file, parts), sideFiles: [] }
        : { file, sideFiles: parts };
    }),
  );
}
