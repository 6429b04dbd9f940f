#!/usr/bin/env node
// Starts the bundled command. Compiling it would be a quarter of a small job, so the build saves V8's bytecode beside it.
// V8 ignores that cache under any other version of Node, and compiles as usual.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");

const filename = `${__dirname}/command.cjs`;
const cache = `${__dirname}/command.cache`;
const script = new Script(`(function (module, require) {${readFileSync(filename, "latin1")}\n})`, {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.PRIMERCOVER_WRITE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
// Commander asks for child_process, which takes 10 ms to load, for a feature that is not used here.
const load = (name) => (name === "node:child_process" ? {} : require(name));
script.runInThisContext()({ url: pathToFileURL(filename).href }, load);
