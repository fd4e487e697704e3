#!/bin/sh
# The rig's commands for a Linux board: board.sh on|off|restart [PROGRAM PORT PIN-TABLE].
set -e
program=${2-interlocking} port=${3-/dev/ttyS2} pins=${4-board-pins.txt}

if [ "$1" != on ]; then
	killall -q "$program" || true
	while pidof "$program" >/dev/null; do usleep 1000; done
fi
if [ "$1" = off ]; then
	awk '$3 == "out" { print $1, $2 }' "$pins" | xargs -n 2 line-tool low
else
	"$program" "$port" "$pins" >>board.log 2>&1 &
fi
