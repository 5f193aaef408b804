const [CLEAR, END, FIRST_FREE, CODES] = [256, 257, 258, 4096];

/**
 * Unpacks at most `size` bytes of TIFF's LZW. The decoder of the geotiff package can loop on a damaged block until
 * memory runs out.
 */
export function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  // Each code stands for a run of bytes that has already been written.
  const [starts, lengths] = [new Uint32Array(CODES), new Uint32Array(CODES)];
  let [written, bit, width, free, lastLength] = [0, 0, 9, FIRST_FREE, 0];
  while (written < size && bit + width <= 8 * packed.length) {
    const at = Math.floor(bit / 8);
    const window = (packed[at] << 16) | (packed[at + 1] << 8) | packed[at + 2];
    const code = (window >> (24 - width - (bit % 8))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      [width, free, lastLength] = [9, FIRST_FREE, 0];
      continue;
    }
    if (lastLength > 0 && free < CODES) {
      starts[free] = written - lastLength;
      lengths[free++] = lastLength + 1;
      if (free === (1 << width) - 1 && width < 12) width++;
    }
    if (code >= free) throw new Error("an LZW code is undefined");
    lastLength = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) out[written] = code;
    else for (let k = 0; k < lastLength; k++) out[written + k] = out[starts[code] + k];
    written += lastLength;
  }
  return out.subarray(0, written);
}
