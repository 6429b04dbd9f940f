import { defineConfig } from "vitest/config";

// No test measures time, so the limits only catch a hang. They allow for two slow cores that are shared with
// kernel threads, Chromium and compilers.
export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The default leaves a core free, which on two cores is half of them.
    maxWorkers: "100%",
    reporters: ["default", "./test/support/skipped.mjs"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    teardownTimeout: 60_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
