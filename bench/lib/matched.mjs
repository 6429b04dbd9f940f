// The options of the jobs that choose primers of one melting temperature.
import { QUICK } from "./options.mjs";

export const TM = 60;
export const ORDINARY = `--tm ${TM} --min-amplicon 100 -L 300`;

export const inPools = (size) => `--max-pool-size ${QUICK ? 4 : size}`;

/** Nextera's left and right tails. */
export const TAILS = ["TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG", "GTCTCGTGGGCTCGGAGATGTGTATAAGAGACAG"];
export const GT_SEQ = `--tm ${TM} --min-amplicon 80 -L 150 --min-allele-frequency 0.01 --left-tail ${TAILS[0]} --right-tail ${TAILS[1]}`;
