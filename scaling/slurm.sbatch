#!/usr/bin/env bash
# A template for scaling studies on a cluster. Set the header and the modules, then from the checkout:
#   sbatch scaling/slurm.sbatch strong   the 40-pancake insert on 1, 2, 4... ranks
#   sbatch scaling/slurm.sbatch weak     one pancake for each rank
#SBATCH --job-name=volute-scaling
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --cpus-per-task=1
#SBATCH --exclusive
#SBATCH --time=04:00:00
set -euo pipefail

# module load ...   what the program was built with

study=${1:?give strong or weak}
program=${VOLUTE:-build/default/volute}
folder=results/scaling/$study-$SLURM_JOB_ID
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}

mkdir -p "$folder"
echo ranks,pancakes,unknowns,steps,wall_s,peak_memory_MB >"$folder/$study.csv"
for ((ranks = 1; ranks <= SLURM_NTASKS; ranks *= 2)); do
  pancakes=40
  [ "$study" = strong ] || pancakes=$ranks
  srun --ntasks="$ranks" --nodes="$(((ranks - 1) / SLURM_NTASKS_PER_NODE + 1))" --cpus-per-task="$OMP_NUM_THREADS" \
    "$program" run inputs/stack_40x250.yaml -o "$folder/$ranks" --set "magnet.pancakes=$pancakes" \
    --set 'magnet.defects.0.pancake=1' --set time.end=20 --set 'output={times: [], fields: false}'
  python3 -c 'import json, sys
summary = json.load(open(sys.argv[1]))
print(*sys.argv[2:], *(summary[key] for key in ("unknowns", "steps", "wall_s", "peak_memory_MB")), sep=",")' \
    "$folder/$ranks/summary.json" "$ranks" "$pancakes" >>"$folder/$study.csv"
done
