"""Cuts the targets, in the order of the genome, into batches of about equal size, and of whole pools where those have one.

Each batch gets a table of its targets, and a mask of the other batches' variants on its contigs, which may be empty.
"""
import csv
import json
import math
import sys
from pathlib import Path

COLUMNS = ["name", "contig", "start", "end", "ref", "alt", "priority", "required"]
# As in a single design, a longer target is a region and no variant, unless it has a REF allele.
LONGEST_VARIANT = 50

targets = json.loads(Path(snakemake.input[0]).read_bytes())["targets"]
targets.sort(key=lambda target: (target["contig"], target["start"], target["end"]))
count = len(snakemake.output.targets)
size = snakemake.params.pool_size or 1
units = math.ceil(len(targets) / size)
if units < count:
    sys.exit(f"error: {units} {'pools' if size > 1 else 'targets'} cannot make {count} batches; lower batches")


def gap_before(at):
    before, after = targets[at - 1], targets[at]
    return after["start"] - before["end"] if before["contig"] == after["contig"] else float("inf")


def cut_near(even):
    """At the widest gap nearby that leaves whole pools, as targets of two batches cannot share an amplicon."""
    slack = units // count // 10
    return size * max(range(even - slack, even + slack + 1), key=lambda at: (gap_before(at * size), -abs(at - even)))


def write_targets(path, own):
    with open(path, "w", newline="", encoding="utf-8") as file:
        columns = [column for column in COLUMNS if any(column in target for target in own)]
        writer = csv.DictWriter(file, columns, extrasaction="ignore", delimiter="\t", lineterminator="\n")
        writer.writeheader()
        writer.writerows({**target, "start": max(0, target["start"]), "end": max(1, target["end"])} for target in own)


def mask_line(target):
    """A target of no bases masks the two beside it."""
    margin = int(target["start"] == target["end"])
    return f"{target['contig']}\t{max(0, target['start'] - margin)}\t{max(1, target['end'] + margin)}\n"


def is_variant(target):
    return "ref" in target or target["end"] - target["start"] <= LONGEST_VARIANT


cuts = [0, *(cut_near(units * batch // count) for batch in range(1, count)), len(targets)]
for table, mask, first, last in zip(snakemake.output.targets, snakemake.output.masks, cuts, cuts[1:]):
    write_targets(table, targets[first:last])
    contigs = {target["contig"] for target in targets[first:last]}
    others = (target for target in targets[:first] + targets[last:] if target["contig"] in contigs)
    Path(mask).write_text("".join(map(mask_line, filter(is_variant, others))), encoding="utf-8")
