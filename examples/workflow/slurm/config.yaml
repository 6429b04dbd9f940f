# A Snakemake 7 profile for Slurm. Add your partition, memory and time to the sbatch line.
cluster: sbatch --parsable --cpus-per-task {threads} --output .snakemake/slurm-%j.out
cluster-status: status.sh
cluster-cancel: scancel
jobs: 100
restart-times: 1
rerun-incomplete: true
latency-wait: 30
