import { chmodSync, cpSync, readFileSync } from "node:fs";
import { build } from "rolldown";

// The command is also built as a few files, with only the parts of zod that it uses. Loading every module one by one
// would take longer than certifying a small market.
await build({
  input: { pricecert: "dist/cli/main.js" },
  platform: "node",
  external: (id) => /^[@\w]/.test(id) && !/^(zod|dist\/|\w:)/.test(id),
  output: {
    dir: "dist/bin",
    cleanDir: true,
    // What starts GLPK stays apart, so that it loads while the rest does; the charts load only for a report.
    codeSplitting: {
      groups: [
        { name: "start", tags: ["$initial"] },
        { name: "core", test: (id) => !/report.html/.test(id) },
      ],
    },
  },
  logLevel: "warn",
  plugins: [
    {
      name: "licence",
      generateBundle() {
        this.emitFile({ type: "asset", fileName: "zod.LICENSE", source: readFileSync("node_modules/zod/LICENSE") });
      },
    },
  ],
});

// The fixed part of a Coq export, which the library and the command both read from dist/.
cpSync("src/coq", "dist/coq", { recursive: true, filter: (path) => !path.endsWith(".ts") });

// npm sets this bit only when it first links the command, and each build writes the file anew.
chmodSync("dist/bin/pricecert.js", 0o755);
