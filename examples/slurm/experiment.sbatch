#!/usr/bin/env bash
#SBATCH --job-name=twise
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#
# Runs an experiment as a Slurm array, a shard for each task. The array must be numbered from 1 to N.
#
#   sbatch --wait examples/slurm/experiment.sbatch results [arguments of twise experiment]
#   twise report results/shard-* --out results/report
#
# Submitting it again resumes. To resume only some shards, say how many there are:
#
#   SHARDS=8 sbatch --array=3,5 examples/slurm/experiment.sbatch results
#
# TWISE is the command's path, if it is not on PATH.
set -euo pipefail

results=${1:?usage: sbatch experiment.sbatch FOLDER [arguments of twise experiment]}
shard=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch}

exec "${TWISE:-twise}" experiment "${@:2}" --shard "$shard/${SHARDS:-$SLURM_ARRAY_TASK_MAX}" \
  --threads "${SLURM_CPUS_PER_TASK:-1}" --out "$results/shard-$shard"
