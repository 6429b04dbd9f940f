import { describe, expect, test } from "vitest";
import { F, G, liat, R, read, tail } from "./primer-cases.js";

describe("tails", () => {
  test.each([
    [[tail + F, R], { tail }, "tail+F R"],
    [[tail + F, liat + R, G], { leftTail: tail, rightTail: liat }, "tail+F liat+R G"],
    [[tail + F, `${tail}AA${R}`], { leftTail: tail, rightTail: `${tail}AA` }, `tail+F ${tail}AA+R`],
    [[`CTCGAGNN${F}`], { jordan: 2 }, "CTCGAGNN+F"],
    [[`TT${G}`, `TT${R}`], { tail: "TT" }, "TT+G TT+R"],
    [[F, R], { tail: "NNNN" }, "F R"],
  ])("%j with %j", async (list, settings, shown) =>
    expect(await read(list, settings)).toMatchObject({ shown, warnings: [] }),
  );

  test("each primer is told whose tail it had", async () => {
    const { all } = await read([tail + F, liat + R], { leftTail: tail, rightTail: liat });
    expect(all.map(({ side }) => side)).toEqual(["left", "right"]);
  });

  test("a short tail that begins a primer by chance stays on, with a warning", async () => {
    expect(await read([F, R, G], { tail: "TT" })).toMatchObject({
      shown: "F R G",
      warnings: [expect.stringMatching(/chance/)],
    });
  });
});
