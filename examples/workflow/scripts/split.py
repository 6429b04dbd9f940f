"""Deals the reference's contigs into groups of about equal length, one file of names for each. Some may be empty."""
import gzip
import re
import sys
from pathlib import Path

# Files that were joined with cat may have bases or a byte-order mark before the ">".
HEADER = re.compile(rb"[A-Za-z\s\xef\xbb\xbf]*>[ \t]*(\S*)")


def contig_lengths(path):
    """Reads the FASTA itself: a stale index could leave a contig unchecked."""
    with open(path, "rb") as file:
        zipped = file.read(2) == b"\x1f\x8b"
    lengths, name = {}, None
    with (gzip.open if zipped else open)(path, "rb") as file:
        for line in file:
            header = b">" in line and HEADER.match(line)
            if header:
                name = header[1]
                lengths[name] = 0
            elif name is not None:
                lengths[name] += len(line)
            elif b"\0" in line:
                break
    if not lengths:
        sys.exit(f"error: {path}: the workflow needs the reference as FASTA (plain, gzip or bgzip)")
    return lengths


lengths = contig_lengths(snakemake.input[0])
groups = [[] for _ in snakemake.output]
sizes = [0] * len(groups)
for name in sorted(lengths, key=lengths.get, reverse=True):
    smallest = sizes.index(min(sizes))
    groups[smallest].append(name)
    sizes[smallest] += lengths[name] + 1

for path, names in zip(snakemake.output, groups):
    Path(path).write_bytes(b"".join(name + b"\n" for name in names))
