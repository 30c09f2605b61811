import { defineConfig } from "vite";

export default defineConfig({
  // The page lives under its token, so every address is relative.
  base: "./",
  build: {
    emptyOutDir: true,
    // The Content-Security-Policy allows only the server's own files.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    chunkSizeWarningLimit: 1200,
    reportCompressedSize: false,
  },
});
