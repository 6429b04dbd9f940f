# Override any of these with --configfile or --config. Paths are relative to where Snakemake runs.
reference: ../reference.fa.gz # FASTA: plain, gzip or bgzip
targets: ../snps.vcf
out: results

# One design for each seed with each primer length (-k), and with each melting temperature (--tm).
primer_lengths: [8, 10, 12]
tms: []
seeds: [1, 2]
# Further flags for `primercover design` and `primercover check`, as typed in a shell.
design_flags: ""
check_flags: ""
# Flags that say how to read the targets, such as --alias or --coordinates.
target_flags: ""

# The most targets in a tube. null sets no limit.
pool_size: null
# For a job that outgrows one machine: the targets are cut into this many batches of whole pools. Each is designed
# alone, off the variants of all, and they are joined. Limits in design_flags, such as --max-targets, hold for each batch.
batches: 1

# The contigs are dealt into this many checks of each design. More than there are contigs only adds empty jobs.
check_jobs: 1
# A design with more off-target products cannot be the best. null sets no limit.
max_off_target: 100
# What decides among accepted designs that cover the most targets. Less is better, and the first counts most.
rank_by: [off_target, dimers, primers, tm_range]

# The command, and the threads of each of its jobs.
primercover: primercover
threads: 2
