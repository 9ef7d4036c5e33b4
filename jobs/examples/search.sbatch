#!/bin/bash
# A search that checkpoints before the wall time and queues itself again, until it is done:
#   sbatch [--nodes=N --time=T] search.sbatch --config job.toml
# The arguments go to `cbsearch search`, and must name a checkpoint folder, as the example job files do.
#SBATCH --job-name=cbsearch
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
# Without B: the signal goes to the ranks, not to this script. Slurm may send it up to a minute earlier.
#SBATCH --signal=USR1@60

# If Slurm has to kill a silent rank, srun reports that, and only rank 0 knows how the search has ended.
CBSEARCH_STATUS_FILE=$(mktemp)
export CBSEARCH_STATUS_FILE

# `srun --mpi=list` names the kinds that this Slurm has; MPICH and Intel MPI want pmi2.
# --wait ends the job if a rank dies. Killing the others at once would hide status 75 behind their signals.
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --kill-on-bad-exit=0 --wait=30 "${CBSEARCH:-cbsearch}" search "$@"
status=$?
if [[ -s $CBSEARCH_STATUS_FILE ]]; then status=$(<"$CBSEARCH_STATUS_FILE"); fi
rm -f "$CBSEARCH_STATUS_FILE"

# A cancelled job never gets here, since scancel ends this script too.
if ((status == 75)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
