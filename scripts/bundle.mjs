// Bundles bindings/ into dist/. Every file lands in that one folder, so that worker URLs resolve from any chunk.
import { existsSync, rmSync } from "node:fs";
import { build } from "esbuild";

const common = { bundle: true, format: "esm", target: "es2022", outdir: "dist", logLevel: "warning" };
const present = (entries) => Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path)));

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: present({
      index: "bindings/index.ts",
      node: "bindings/node/index.ts",
      graph: "bindings/graph/index.ts",
    }),
    splitting: true,
    external: ["node:*", "highs"],
  }),
  build({
    ...common,
    entryPoints: present({
      "kernel-worker": "bindings/kernel/worker.ts",
      "highs-worker": "bindings/graph/highs-worker.ts",
    }),
    external: ["node:*", "highs"],
  }),
  build({
    ...common,
    entryPoints: present({ cli: "bindings/cli/main.ts" }),
    platform: "node",
    splitting: true,
    chunkNames: "cli-[hash]",
    external: ["highs"],
    // The CommonJS packages in the bundle call require() for Node's own modules.
    banner: { js: "const require = (name) => process.getBuiltinModule(name);" },
  }),
]);
