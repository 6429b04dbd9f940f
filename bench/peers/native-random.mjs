import { jobsOf } from "../lib/format.mjs";
import { random } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { besideNative, nativeTable } from "./native.mjs";

export const jobs = jobsOf(
  [8, 10, 12],
  (k) => `k = ${k}`,
  (k) => besideNative(random(100_000), k, turns(1)),
);

export const section = (results) => ["The same comparison on 100,000 random targets.", nativeTable(results)];
