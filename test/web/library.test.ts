import { join } from "node:path";
import { expect, test } from "vitest";
import * as inNode from "../../dist/index.js";
import { openPage, serveFolder } from "../support/browser.js";
import { randomDna, seededRandom } from "../support/dna.js";
import { ROOT } from "../support/environment.js";

/** Runs in the page and in Node. */
async function program({ check, design, dimerEnergy, meltingTemperature, openReference, resultFiles }, genomes) {
  const [reference, background] = await Promise.all(genomes.map((genome) => openReference(genome)));
  const targets = [1, 2, 3, 4, 5].map((at) => `chr1:${3000 * at}`);
  const refusal = (call) => call.catch(({ code }) => code);
  const calls = [6, 7].map((primerLength) => design({ reference, targets }, { primerLength, background, pools: 2 }));
  const refused = await refusal(design({ reference, targets }, { primerLength: 1 }));
  const results = await Promise.all(calls);
  const checked = await check({ reference, primers: results[0] });
  await Promise.all([reference.close(), background.close()]);
  const [a, b] = results[0].primers.map(({ sequence }) => sequence);
  return {
    results,
    checked,
    codes: [refused, await refusal(design({ reference, targets })), await refusal(openReference({ empty: "" }))],
    files: await resultFiles(results[0]),
    figures: [meltingTemperature(a), dimerEnergy(a, b)],
  };
}

test.for([true, false])("open references and result files equal Node's, isolated: %s", async (isolated, context) => {
  const random = seededRandom(6);
  const genomes = [{ chr1: randomDna(random, 20_000) }, { host: randomDna(random, 30_000) }];
  const page = await openPage(context, await serveFolder(context, join(ROOT, "dist"), { isolated }));
  const found = await page.evaluate(
    `import("./browser.js").then((library) => (${program})(library, ${JSON.stringify(genomes)}))`,
  );
  expect(found.codes).toEqual(["INVALID_OPTION", "INVALID_INPUT", "INVALID_INPUT"]);
  expect(found.results[0].summary.backgroundProducts).toBeGreaterThan(0);
  expect(found).toEqual(await program(inNode, genomes));
});
