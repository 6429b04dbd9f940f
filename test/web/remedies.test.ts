import { expect, test } from "vitest";
import { optionRows } from "../../bindings/model/option-table.js";
import { resolveOptions } from "../../bindings/model/options.js";
import { remediesOf } from "../../web/remedies.js";
import { adapter } from "../../web/setting.js";

test.for([
  ["use --tile, or raise --max-amplicon from 1000 to at least 1,250", {}, [{ tile: true }, { maxAmplicon: 1250 }]],
  ["--alternates 4, in place of --degeneracy, gives", { degeneracy: 8 }, [{ alternates: 4, degeneracy: undefined }]],
  ["give -L 1480 or more", {}, [{ maxAmplicon: 1480 }]],
  ["lower --min-gc, or use --relax", {}, [{ minGc: 15 }, { relax: true }]],
  ["try --relax, or a longer --max-amplicon", { relax: true, maxAmplicon: 15_000 }, [{ maxAmplicon: 20_000 }]],
  ["--tm 60, in place of --primer-length and --degeneracy, gives matched primers", {}, [{ tm: 60 }]],
  ["--max-off-target 0 was missed; try more --pools", { tm: 60, pools: 3 }, [{ pools: 4 }]],
  ["--avoid-dimers could not avoid these; try --pools", { tm: 60 }, [{ pools: 2 }]],
  ["try more pools", { maxPoolSize: 25 }, [{ maxPoolSize: 13 }]],
  ["allow it with --mismatches 1 --exact-end 0", {}, [{ mismatches: 1, exactEnd: 0 }]],
  [
    "--algorithm auto with --drop-flagged leaves them out",
    { algorithm: "g-pot" },
    [{ algorithm: "auto", dropFlagged: true }],
  ],
  ["use --coordinates 1-based or --no-filters", {}, [{ coordinates: "1-based" }, { filters: false }]],
  ["drop --mask-lowercase", { maskLowercase: true }, [{ maskLowercase: false }]],
  ["no --max-off-target", { maxOffTarget: 3 }, [{ maxOffTarget: undefined }]],
  ["narrow --mask, or change --tm; --json lists them", { tm: 60 }, []],
])("reads the remedies in %j", ([advice, options, remedies]) => {
  expect(remediesOf(advice, resolveOptions(options, "design"), optionRows())).toStrictEqual(remedies);
});

test.for(["5′-TCG TCG GCA-3′", "5'- TCGTCG\nGCA -3'", "5’–TCGTCGGCA–3’", "5-TCGTCGGCA", "3′-ACG GCT GCT-5′"])(
  "reads the adapter %j",
  (text) => expect(adapter(text)).toBe("TCGTCGGCA"),
);
