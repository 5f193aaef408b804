import { zipSync } from "fflate";

/** Of files chosen at once: the parts of a shapefile as one zip file, or else the first. */
export async function together(files: readonly File[]): Promise<File> {
  const shapes = files.find(({ name }) => /\.shp$/i.test(name));
  if (!shapes) return files[0];
  const parts = files.filter(({ name }) => /\.(shp|dbf|prj|cpg)$/i.test(name));
  try {
    const contents = await Promise.all(parts.map((part) => part.arrayBuffer()));
    const members = Object.fromEntries(parts.map(({ name }, i) => [name, new Uint8Array(contents[i])]));
    return new File([new Uint8Array(zipSync(members, { level: 0 }))], shapes.name);
  } catch {
    // Opening the file then reports what is wrong with it.
    return shapes;
  }
}
