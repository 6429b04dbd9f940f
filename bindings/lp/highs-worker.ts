// The entry point of the HiGHS thread, in Node and in browsers. It solves one programme at a time.
import highsModule, { type Highs, type HighsCallbackMap, type InitOptions, type Model } from "highs";
import { readShipped } from "../threads/content.js";
import type { Shipped } from "../threads/files.js";
import type { HighsMessage, HighsReply, HighsRequest } from "./highs.js";

// The package's types describe its CommonJS build, whose default export sits one level down.
const loadHighs = highsModule as unknown as (options?: InitOptions) => Promise<Highs>;
const port = globalThis.process?.getBuiltinModule?.("node:worker_threads")?.parentPort;
let wasm: Shipped;
let loading: Promise<Highs> | undefined;

function reply(message: HighsReply): void {
  if (port) port.postMessage(message);
  else globalThis.postMessage(message);
}

async function load(): Promise<Highs> {
  const fetched = !port && typeof wasm === "string" && (await fetch(wasm));
  if (fetched && !fetched.ok) throw new Error("highs.wasm could not be loaded");
  const module = await WebAssembly.compile(fetched ? await fetched.arrayBuffer() : readShipped(wasm));
  // The package declares `wasmBinary` and `wasmModule`, but reads only this hook of Emscripten's.
  const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void =>
    receive(new WebAssembly.Instance(module, imports));
  return loadHighs({ instantiateWasm } as InitOptions);
}

/** Passes on every better solution and bound at once, so that the caller loses nothing when it ends this thread. */
function watchers({ constants: { callbackType } }: Highs, { iterations, effort }: HighsRequest): HighsCallbackMap {
  let told = -Infinity;
  return {
    [callbackType.mipImprovingSolution]: ({ data }) => void reply({ values: data.mip_solution }),
    [callbackType.mipInterrupt]: (event) => {
      const { mip_dual_bound: bound = -Infinity, mip_total_lp_iterations: made = 0n } = event.data;
      const spent = Number(made) / iterations;
      if (bound > told + 0.01) {
        told = bound;
        reply({ bound, spent });
      }
      if (spent > effort) event.interrupt();
      return undefined;
    },
  };
}

function run(highs: Highs, model: Model, request: HighsRequest): HighsReply {
  const { integer, options, start, iterations } = request;
  const { modelStatus, solutionStatus } = highs.constants;
  model.options.set({ output_flag: false, ...options });
  if (start) model.setSolution({ indices: Int32Array.from(start.keys()), values: start });
  const status = model.run(integer ? watchers(highs, request) : undefined).modelStatus;
  const ends: number[] = [
    modelStatus.optimal,
    modelStatus.interrupted,
    modelStatus.iterationLimit,
    modelStatus.unknown,
  ];
  if (!ends.includes(status)) throw new Error(`model status ${status}`);
  const { colValue, rowDual } = model.getSolution();
  const spent = Number(model.info.get("simplex_iteration_count")) / iterations;
  const outcome = { done: true, optimal: status === modelStatus.optimal, spent };
  if (!integer) return { ...outcome, values: colValue, duals: rowDual };
  const feasible = model.info.get("primal_solution_status") === solutionStatus.feasible;
  return { ...outcome, bound: Number(model.info.get("mip_dual_bound")), ...(feasible && { values: colValue }) };
}

async function solve(request: HighsRequest): Promise<void> {
  try {
    loading ??= load();
    const highs = await loading;
    const { cost, binary, least, starts, indices, values } = request.programme;
    const size = { numCols: cost.length, numRows: least.length };
    const data = {
      ...size,
      colCost: cost,
      colLower: new Float64Array(cost.length),
      // In an LP, a limit on the shares would only draw dual weight away from the rows.
      colUpper: Float64Array.from(binary, (choice) => (choice || request.integer ? 1 : highs.infinity)),
      rowLower: least,
      rowUpper: new Float64Array(least.length).fill(highs.infinity),
      matrix: { format: "csr" as const, ...size, starts, indices, values },
      ...(request.integer && { integrality: binary }),
    };
    reply(highs.withModel(data, (model) => run(highs, model, request)));
  } catch (error) {
    reply({ error: String(error) });
  }
}

function hear(message: HighsMessage): void {
  if ("wasm" in message) wasm = message.wasm;
  else solve(message);
}

if (port) port.on("message", hear);
else globalThis.onmessage = (event: MessageEvent<HighsMessage>) => hear(event.data);
