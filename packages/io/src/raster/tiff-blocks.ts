import type { GeoTIFFImage } from "geotiff";
import { MAX_BYTES } from "../limits";
import { refusal } from "../messages";
import { unpackLzw } from "./lzw";
import { unreadable } from "./messages";

// The geotiff package reads sparse tiles and LERC's holes as 0, and garbles big-endian files that have a predictor.
// So it parses the tags, and the blocks of pixels are put together here.

const [NONE, LZW, DEFLATE, OLD_DEFLATE, PACKBITS, LERC, ZSTD] = [1, 5, 8, 32946, 32773, 34887, 50000];
/** JPEG is among these because no two decoders give the same numbers. */
const UNREAD = new Map(Object.entries({ 2: "CCITT", 3: "CCITT", 4: "CCITT", 6: "JPEG", 7: "JPEG", 34925: "LZMA", 50001: "WebP" })); // prettier-ignore
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
const [UNSIGNED, SIGNED, FLOAT] = [1, 2, 3];

interface Block {
  readonly bytes: Uint8Array;
  /** Zero at a hole. */
  readonly mask?: Uint8Array | null;
}

type Unpack = (packed: Uint8Array, size: number) => Block | Promise<Block>;
type ReadSample = (view: DataView, at: number, littleEndian: boolean) => number;

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size = exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits >> 15 ? -size : size;
}

const READERS: Readonly<Record<string, ReadSample | undefined>> = {
  [`${UNSIGNED} 8`]: (view, at) => view.getUint8(at),
  [`${UNSIGNED} 16`]: (view, at, little) => view.getUint16(at, little),
  [`${UNSIGNED} 32`]: (view, at, little) => view.getUint32(at, little),
  [`${UNSIGNED} 64`]: (view, at, little) => Number(view.getBigUint64(at, little)),
  [`${SIGNED} 8`]: (view, at) => view.getInt8(at),
  [`${SIGNED} 16`]: (view, at, little) => view.getInt16(at, little),
  [`${SIGNED} 32`]: (view, at, little) => view.getInt32(at, little),
  [`${SIGNED} 64`]: (view, at, little) => Number(view.getBigInt64(at, little)),
  [`${FLOAT} 16`]: (view, at, little) => halfFloat(view.getUint16(at, little)),
  [`${FLOAT} 32`]: (view, at, little) => view.getFloat32(at, little),
  [`${FLOAT} 64`]: (view, at, little) => view.getFloat64(at, little),
};

/** Whole numbers that are no whole number of bytes wide, as in a mask. `at` is in bytes, with a fraction. */
const bitReader =
  (bits: number): ReadSample =>
  (view, at) => {
    let value = 0;
    for (let bit = 8 * at; bit < 8 * at + bits; bit++) {
      value = 2 * value + ((view.getUint8(Math.floor(bit / 8)) >> (7 - (bit % 8))) & 1);
    }
    return value;
  };

async function unpacker(compression: number, image: GeoTIFFImage, source: string): Promise<Unpack> {
  if (compression === NONE) return (bytes) => ({ bytes });
  if (compression === LZW) return (packed, size) => ({ bytes: unpackLzw(packed, size) });
  if (compression === ZSTD) {
    // The geotiff package's decoder never returns from a damaged block.
    const { decompress } = await import("fzstd");
    return (packed) => ({ bytes: decompress(packed) });
  }
  if (compression === LERC) return lercUnpacker(image, source);
  if (![DEFLATE, OLD_DEFLATE, PACKBITS].includes(compression)) {
    throw unreadable(source, `is compressed with ${UNREAD.get(String(compression)) ?? `method ${compression}`}`);
  }
  const { getDecoder } = await import("geotiff");
  const plain = { tileWidth: 0, tileHeight: 0, predictor: 1, bitsPerSample: 8, planarConfiguration: 1 };
  const decoder = await getDecoder(compression, plain);
  return async (packed) => ({ bytes: new Uint8Array(await decoder.decode(new Uint8Array(packed).buffer)) });
}

async function lercUnpacker(image: GeoTIFFImage, source: string): Promise<Unpack> {
  if (!image.littleEndian) throw unreadable(source, "is big-endian and compressed with LERC");
  const { default: lerc } = await import("lerc");
  const [, wrapping = 0] = (await image.getFileDirectory().loadValue("LercParameters")) ?? [];
  const unwrap = await unpacker([NONE, DEFLATE, ZSTD][wrapping], image, source);
  const interleaved = image.planarConfiguration === 1 ? image.getSamplesPerPixel() : 1;
  return async (packed, size) => {
    const { buffer } = new Uint8Array((await unwrap(packed, size)).bytes);
    const { pixels, mask, dimCount } = lerc.decode(buffer, { returnPixelInterleavedDims: true });
    const bytes = new Uint8Array(pixels[0].buffer, pixels[0].byteOffset, pixels[0].byteLength);
    if (dimCount === interleaved) return { bytes, mask };
    // An alpha band of bytes is kept as the mask alone.
    return { bytes: new Uint8Array(2 * bytes.length).map((_, i) => (i % 2 ? 255 : bytes[i / 2])), mask };
  };
}

