/** `rgba` holds four bytes a pixel, row by row from the top left. */
export async function formatPng(image: {
  readonly width: number;
  readonly height: number;
  readonly rgba: Uint8Array | Uint8ClampedArray;
}): Promise<Uint8Array> {
  const { encode } = await import("fast-png");
  return encode({ width: image.width, height: image.height, data: image.rgba, channels: 4, depth: 8 });
}
