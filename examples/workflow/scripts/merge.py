"""Sums one design's checks. No product spans two contigs, so the sums are those of one check of the whole reference."""
import json
from collections import Counter
from pathlib import Path

SUMMARY_COUNTS = ["covered", "products", "onTarget", "offTarget"]
PRIMER_COUNTS = ["targets", "sites", "products", "offTarget"]


def covered_places(result):
    return {(t["contig"], t["start"], t["end"]) for t in result["targets"] if t["status"] == "covered"}


design = json.loads(Path(snakemake.input.design, "design.json").read_bytes())
unconfirmed = covered_places(design)
summary = Counter()
primers = {primer["name"]: Counter() for primer in design["primers"]}
for contigs, folder in zip(snakemake.input.contigs, snakemake.input.checks):
    if Path(contigs).stat().st_size == 0:
        continue
    check = json.loads(Path(folder, "check.json").read_bytes())
    unconfirmed -= covered_places(check)
    summary.update({key: check["summary"][key] for key in SUMMARY_COUNTS})
    # Dimers do not depend on the contigs, so every check gives the same count.
    summary["extensibleDimers"] = check["summary"]["extensibleDimers"]
    for primer in check["primers"]:
        primers[primer["name"]].update({key: primer[key] for key in PRIMER_COUNTS})

merged = {
    "design": snakemake.wildcards.design,
    "designed": design["summary"],
    "unconfirmed": len(unconfirmed),
    "summary": summary,
    "primers": [{"name": name, **counts} for name, counts in primers.items()],
}
Path(snakemake.output[0]).write_text(json.dumps(merged, indent=2) + "\n")
