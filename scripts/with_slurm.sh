#!/bin/sh
# Runs a command beside a one-node Slurm cluster: scripts/with_slurm.sh COMMAND [ARGUMENT...]
#
# Needs root and Debian's slurm-wlm, munge and iproute2. The cluster has its own network, host name and processes, so
# nothing outside can reach it and all of it ends with the command.
set -eu

if [ "${1:?give a command}" != --inside ]; then
    cluster=$(mktemp -d)
    trap 'rm -rf "$cluster"' EXIT
    unshare --net --uts --pid --fork --kill-child --mount-proc "$0" --inside "$cluster" "$@"
    exit
fi
cluster=$2
shift 2

hostname localhost
ip link set lo up
# Slurm resolves names only on a host that has some address besides loopback.
ip link add wire type veth peer stub
ip address add 192.0.2.1/24 dev wire
ip link set wire up

chmod 755 "$cluster"
mkdir "$cluster/state" "$cluster/spool"
(umask 077 && head -c 128 /dev/urandom >"$cluster/munge.key")
munged --force --key-file="$cluster/munge.key" --socket="$cluster/munge.socket" --pid-file="$cluster/munge.pid" \
    --log-file="$cluster/munge.log" --seed-file="$cluster/munge.seed"

export SLURM_CONF="$cluster/slurm.conf"
echo CgroupPlugin=cgroup/v1 >"$cluster/cgroup.conf"
cat >"$SLURM_CONF" <<END
ClusterName=paradd
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$cluster/munge.socket
StateSaveLocation=$cluster/state
SlurmdSpoolDir=$cluster/spool
SlurmctldPidFile=$cluster/slurmctld.pid
SlurmdPidFile=$cluster/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES State=UP
END
slurmctld -D >"$cluster/slurmctld.log" 2>&1 &
slurmd -D >"$cluster/slurmd.log" 2>&1 &

for _ in $(seq 150); do
    if [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; then
        "$@"
        exit
    fi
    sleep 0.2
done
echo "Slurm did not start:" >&2
tail -n 20 "$cluster"/*.log >&2
exit 1
