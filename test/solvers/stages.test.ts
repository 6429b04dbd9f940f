// Which stage the reports of progress give a solver's work.
import { afterEach, expect, test, vi } from "vitest";
import { runDesign } from "../../bindings/jobs/design/index.js";
import { Rounds } from "../../bindings/kernel/greedy/rounds.js";
import { plainProblem } from "../support/problems.js";

afterEach(() => vi.restoreAllMocks());

test.each(["g-pot", "g-var", "auto"])("the first ranking of %s counts as selecting", async (algorithm) => {
  const catchUp = vi.spyOn(Rounds.prototype, "catchUp");
  const before = [];
  const onProgress = ({ stage }) => catchUp.mock.calls.length === 0 && before.push(stage);
  await runDesign(plainProblem(4, 5), { algorithm, filters: false, threads: 1, onProgress });
  expect(catchUp).toHaveBeenCalled();
  expect(before.at(-1)).toBe("selecting");
});
