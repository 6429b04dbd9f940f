# Override any of these with --configfile or --config. Paths are relative to where Snakemake runs.
reference: ../reference.fa.gz # FASTA: plain, gzip or bgzip
targets: ../snps.vcf
out: results

# One design for each pair.
primer_lengths: [8, 10, 12]
seeds: [1, 2]
# Further flags for `primercover design` and `primercover check`, as typed in a shell.
design_flags: ""
check_flags: ""

# The contigs are dealt into this many checks of each design. More than there are contigs only adds empty jobs.
check_jobs: 1
# A design with more off-target products cannot be the best. null sets no limit.
max_off_target: 100

# The command, and the threads of each of its jobs.
primercover: primercover
threads: 2
