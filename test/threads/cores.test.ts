import { expect, test } from "vitest";
import { cpuQuota } from "../../bindings/threads/cores.js";

const V1 = "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc\n3:memory:/other\n0::/other\n";
const v1 = (folder, quota) => ({
  [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`${folder}/cpu.cfs_period_us`]: "100000\n",
});

test.for([
  ["no control groups", "", {}, Infinity],
  ["v2 without a quota", "0::/\n", { "cpu.max": "max 100000\n" }, Infinity],
  ["v2 in a container", "0::/\n", { "cpu.max": "400000 100000\n" }, 4],
  ["v2 with a fraction of a core", "0::/\n", { "cpu.max": "25000 50000\n" }, 1],
  ["v2 with two and a half", "0::/a\n", { "a/cpu.max": "250000 100000\n" }, 3],
  ["v2 under a stricter parent", "0::/a/b\n", { "a/cpu.max": "200000 100000\n", "a/b/cpu.max": "800000 100000\n" }, 2],
  ["v1 without a quota", V1, v1("cpu/docker/abc", -1), Infinity],
  ["v1 on a host", V1, { ...v1("cpu", -1), ...v1("cpu/docker/abc", 300_000) }, 3],
  ["v1 in a container, which sees its group at the mount", V1, v1("cpu", 200_000), 2],
  ["v1 with a quota on the path of another controller", V1, v1("cpu/other", 100_000), Infinity],
])("%s", ([, groups, files, cores]) => {
  const read = (path) => (path === "/proc/self/cgroup" ? groups : (files[path.replace("/sys/fs/cgroup/", "")] ?? ""));
  expect(cpuQuota(read)).toBe(cores);
});
