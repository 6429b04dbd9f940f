"""Copies the files of the first design in the ranking, if it was accepted."""
import csv
import json
import re
import shutil
import sys
from pathlib import Path

with open(snakemake.input.table, newline="") as file:
    first = next(csv.DictReader(file, delimiter="\t"))
if first["verdict"] != "accepted":
    sys.exit(f"error: no design was accepted; {snakemake.input.table} says why. Try longer primers, or raise max_off_target")
folder = next(folder for folder in snakemake.input.designs if Path(folder).name == first["design"])
shutil.copytree(folder, snakemake.output[0], ignore=shutil.ignore_patterns(".snakemake_timestamp"))


def as_text(name):
    """Keeps a spreadsheet from taking a name for a formula."""
    return "'" + name if re.match(r"\s*[=+\-@]", name) else name


# A panel of batches also has a short table of which tube each target is in, whose positions count from 0.
if snakemake.params.batched:
    with open(Path(snakemake.output[0], "targets.tsv"), "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(["name", "contig", "start", "end", "status", "pool", "left", "right"])
        for target in json.loads(Path(folder, "design.json").read_bytes())["targets"]:
            pair = [as_text(target["amplicon"][side]) if "amplicon" in target else "" for side in ["left", "right"]]
            place = [as_text(target["name"]), as_text(target["contig"]), target["start"], target["end"]]
            writer.writerow([*place, target["status"], target.get("pool", ""), *pair])
