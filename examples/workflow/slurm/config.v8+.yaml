# The profile for Snakemake 8 and later, which read this file in place of config.yaml and need the package
# snakemake-executor-plugin-cluster-generic. Add your partition, memory and time to the sbatch line.
executor: cluster-generic
cluster-generic-submit-cmd: sbatch --parsable --cpus-per-task {threads} --output .snakemake/slurm-%j.out
cluster-generic-status-cmd: status.sh
cluster-generic-cancel-cmd: scancel
jobs: 100
retries: 1
rerun-incomplete: true
latency-wait: 30
