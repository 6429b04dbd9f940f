// V8 reserves about 10 GB of address space for each WebAssembly memory, to catch stray accesses by page faults.
// Under `ulimit -v` that fails, and only a flag at Node's start turns it off. So the command starts again with it.
import { fs } from "../node/builtins.js";
import { dieBy, ENDING_SIGNALS } from "./signals.js";

const FLAG = "--disable-wasm-trap-handler";
/** Room for the kernel, the LP solver and Node itself. */
const AMPLE_BYTES = 48 * 2 ** 30;

export function lacksAddressSpace(): boolean {
  if (process.platform !== "linux" || [...process.execArgv, process.env.NODE_OPTIONS].join().includes(FLAG))
    return false;
  const limits = fs.existsSync("/proc/self/limits") ? fs.readFileSync("/proc/self/limits", "utf8") : "";
  return Number(/^Max address space +(\d+)/m.exec(limits)?.[1]) < AMPLE_BYTES;
}

/** Runs the same command line in a child with the flag, and ends as the child does. */
export function runWithoutTrapHandler(): Promise<void> {
  const stdio: (number | "ignore")[] = [0, 1, 2];
  // A shell passes <(command) as /dev/fd/N, which the child must have too.
  for (const word of process.argv) {
    const [file, number] = /\/(?:dev|proc\/self)\/fd\/(\d{1,4})$/.exec(word) ?? [];
    if (file && fs.existsSync(file)) stdio[Number(number)] = Number(number);
  }
  const { spawn } = process.getBuiltinModule("node:child_process");
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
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
