"""Joins the best design of each batch into one order, and one table of which tube each target is in.

Each batch was designed and checked alone, so no tube may hold primers of two. Names and pools say their batch: B2-P7.
"""
import csv
import json
import re
from pathlib import Path


def as_text(name):
    """Keeps a spreadsheet from taking a name for a formula."""
    return "'" + name if re.match(r"\s*[=+\-@]", name) else name


def order_rows(folder, prefix):
    with open(Path(folder, "order.csv"), newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            pools = (row.pop("Pools", None) or "1").split()
            yield {**row, "Name": prefix + row["Name"], "Pools": " ".join(prefix + pool for pool in pools)}


def target_rows(folder, prefix):
    for target in json.loads(Path(folder, "design.json").read_bytes())["targets"]:
        row = {key: as_text(target[key]) for key in ["name", "contig"]}
        row.update(start=target["start"], end=target["end"], status=target["status"])
        if target["status"] == "covered":
            row.update({side: prefix + target["amplicon"][side] for side in ["left", "right"]})
            row["pool"] = prefix + str(target.get("pool", 1))
        yield row


def write(name, rows_of, columns, delimiter):
    with open(Path(snakemake.output[0], name), "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns, delimiter=delimiter, lineterminator="\n")
        writer.writeheader()
        for batch, folder in enumerate(snakemake.input, 1):
            writer.writerows(rows_of(folder, f"B{batch}-"))


Path(snakemake.output[0]).mkdir()
write("order.csv", order_rows, ["Name", "Sequence", "Scale", "Purification", "Pools"], ",")
write("targets.tsv", target_rows, ["name", "contig", "start", "end", "status", "pool", "left", "right"], "\t")
