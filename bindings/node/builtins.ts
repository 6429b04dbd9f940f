// Importing node:fs as an ES module also loads its promises and streams, which a small job would feel.
export const fs: typeof import("node:fs") = process.getBuiltinModule("node:fs");
export const path: typeof import("node:path") = process.getBuiltinModule("node:path");