/** Each sample of `size` bytes was stored as its difference from the one `stride` samples before it. */
function addUp(row: Uint8Array, size: number, stride: number, littleEndian: boolean): void {
  for (let at = size * stride; at < row.length; at += size) {
    for (let k = 0, carry = 0; k < size; k++) {
      const byte = at + (littleEndian ? k : size - 1 - k);
      const sum = row[byte] + row[byte - size * stride] + carry;
      row[byte] = sum;
      carry = sum >> 8;
    }
  }
}

/** The row held the first bytes of all its floats, then the second bytes, and so on, as differences. */
function gatherFloats(row: Uint8Array, size: number, stride: number, littleEndian: boolean): void {
  addUp(row, 1, stride, true);
  const [planes, floats] = [new Uint8Array(row), row.length / size];
  for (let k = 0; k < size; k++) {
    const byte = littleEndian ? size - 1 - k : k;
    for (let i = 0; i < floats; i++) row[size * i + byte] = planes[k * floats + i];
  }
}

/**
 * Hands `take` each stored number of a band, with its cell. A hole in LERC is NaN. A block that a sparse file leaves
 * out is all `blank`.
 */
export async function readBand(
  { image, data, source }: { image: GeoTIFFImage; data: Uint8Array; source: string },
  { band, blank }: { band: number; blank: number },
  take: (cell: number, value: number) => void,
): Promise<void> {
  const { littleEndian, isTiled } = image;
  const tags = image.getFileDirectory();
  const [format, bits] = [image.getSampleFormat(band), image.getBitsPerSample(band) || 1];
  const packedBits = format === UNSIGNED && bits < 32 && bits !== 24;
  const read = READERS[`${format} ${bits}`] ?? (packedBits ? bitReader(bits) : undefined);
  if (!read) {
    const kind = format > 4 ? "complex numbers" : `numbers of ${bits} bits`;
    throw unreadable(source, `is a TIFF of ${kind}`, "gdal_translate -ot Float64");
  }
  if ((await tags.loadValue("FillOrder")) === 2) throw unreadable(source, "is a TIFF with its bits reversed");
  const compression = (await tags.loadValue("Compression")) ?? NONE;
  const unpack = await unpacker(compression, image, source);
  const predictor = [NONE, PACKBITS, LERC].includes(compression) ? 1 : await tags.loadValue("Predictor");
  if (predictor === FLOAT_DIFFERENCES && !littleEndian) {
    // Versions of libtiff disagree on the order of the bytes.
    throw unreadable(source, "is big-endian with the floating-point predictor");
  }
  const restore = predictor === DIFFERENCES ? addUp : predictor === FLOAT_DIFFERENCES ? gatherFloats : undefined;

  const [columns, rows, width, height] = [
    image.getWidth(),
    image.getHeight(),
    image.getTileWidth(),
    image.getTileHeight(),
  ];
  const [across, down] = [Math.ceil(columns / width), Math.ceil(rows / height)];
  const [stride, within, firstBlock] =
    image.planarConfiguration === 1 ? [image.getSamplesPerPixel(), band, 0] : [1, 0, band * across * down];
  const rowBytes = Math.ceil((width * stride * bits) / 8);
  const starts = (await tags.loadValue(isTiled ? "TileOffsets" : "StripOffsets")) ?? [];
  const sizes = (await tags.loadValue(isTiled ? "TileByteCounts" : "StripByteCounts")) ?? [];
  if (!(Math.min(starts.length, sizes.length) >= firstBlock + across * down && rowBytes * height <= 2 * MAX_BYTES)) {
    throw new Error("its blocks do not match its size");
  }

  for (let index = 0; index < across * down; index++) {
    const [left, top] = [(index % across) * width, Math.floor(index / across) * height];
    const [wide, high] = [Math.min(width, columns - left), Math.min(height, rows - top)];
    const [start, size] = [Number(starts[firstBlock + index]), Number(sizes[firstBlock + index])];
    if (start + size > data.length)
      throw refusal("truncated-file", `${source} is truncated.`, "Copy or export it again.");
    if (size === 0) {
      for (let y = 0; y < high; y++) for (let x = 0; x < wide; x++) take((top + y) * columns + left + x, blank);
      continue;
    }
    const { bytes, mask } = await unpack(data.subarray(start, start + size), rowBytes * high);
    if (bytes.length < rowBytes * high) throw new Error("a block of pixels is too short");
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let y = 0; y < high; y++) {
      restore?.(bytes.subarray(y * rowBytes, (y + 1) * rowBytes), bits / 8, stride, littleEndian);
      for (let x = 0; x < wide; x++) {
        const at = y * rowBytes + ((x * stride + within) * bits) / 8;
        take((top + y) * columns + left + x, mask?.[y * width + x] === 0 ? NaN : read(view, at, littleEndian));
      }
    }
  }
}
