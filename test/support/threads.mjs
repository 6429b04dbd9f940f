// Jobs that use threads, as arguments of `design`. Plain JavaScript, so that child processes can import it.
let state = 1;
function randomBase() {
  state = (state * 48_271) % 2_147_483_647;
  return "ACGT"[(state >> 8) & 3];
}

function job(count, spacing, options) {
  const chr1 = Array.from({ length: count * spacing + 1000 }, randomBase).join("");
  const targets = Array.from({ length: count }, (_, at) => `chr1:${500 + at * spacing}`);
  return [
    { reference: { chr1 }, targets },
    { algorithm: "g-pot", filters: false, threads: 2, ...options },
  ];
}

/** It looks large enough to start a thread, and then takes milliseconds, as its contig is short. */
export const SMALL_JOB = job(64, 10, { maxAmplicon: 20_000, primerLength: 8 });

/** Its work is shared between the threads. */
export const LARGE_JOB = job(4000, 20, { primerLength: 10 });

/** A thread joins in when it is ready, which on a busy machine may be after the job. It is kept for the next one. */
export async function designOnTwoThreads(design, [input, options]) {
  for (let tries = 1; ; tries++) {
    let threads = 1;
    const { primers } = await design(input, { ...options, onProgress: (progress) => (threads = progress.threads) });
    if (threads === 2 || tries === 10) return { threads, primers };
  }
}
