import { defineConfig } from "vite";
import { workerChunks } from "./build/worker-chunks.js";

export default defineConfig({
  base: "./",
  plugins: [workerChunks()],
  build: { modulePreload: false, chunkSizeWarningLimit: 2500, rolldownOptions: { checks: { bundlerTimings: false } } },
});
