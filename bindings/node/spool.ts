// Readers go over their input more than once, so what comes down a pipe is first copied to a temporary file.
import type { Readable } from "node:stream";
import { PrimercoverError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import { fs, path } from "./builtins.js";
import { FileSource } from "./file-source.js";
import { ioError } from "./io-error.js";

/** A file that has no name, so that nothing is left behind however the process ends. */
function openScratch(parent: string): number {
  const folder = fs.mkdtempSync(path.join(parent, "primercover-"));
  try {
    return fs.openSync(path.join(folder, "input"), "wx+", 0o600);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** A named pipe, opened so that waiting for its writer ties up no thread and can be cancelled. */
export function openPipe(file: string): Readable {
  if (process.platform !== "linux") return fs.createReadStream(file);
  const fd = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  return new (process.getBuiltinModule("node:net").Socket)({ fd, readable: true, writable: false });
}

export async function spool(stream: Readable, name: string, signal: AbortSignal): Promise<FileSource> {
  const folder = process.getBuiltinModule("node:os").tmpdir();
  const keeping = <T>(step: () => T): T => {
    try {
      return step();
    } catch (error) {
      throw ioError(error, name, `keep a copy in ${folder} (set TMPDIR to use another folder)`);
    }
  };
  let descriptor: number | undefined;
  try {
    const scratch = keeping(() => openScratch(folder));
    descriptor = scratch;
    let size = 0;
    for await (const chunk of process.getBuiltinModule("node:stream").addAbortSignal(signal, stream)) {
      size += chunk.length;
      if (size > LIMITS.pipedBytes) {
        const problem = `more than the limit of ${LIMITS.pipedBytes / 2 ** 30} GB came down the pipe; give a file`;
        throw new PrimercoverError("LIMIT_EXCEEDED", problem, { file: name });
      }
      keeping(() => fs.writeFileSync(scratch, chunk));
    }
    return new FileSource(name, size, scratch);
  } catch (error) {
    stream.destroy();
    if (descriptor !== undefined) fs.closeSync(descriptor);
    if (signal.aborted) throw new PrimercoverError("ABORTED", "the job was cancelled", { cause: signal.reason });
    throw ioError(error, name, "read it");
  }
}
