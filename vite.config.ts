import { defineConfig } from "vite";

export default defineConfig({
  root: `${import.meta.dirname}/renderer`,
  // Relative, because the app is served under a path that holds the launch's secret.
  base: "./",
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
  build: {
    outDir: "../dist/renderer",
    emptyOutDir: true,
    target: "es2023",
    chunkSizeWarningLimit: 6000,
    reportCompressedSize: false,
  },
});
