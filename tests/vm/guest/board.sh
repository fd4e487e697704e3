#!/bin/sh
# The rig's commands for the Linux board: board.sh on|off|restart.
set -e

if [ "$1" != on ]; then
	killall -q interlocking || true
	while pidof interlocking >/dev/null; do usleep 1000; done
fi
[ "$1" = off ] || interlocking /dev/ttyS2 board-pins.txt >>board.log 2>&1 &
