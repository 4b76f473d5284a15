import { defineConfig } from "vitest/config";

// The browser tests need Chromium, so they run apart: `npm run test:browser`.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "chromium" ? "test/browser/*.test.ts" : "test/**/*.test.ts"],
    exclude: mode === "chromium" ? [] : ["test/browser/**"],
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
}));
