/** Modules that the packages can import, but that nothing on the page leads to. */
const UNREACHED = [
  // The raster reader unpacks these itself, or refuses them.
  /geotiff\/dist-module\/compression\/(jpeg|lerc|lzw|webimage|zstd)\.js$/,
];

/** Keeps the worker's scripts small. */
export function leaveOut() {
  return {
    name: "leave-out",
    enforce: "pre",
    load: (id) =>
      UNREACHED.some((pattern) => pattern.test(id))
        ? 'throw new Error("The page was built without this part.");'
        : null,
  };
}
