#!/bin/busybox sh
# shellcheck shell=dash
# The VM's first process: it makes the GPIO chips, runs each test of tests.sh, and switches off.

/bin/busybox --install -s /bin
export PATH=/bin
mount -t devtmpfs none /dev
mount -t proc none /proc
mount -t sysfs none /sys
for module in configfs irq_sim wired_gpio_sim; do
	[ ! -e "/$module.ko" ] || insmod "/$module.ko"
done
mount -t configfs none /config
printf '%s\n' root:x:0:0::/:/bin/sh user:x:1000:1000::/:/bin/sh >/etc/passwd

mkdir /config/gpio-sim/rig
for chip in bench0 board0 bench1 board1; do
	mkdir /config/gpio-sim/rig/$chip
	echo $chip >/config/gpio-sim/rig/$chip/label
	echo 100 >/config/gpio-sim/rig/$chip/num_lines
done
mkdir /config/gpio-sim/rig/bench1/line99
echo RESET >/config/gpio-sim/rig/bench1/line99/name
echo 1 >/config/gpio-sim/rig/live

cd /railbench || exit
# The board's own pin table, moved from the Pi's header to two chips.
awk '!/^#/ { $1 = "board" NR % 2; print }' pins.txt >board-pins.txt

number=0
sed -n 's/^test_\(.*\)() {$/\1/p' tests.sh | grep -E -- "${TESTS-}" >names
while read -r name; do
	number=$((number + 1))
	if sh -ec ". ./tests.sh; test_$name" >log 2>&1 </dev/null; then
		echo "ok $number - $name ($(cat library))"
	else
		echo "not ok $number - $name ($(cat library))"
		tail -n 40 log | sed 's/^/# /'
	fi
	killall -q -KILL railbench interlocking pair-A pair-B line-tool
	rm -rf railbench-out work
done <names
echo "all tests have run"
poweroff -f
