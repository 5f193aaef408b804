declare module "lerc" {
  interface Decoded {
    readonly pixels: readonly ArrayBufferView[];
    /** Zero at a hole. */
    readonly mask?: Uint8Array | null;
    readonly dimCount: number;
  }
  const lerc: { decode(input: ArrayBuffer, options: { returnPixelInterleavedDims: boolean }): Decoded };
  export default lerc;
}
