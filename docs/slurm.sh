#!/usr/bin/env bash
# Indexes files as a Slurm job array, and merges the shares into DIR/all. See shards.md.
set -euo pipefail

usage() {
  echo "${1:-}Usage: slurm.sh [--memory SIZE] [--similar] N DIR PATH... [FLAGS OF BUILD]" >&2
  exit 2
}

# The command that runs pmatch on every node. It may be several words.
read -ra pmatch <<<"${PMATCH:-pmatch}"

# Slurm runs a copy of this script for each step, as: step NAME N DIR [ARGUMENTS OF BUILD]
if [[ ${1:-} == step && -n ${SLURM_JOB_ID:-} ]]; then
  name=$2 count=$3 dir=$4 index=${SLURM_ARRAY_TASK_ID:-}
  shift 4
  case $name in
    build)
      words=(build --db "$dir/share-$index-of-$count" --shard "$index/$count")
      words+=(--threads "${SLURM_CPUS_ON_NODE:-1}" "$@")
      ;;
    merge)
      words=(merge --db "$dir/all")
      for ((index = 0; index < count; index++)); do words+=("$dir/share-$index-of-$count"); done
      rm -rf "$dir/parts"
      ;;
    similar) words=(similar --stored --db "$dir/all" --shard "$index/$count" --parts "$dir/parts") ;;
    join)
      words=(similar --stored --db "$dir/all" --join "$dir/parts")
      words+=(--format json --out "$dir/similar.json")
      ;;
  esac
  status=0
  "${pmatch[@]}" "${words[@]}" || status=$?
  # A step that a signal killed has harmed nothing, so it gets two more tries.
  if ((status > 128 && ${SLURM_RESTART_COUNT:-0} < 2)); then scontrol requeue "$SLURM_JOB_ID"; fi
  exit "$status"
fi

memory=4g similar=false
while [[ ${1:-} == -* ]]; do
  case $1 in
    --memory) memory=${2:-} && shift ;;
    --similar) similar=true ;;
    *) usage ;;
  esac
  shift || usage
done
[[ $# -ge 3 && $1 =~ ^[1-9][0-9]*$ && -n $2 ]] || usage
[[ $memory =~ ^([1-9][0-9]*)([mg])$ ]] || usage "--memory needs a size such as 900m or 4g. "
megabytes=${BASH_REMATCH[1]}
if [[ ${BASH_REMATCH[2]} == g ]]; then megabytes=$((megabytes * 1024)); fi
count=$1 dir=$2
shift 2
mkdir -p "$dir/logs"

# Submits the step NAME after the one before it, and prints its job id.
submit() {
  local name=$1 flags=(--parsable --requeue --open-mode=append --job-name="pmatch-$1")
  local log=${dir//%/%%}/logs/$name
  shift
  case $name in build | similar) flags+=(--array="0-$((count - 1))") log+=-%a ;; esac
  if [[ $name == build ]]; then flags+=(--mem="$((megabytes + megabytes / 10))M"); fi
  if [[ -n $job ]]; then flags+=(--dependency="afterok:$job" --kill-on-invalid-dep=yes); fi
  job=$(sbatch "${flags[@]}" --output="$log.log" "$0" step "$name" "$count" "$dir" "$@")
  job=${job%%;*}
  echo "$name $job"
}

job=
submit build --memory "$memory" "$@"
submit merge
if $similar; then
  submit similar
  submit join
fi
