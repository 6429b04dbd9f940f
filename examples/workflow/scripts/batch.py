"""Cuts the targets, in the order of the genome, into batches of about equal size: one BED file for each."""
import json
import re
import sys
from pathlib import Path

targets = json.loads(Path(snakemake.input[0]).read_bytes())["targets"]
targets.sort(key=lambda target: (target["contig"], target["start"], target["end"]))
count = len(snakemake.output)
if len(targets) < count:
    sys.exit(f"error: {len(targets)} targets cannot make {count} batches; lower batches")


def gap_before(at):
    before, after = targets[at - 1], targets[at]
    return after["start"] - before["end"] if before["contig"] == after["contig"] else float("inf")


def cut_near(even):
    """At the widest gap nearby, as a design keeps its primers off the variants of its own batch only."""
    slack = len(targets) // count // 10
    return max(range(even - slack, even + slack + 1), key=lambda at: (gap_before(at), -abs(at - even)))


def bed_line(target):
    name = re.sub(r"\s", "_", target["name"])
    return f"{target['contig']}\t{max(0, target['start'])}\t{max(1, target['end'])}\t{name}\n"


cuts = [0, *(cut_near(len(targets) * batch // count) for batch in range(1, count)), len(targets)]
for path, first, last in zip(snakemake.output, cuts, cuts[1:]):
    Path(path).write_text("".join(map(bed_line, targets[first:last])), encoding="utf-8")
