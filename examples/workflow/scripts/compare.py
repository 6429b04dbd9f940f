"""Ranks the designs: accepted ones first, then by most targets, fewest primers and fewest off-target products."""
import csv
import json
from pathlib import Path


def verdict(merged):
    limit = snakemake.params.max_off_target
    if merged["unconfirmed"] > 0:
        return f"the check found no product for {merged['unconfirmed']} of its targets"
    if limit is not None and merged["summary"]["offTarget"] > limit:
        return f"over {limit} off-target products"
    return "accepted"


def row(merged):
    designed = merged["designed"]
    return {
        "design": merged["design"],
        "covered": designed["covered"],
        "primers": designed["primerCount"],
        "lower_bound": designed["lowerBound"],
        "off_target": merged["summary"]["offTarget"],
        "verdict": verdict(merged),
    }


rows = [row(json.loads(Path(path).read_bytes())) for path in snakemake.input]
rows.sort(key=lambda r: (r["verdict"] != "accepted", -r["covered"], r["primers"], r["off_target"]))
with open(snakemake.output[0], "w", newline="") as file:
    writer = csv.DictWriter(file, rows[0], delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
