"""Copies the files of the first design in the ranking, if it was accepted."""
import csv
import shutil
import sys
from pathlib import Path

with open(snakemake.input.table, newline="") as file:
    first = next(csv.DictReader(file, delimiter="\t"))
if first["verdict"] != "accepted":
    sys.exit(f"error: no design was accepted; {snakemake.input.table} says why. Try longer primers, or raise max_off_target")
folder = next(folder for folder in snakemake.input.designs if Path(folder).name == first["design"])
shutil.copytree(folder, snakemake.output[0], ignore=shutil.ignore_patterns(".snakemake_timestamp"))
