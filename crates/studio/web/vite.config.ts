import { defineConfig } from "vite";

export default defineConfig({
  build: {
    emptyOutDir: true,
    // The Content-Security-Policy allows only the server's own files.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    chunkSizeWarningLimit: 1200,
    reportCompressedSize: false,
  },
});
