#!/bin/sh
# Workers for a sweep that is already running with --listen. Edit the lines below, or override them:
#
#     sbatch --array=1-100 --partition=long scripts/worker.sbatch STORE/access.json
#
#SBATCH --job-name=paradd
#SBATCH --array=1-10
#SBATCH --ntasks=1
#SBATCH --cpus-per-task=1
#SBATCH --time=1-00:00:00
#SBATCH --output=paradd-%A.log
#SBATCH --open-mode=append

# Where Slurm enforces memory, ask for a little more than the sweep's --memory-limit, by dropping one # here:
##SBATCH --mem-per-cpu=2500M

# `exec` lets Slurm's SIGTERM reach the workers, which then hand their jobs back.
exec paradd worker --access "${1:?give the access file of the sweep}" --processes "${SLURM_CPUS_PER_TASK:-1}"
