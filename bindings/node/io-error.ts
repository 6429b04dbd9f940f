import { PrimercoverError } from "../model/errors.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the limit on file size",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "the name is too long",
  EMFILE: "too many files are open",
  ERR_INVALID_ARG_VALUE: "it is not a valid path",
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Words an error of the system as "FILE: cannot read it: permission denied". Other errors pass unchanged. */
export function ioError(cause: unknown, file: string, action: string): unknown {
  const code = errorCode(cause);
  if (cause instanceof PrimercoverError || typeof code !== "string") return cause;
  return new PrimercoverError("IO_ERROR", `cannot ${action}: ${CAUSES[code] ?? (cause as Error).message}`, {
    file,
    cause,
  });
}
