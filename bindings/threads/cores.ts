// How many threads can run at once. Node 20 counts the machine's cores even where a container has a quota of fewer.

/** The text of a file, or "" if there is none. */
type Read = (path: string) => string;

/** Cores' worth of time that the control group in `folder` may use. It is not above 0 where there is no quota. */
function quotaIn(folder: string, version: 1 | 2, read: Read): number {
  const [quota, period] =
    version === 2
      ? read(`${folder}/cpu.max`).split(" ")
      : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  return Number(quota) / Number(period);
}

/** The least CPU quota of this process's Linux control groups and those above them, in whole cores. */
export function cpuQuota(read: Read): number {
  let least = Infinity;
  for (const [, controllers, path] of read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(.*)$/gm)) {
    if (controllers && !controllers.split(",").includes("cpu")) continue;
    const mount = controllers ? "/sys/fs/cgroup/cpu" : "/sys/fs/cgroup";
    // A container may see its own group at the mount itself, whatever the path says.
    const steps = path.split("/").filter(Boolean);
    for (let depth = 0; depth <= steps.length; depth++) {
      const quota = quotaIn([mount, ...steps.slice(0, depth)].join("/"), controllers ? 1 : 2, read);
      if (quota > 0) least = Math.min(least, Math.ceil(quota));
    }
  }
  return least;
}

function readIfThere(path: string): string {
  const fs = process.getBuiltinModule("node:fs");
  try {
    return fs.existsSync(path) ? fs.readFileSync(path, "latin1") : "";
  } catch {
    return "";
  }
}

export function coreCount(): number {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  if (!os) return globalThis.navigator?.hardwareConcurrency ?? 1;
  return Math.min(os.availableParallelism(), cpuQuota(readIfThere));
}
