#!/usr/bin/env bash
# Runs a sweep on a private one-node Slurm on loopback, and compares its summary with that of a plain run.
# Needs root, and Debian's slurm-wlm and munge. Usage: tests/slurm.sh PATH-TO-polyserial
set -euo pipefail
tool=$(realpath "$1")
work=$(mktemp -d)
chmod 755 "$work"
daemons=()
finish() {
  local status=$?
  [ "$status" = 0 ] || tail -n 20 "$work"/*.log "$work"/sweep*/slurm/logs/* >&2 || true
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$work"
}
trap finish EXIT

wait_until() {
  for _ in $(seq 240); do
    if eval "$1"; then return; fi
    sleep 0.5
  done
  echo "Timed out waiting until: $1" >&2
  exit 1
}

read -r controller_port node_port < <(python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(s.getsockname()[1] for s in sockets))')
mkdir "$work/state" "$work/spool"
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONFIG
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=node Default=YES State=UP
CONFIG

mungekey --create --keyfile "$work/munge.key"
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
  --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" >"$work/munge.log" 2>&1 &
daemons+=($!)
wait_until '[ -S "$work/munge.socket" ]'
slurmctld -D >"$work/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N node >"$work/slurmd.log" 2>&1 &
daemons+=($!)
wait_until '[ "$(sinfo -h -o %t 2>/dev/null)" = idle ]'

sweep="$work/sweep with 'quotes'"
"$tool" slurm main --reps 100 --shards 7 --out "$sweep" --sbatch time=5 >/dev/null
sh "$sweep/slurm/submit.sh"
wait_until '[ -z "$(squeue -h)" ]'

[ "$(squeue -h -r -t COMPLETED | wc -l)" = 8 ]
grep -q '^main: 100 repetitions' "$sweep/slurm/logs/summary.log"
"$tool" simulate main --reps 100 --out "$work/plain" >/dev/null
cmp "$work/plain/summary.csv" "$sweep/summary.csv"
echo "Slurm: seven shards and the summary job gave the same summary.csv as one process."
