import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** The manual's examples take longest, so they start first and the other files fill the cores beside them. */
class ManualFirst extends BaseSequencer {
  async sort(files) {
    const isManual = ({ moduleId }) => Number(moduleId.endsWith("docs.test.js"));
    return (await super.sort(files)).sort((a, b) => isManual(b) - isManual(a));
  }
}

// `--mode peers` runs the tests that need programs from outside npm.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "peers" ? "test/peers/*.test.js" : "test/*.test.js"],
    setupFiles: ["test/support/setup.js"],
    sequence: { sequencer: ManualFirst },
    testTimeout: 180_000,
    maxWorkers: "100%",
  },
}));
