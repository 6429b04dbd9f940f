#!/usr/bin/env node
// Starts the command. Compiling all of it would be a quarter of a small job, so it comes in the parts of
// scripts/parts.mjs, and a run compiles only those that it imports.
const { readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");
const { compileFunction } = require("node:vm");

if (!process.getBuiltinModule) {
  console.error(`primercover needs Node 20.19, or 22.3 or later, and this is ${process.versions.node}`);
  process.exit(2);
}

const file = readFileSync(`${__dirname}/command.txt`);
const bodies = file.indexOf("\n") + 1;
const index = JSON.parse(file.toString("utf8", 0, bodies));
const evaluated = new Map();
const host = { url: pathToFileURL(__filename).href, load: async (name) => load(name) };

function load(name) {
  // Commander asks for child_process, which takes 10 ms to load, for a feature that is not used here.
  if (name === "node:child_process") return {};
  if (!index[name]) return require(name.endsWith(".json") ? `./${name}` : name);
  if (!evaluated.has(name)) {
    const [start, end, imports] = index[name];
    const body = file.toString("utf8", bodies + start, bodies + end);
    const run = compileFunction(body, ["$host", "$imported", "require"], { filename: `primercover/${name}` });
    evaluated.set(name, run(host, imports.map(load), load));
  }
  return evaluated.get(name);
}

load("main.js");
