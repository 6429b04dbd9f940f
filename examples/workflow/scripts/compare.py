"""Ranks the designs: accepted ones first, then by most targets, then by the parts of their verdicts."""
import csv
import json
import sys
from pathlib import Path

CRITERIA = ["off_target", "dimers", "primers", "tm_range"]


def verdict(merged):
    limit = snakemake.params.max_off_target
    if merged["unconfirmed"] > 0:
        return f"the check found no product for {merged['unconfirmed']} of its targets"
    if limit is not None and merged["summary"]["offTarget"] > limit:
        return f"over {limit} off-target products"
    return "accepted"


def row(merged):
    designed = merged["designed"]
    lowest, highest = designed["tmRange"]
    return {
        "design": merged["design"],
        "covered": designed["covered"],
        "primers": designed["primerCount"],
        "lower_bound": designed["lowerBound"],
        "off_target": merged["summary"]["offTarget"],
        "verdict": verdict(merged),
        "dimers": merged["summary"]["extensibleDimers"],
        "tm_range": round(highest - lowest, 1),
    }


def rank(row):
    # A count that was not made ranks last.
    figures = [float("inf") if row[name] is None else row[name] for name in snakemake.params.rank_by]
    return (row["verdict"] != "accepted", -row["covered"], *figures)


if not all(name in CRITERIA for name in snakemake.params.rank_by):
    sys.exit(f"error: rank_by must be a list of some of {', '.join(CRITERIA)}")
rows = sorted((row(json.loads(Path(path).read_bytes())) for path in snakemake.input), key=rank)
with open(snakemake.output[0], "w", newline="") as file:
    writer = csv.DictWriter(file, rows[0], delimiter="\t", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
