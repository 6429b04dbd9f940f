// V8 reserves about 10 GB of address space for each WebAssembly memory, to catch stray accesses by page faults.
// Under `ulimit -v` that fails. Without the guard it takes as much as it can get, and aborts the process when a thread
// then finds none. Only flags at Node's start change either, so the command starts again with them.
import { PrimercoverError } from "../model/errors.js";
import { formatCount } from "../model/text.js";
import { fs } from "../node/builtins.js";
import { coreCount } from "../threads/cores.js";
import { dieBy, ENDING_SIGNALS } from "./signals.js";

const PAGES_FLAG = "--wasm-max-mem-pages";
const PAGES_PER_MB = 16;
const RELEASE = Number.parseInt(process.versions.node, 10);
// Address space, in MB, as measured on Node 20, 22, 24 and 26. Newer V8 reserves tables for each thread.
const THREAD = RELEASE < 25 ? 32 : 335;
/** Node itself, and the LP solver's thread. */
const NODE = (RELEASE < 23 ? 818 : 1218) + THREAD;
/** Below this there is too little to share out. */
export const LEAST_LIMIT: number = NODE + 350;
/** From this on there is no need to spare any. */
const AMPLE = 48 * 1024;
/** The kernel and the LP solver may each take this share of the spare space. The heap and the threads have the rest. */
const [MEMORY_SHARE, THREADS_SHARE] = [0.35, 0.1];

/** The limit on the process's address space in MB, where it is low enough to matter. */
export function addressLimit(): number | undefined {
  if (process.platform !== "linux" || !fs.existsSync("/proc/self/limits")) return undefined;
  const bytes = /^Max address space +(\d+)/m.exec(fs.readFileSync("/proc/self/limits", "utf8"))?.[1];
  const limit = Math.floor(Number(bytes) / 2 ** 20);
  return limit < AMPLE ? limit : undefined;
}

export function needsRestart(): boolean {
  return addressLimit() !== undefined && !process.execArgv.some((flag) => flag.startsWith(PAGES_FLAG));
}

/** As many of the threads that were asked for as the limit has room for. Results do not depend on their number. */
export function affordableThreads(asked?: number): number | undefined {
  const limit = addressLimit();
  if (limit === undefined) return asked;
  const most = 1 + Math.max(0, Math.floor(((limit - NODE) * THREADS_SHARE) / THREAD));
  return Math.min(most, asked ?? coreCount());
}

function sparingFlags(limit: number): string[] {
  if (limit < LEAST_LIMIT) {
    const problem = `ulimit -v allows ${formatCount(limit)} MB of virtual memory, and primercover needs at least`;
    throw new PrimercoverError("LIMIT_EXCEEDED", `${problem} ${formatCount(LEAST_LIMIT)} MB. Raise the limit`);
  }
  const pages = Math.min(2 ** 16, Math.floor((limit - NODE) * MEMORY_SHARE * PAGES_PER_MB));
  return ["--disable-wasm-trap-handler", `${PAGES_FLAG}=${pages}`];
}

/** Runs the same command line in a child that spares address space, and ends as the child does. */
export async function restart(): Promise<void> {
  const flags = sparingFlags(addressLimit() as number);
  const stdio: (number | "ignore")[] = [0, 1, 2];
  // A shell passes <(command) as /dev/fd/N, which the child must have too.
  for (const word of process.argv) {
    const [file, number] = /\/(?:dev|proc\/self)\/fd\/(\d{1,4})$/.exec(word) ?? [];
    if (file && fs.existsSync(file)) stdio[Number(number)] = Number(number);
  }
  const { spawn } = process.getBuiltinModule("node:child_process");
  const child = spawn(process.execPath, [...flags, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: Array.from(stdio, (entry) => entry ?? "ignore"),
    // glibc would reserve 64 MB of the scarce space for each thread.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of ENDING_SIGNALS) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", (code, signal) => {
      if (signal) dieBy(signal);
      process.exitCode = code ?? 1;
      resolve();
    });
  });
}
