/** Made by `build/worker-chunks.js`. */
declare module "virtual:first-chunks" {
  export interface Chunk {
    readonly code: string;
    /** The chunks that it imports at its top. */
    readonly imports: readonly string[];
  }
  const chunks: Readonly<Record<string, Chunk | undefined>>;
  export default chunks;
}
