# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Driving rsvp-load, reading the router's use of the machine, and reporting.

PATH=$TEST_DIR/../build/bench:$PATH
# The words of the last result line
declare -A R

# steer NS DEVICE CPU_MASK: a veth would do its receiver's work on the sender's CPU.
steer()
{
	ip netns exec "$1" sh -c "echo $3 >/sys/class/net/$2/queues/rx-0/rps_cpus"
}

network()
{
	chain 3 --no-rsvp
	sysctl -qw net.core.netdev_max_backlog=16384
	taskset -pc 0 $BASHPID >/dev/null
	echo 2 >/sys/devices/virtual/workqueue/cpumask
	steer r1 to-r2 1
	steer r3 to-r2 1
	steer r2 to-r1 2
	steer r2 to-r3 2
	pings r1 10.2.3.3
}

# router_on [INTERFACE SETTING...]
router_on()
{
	rsvp -n r2 router set labels 16-1048575
	enable_rsvp r2 "$@"
}

# A fresh module, so that no run inherits another's neighbours or tables.
router_off()
{
	rmmod rsvp
	modprobe rsvp
}

# shellcheck disable=SC2034 # R is for the benchmarks
read_result()
{
	local word

	for word in $1; do
		R[${word%%=*}]=${word#*=}
	done
}

load_start()
{
	coproc LOAD { exec rsvp-load "$@" r1,10.1.2.1,10.1.2.2 r3,10.2.3.3,10.2.3.2; }
	defer stop_process "$LOAD_PID"
	read -r -u "${LOAD[0]}"
}

load()
{
	echo "$*" >&"${LOAD[1]}"
	read -r -u "${LOAD[0]}"
	read_result "$REPLY"
}

load_stop()
{
	stop_process "$LOAD_PID"
}

# All time less CPU 1's idle time, which the kernel measures rather than samples.
router_cpu_us()
{
	local name idle

	while read -r name _ _ _ idle _; do
		[[ $name != cpu1 ]] || echo $((${EPOCHREALTIME/./} - idle * 10000))
	done </proc/stat
}

# Old hash tables and the like are freed after a grace period, which this outlasts.
free_bytes()
{
	local name value

	ip netns add settle
	ip netns del settle
	echo 3 >/proc/sys/vm/drop_caches
	while read -r name value _; do
		[[ $name != MemFree: ]] || echo $((value * 1024))
	done </proc/meminfo
}

sent_packets()
{
	ip netns exec "$1" cat "/sys/class/net/$2/statistics/tx_packets"
}

median()
{
	printf '%s\n' "$@" | sort -n | sed -n "$(($# / 2 + 1))p"
}

figure()
{
	printf '%-58s %s\n' "$1" "$2"
}

# compare WHAT FIGURE BASELINE >=|<= TARGET_RATIO
compare()
{
	local verdict=MISSED hundredths=$(($2 * 100 / $3))

	if [[ $4 == ">=" ]] && (($2 >= $5 * $3)) || { [[ $4 == "<=" ]] && (($2 <= $5 * $3)); }; then
		verdict=met
	fi
	printf '%-58s %s = %d.%02d x %s (target %s %s: %s)\n' "$1" "$2" \
		$((hundredths / 100)) $((hundredths % 100)) "$3" "$4" "$5" $verdict
}
