import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import type { Figure } from "./draw/figure";

/** A figure of the usual width is then sharp at 300 dpi across 15 cm. */
const ZOOM = 4;
const MOST_WIDTH = 4000;

const read = (name: string): Promise<Uint8Array> => readFile(createRequire(import.meta.url).resolve(name));

let started: Promise<void> | undefined;

/** A figure as a PNG. Its font comes with the package, since a server may have none and would draw no text. */
export async function figurePng({ svg }: Pick<Figure, "svg">): Promise<Uint8Array> {
  await (started ??= initWasm(read("@resvg/resvg-wasm/index_bg.wasm")));
  const fontBuffers = await Promise.all(
    ["", "-Bold"].map((weight) => read(`dejavu-fonts-ttf/ttf/DejaVuSans${weight}.ttf`)),
  );
  const value = Math.min(ZOOM * Number(/ width="([\d.]+)"/.exec(svg)?.[1]), MOST_WIDTH);
  const renderer = new Resvg(svg, {
    font: { fontBuffers, sansSerifFamily: "DejaVu Sans" },
    fitTo: { mode: "width", value },
  });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  return png;
}
