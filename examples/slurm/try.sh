#!/usr/bin/env bash
# Tries experiment.sbatch on a real one-node Slurm, and compares the merged shards with a run in one piece.
#
#   sudo examples/slurm/try.sh build/twise
#
# It needs the Debian packages slurm-wlm, munge and iproute2. The daemons get a temporary folder and
# namespaces of their own, whose only network is loopback, and end with the script.
set -euo pipefail

twise=$(realpath "${1:?usage: try.sh PATH_OF_TWISE}")
job=$(realpath "$(dirname "$0")/experiment.sbatch")
experiment=(gpl Curl LinkedList --runs 4)

if [[ -z ${TWISE_SLURM_FOLDER:-} ]]; then
  for tool in slurmctld slurmd sbatch munged ip unshare; do
    command -v "$tool" >/dev/null || { echo "$tool is missing: install slurm-wlm, munge and iproute2" >&2 && exit 2; }
  done
  ((EUID == 0)) || { echo "run this as root: it makes namespaces" >&2 && exit 2; }
  TWISE_SLURM_FOLDER=$(mktemp -d)
  export TWISE_SLURM_FOLDER
  trap 'rm -rf "$TWISE_SLURM_FOLDER"' EXIT
  unshare --net --uts --pid --kill-child --mount-proc "$BASH" "$0" "$twise"
  exit
fi

start_slurm() {
  hostname localhost
  ip link set lo up
  ip address add 127.0.0.2/8 dev lo # Slurm resolves no name while 127.0.0.1 is the only address.
  head -c 128 /dev/urandom >munge.key
  chmod 600 munge.key
  munged --force --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" --pid-file="$PWD/munge.pid" \
    --log-file="$PWD/munge.log" --seed-file="$PWD/munge.seed"
  mkdir state spool
  export SLURM_CONF=$PWD/slurm.conf
  cat >"$SLURM_CONF" <<END
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
AuthInfo=socket=$PWD/munge.socket
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
END
  slurmctld
  slurmd
}

# submit SBATCH_OPTION...
submit() { TWISE=$twise timeout 120 sbatch --wait "$@" "$job" results "${experiment[@]}"; }

# The rows of the folders' runs, without the times.
rows() { for folder; do tail -n +2 "$folder/runs.csv"; done | cut -d, -f1-5,7-12 | sort; }

cd "$TWISE_SLURM_FOLDER"
trap 'tail -n 20 ./*.log ./*.out >&2' ERR
set -o errtrace
start_slurm

SHARDS=3 submit --array=1,3
"$twise" report results/shard-* --out results/report >partial.txt
grep -Eq '^gpl +casa +missing +2$' partial.txt

submit --array=1-3
"$twise" report results/shard-* --out results/report >merged.txt
grep -q 'Verified: 36. Failed: 0. Missing: 0.' merged.txt

"$twise" experiment "${experiment[@]}" --out whole
diff <(rows results/shard-*) <(rows whole)
echo "$(sbatch --version): the merged shards equal the experiment run in one piece."
