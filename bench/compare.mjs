// Builds two commits, and prints the default jobs of both side by side.
// Usage: npm run bench:compare -- A B [--turns N] [--only TEXT] [--quick]
import { built, hashOf } from "./lib/commits.mjs";
import { NAMES, OPTIONS } from "./lib/options.mjs";
import { beforeAndAfter, comparison, INPUTS } from "./parts/defaults.mjs";

if (NAMES.length !== 2) {
  console.error("Name two commits, as in: npm run bench:compare -- main HEAD");
  process.exit(2);
}
const [before, after] = NAMES.map(built);
const results = {};
for (const [name, input] of Object.entries(INPUTS)) {
  if (!name.includes(OPTIONS.only ?? "")) continue;
  try {
    results[name] = beforeAndAfter(input(), before, after);
    console.error(`${name}: done`);
  } catch (error) {
    console.error(`${name}: ${error.message}`);
    process.exitCode = 1;
  }
}
console.log(comparison(results, ...NAMES.map(hashOf)));
