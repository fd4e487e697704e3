# shellcheck shell=dash
# What runs inside the VM. The bench is on chips bench0 and bench1 and on ttyS1; the board is on the
# chips wired to them, and on ttyS2.

JUNCTION=scenarios/junction
mkdir -p work

fail() {
	cat output
	echo "$*"
	exit 1
}

expect_status() {
	[ "$1" = "$2" ] || fail "exit status $1, not $2"
}

# bench STATUS ARGUMENT...
bench() {
	local wanted="$1" status=0
	shift
	railbench "$@" >output 2>&1 || status=$?
	expect_status "$status" "$wanted"
}

expect_output() {
	for text in "$@"; do
		grep -qF -- "$text" output || fail "the output lacks: $text"
	done
}

# write_rig [BOARD-OPTIONS]: work/rig.lua, for the junction.
write_rig() {
	{
		echo 'rig "vm"'
		echo "board { port = '/dev/ttyS1', identity = '$(cat identity)',"
		echo "        reset = { 'sh', '-c', 'cd ..; sh board.sh restart' }, ${1-} }"
		awk '{ sub("board", "bench", $1); printf "wire \"%s\" { chip = \"%s\", line = %s }\n", $4, $1, $2 }' \
			board-pins.txt
	} >work/rig.lua
}

# write_scenario BODY: work/case.lua.
write_scenario() {
	echo "scenario('case', function() $1 end)" >work/case.lua
}

run_case() {
	bench "$1" run work/case.lua --site "${2-$JUNCTION}" --rig work/rig.lua
}

# The level that the bench last drove on a line, as the board's chip has it.
level_at() {
	local chip
	chip=$(cat "/config/gpio-sim/rig/$1/chip_name")
	[ "$(cat "/sys/devices/platform/gpio-sim.0/$chip/sim_gpio$2/pull")" = pull-up ] && echo 1 || echo 0
}

high_inputs() {
	while read -r chip line direction name; do
		[ "$direction" = out ] || [ "$(level_at "$chip" "$line")" = 0 ] || echo "$name"
	done <board-pins.txt
}

# Starts a run that stays in its scenario, and waits until the bench drives its wires.
start_long_run() {
	write_rig
	write_scenario 'operator("set_route", "A-main"); hold("A-main", "locked", "1min")'
	setsid railbench run work/case.lua --site $JUNCTION --rig work/rig.lua >work/long 2>&1 &
	run=$!
	sleep 3
	high_inputs | grep -qx TA.clear || fail "the bench does not drive TA.clear"
}

await_run() {
	local status=0
	wait "$run" || status=$?
	cp work/long output
	expect_status "$status" "$1"
}

expect_safe_outputs() {
	[ -z "$(high_inputs)" ] || fail "still high: $(high_inputs)"
}

# A site with N wires in, each looped back to a wire out, and a rig with no board behind it.
write_loop() {
	local control='reset = { chip = "bench1", line = "RESET", active = "low" }'
	[ $# = 1 ] || control=$2
	cat >work/site.lua <<-END
		site "loop"
		track { "a", "b", length = 100, section = "T" }
		wire "spare" { direction = "out" }
		for i = 1, $1 do wire("in" .. i) { direction = "in" } wire("out" .. i) { direction = "out" } end
	END
	cat >work/rig.lua <<-END
		rig "vm"
		board { handshake = false, $control }
		wire "T.clear" { chip = "bench1", line = 98 }
		wire "spare" { chip = "bench1", line = 97 }
		for i = 1, $1 do
		  wire("in" .. i) { chip = "bench0", line = 29 + i, active = i == 2 and "low" or "high" }
		  wire("out" .. i) { chip = "board0", line = 29 + i }
		end
	END
}

test_the_tagged_junction_scenarios_pass_against_the_linux_board() {
	write_rig
	bench 0 run $JUNCTION --tag smoke --rig work/rig.lua
	expect_output "pass  a train takes the branch" "pass  no axle is lost at 160 km/h from the west" \
		"$(railbench run $JUNCTION --tag smoke --list | wc -l) passed, 0 failed"
	! grep -q skip output || fail "a scenario was skipped"
	grep -qF "\"firmware\": \"$(cat identity)\"" railbench-out/results.json
	expect_safe_outputs
}

test_a_swapped_wire_fails() {
	write_rig
	sed -i 's/A.yellow/swapped/; s/A.green/A.yellow/; s/swapped/A.green/' work/rig.lua
	bench 1 run $JUNCTION --filter "takes the branch" --rig work/rig.lua
	expect_output 'expected A to be "caution" within 100 ms; it stayed "proceed"'
}

test_an_edge_overflow_gives_an_error() {
	write_loop 1
	write_scenario 'wait("5s"); expect("spare", 0)'
	run_case 0 work
	(sleep 2 && line-tool burst board1 97) &
	run_case 3 work
	expect_output "ERROR case" "spare: edges were lost: they came faster than they were read"
}

test_edges_lost_during_a_reset_leave_no_stale_level() {
	write_loop 1 'reset = { "line-tool", "burst", "board1", "97" }'
	write_scenario 'hold("spare", 1, "1s")'
	run_case 0 work
}

test_a_stimulus_later_than_the_tolerance_gives_an_error() {
	write_loop 1
	write_scenario 'for _ = 1, 2000 do inject("in1", "stuck_high", { duration = "2ms" }); wait("2ms") end
		expect("out1", 0, { within = "5ms" })'
	run_case 0 work
	(sleep 2 && line-tool stall) &
	run_case 3 work
	expect_output "ERROR case" "in1 was driven" "late, and the tolerance is 1 ms"
}

test_outputs_are_safe_after_sigterm() {
	start_long_run
	kill -TERM "$run"
	await_run 143
	expect_safe_outputs
}

test_outputs_are_safe_after_ctrl_c() {
	start_long_run
	kill -INT "-$run"
	await_run 130
	expect_safe_outputs
}

test_outputs_are_safe_after_a_worker_crashes() {
	start_long_run
	kill -SEGV "$(pidof railbench | tr ' ' '\n' | sort -n | tail -n 1)"
	await_run 3
	expect_output "died: Segmentation fault"
	expect_safe_outputs
}

test_outputs_are_safe_and_the_rig_is_free_after_the_whole_run_is_killed() {
	start_long_run
	kill -KILL "-$run"
	await_run 137
	sleep 1
	expect_safe_outputs
	write_scenario 'expect("system", "basic")'
	run_case 0
}

test_one_run_holds_the_rig_and_another_can_wait_for_it() {
	start_long_run
	write_scenario 'expect("system", "basic")'
	run_case 3
	expect_output "rig \"vm\" is held by process $run of user"
	(sleep 2 && kill "$run") &
	bench 0 run work/case.lua --site $JUNCTION --rig work/rig.lua --wait 1min
	expect_output "waiting: rig \"vm\" is held by process $run" "1 passed"
}

test_a_busy_line_gives_an_error_that_names_its_holder() {
	write_loop 1
	write_scenario 'expect("spare", 0)'
	line-tool hold bench0 30 &
	sleep 1
	run_case 3 work
	expect_output 'in1: line 30 of "bench0" is busy: "line-tool" has it'
}

test_a_port_that_does_not_come_back_gives_an_error() {
	write_rig
	write_scenario 'expect("system", "basic")'
	sed -i "s|/dev/ttyS1|$PWD/work/port|" work/rig.lua
	run_case 3
	expect_output "the port did not come back within 5 s"

	(sleep 2 && ln -s /dev/ttyS1 work/port) &
	run_case 0
}

test_a_board_that_the_reset_does_not_reach_gives_an_error() {
	write_rig
	write_scenario 'expect("system", "basic")'
	run_case 0
	sed -i "s/sh board.sh restart/true/" work/rig.lua
	run_case 3
	expect_output "the target was not reset"
}

test_a_silent_board_is_flashed_and_a_failed_flash_shows_its_output() {
	write_rig "flash = { 'sh', '-c', 'echo no such programmer; exit 7' }"
	sed -i "s/sh board.sh restart/[ ! -e work\/flashed ] || sh board.sh restart/" work/rig.lua
	write_scenario 'expect("system", "basic")'
	run_case 3
	expect_output "ended with status 7" "no such programmer"

	sed -i "s/echo no such programmer; exit 7/touch flashed/" work/rig.lua
	run_case 0
	grep -q "the board was flashed first" railbench-out/results.json
}

test_power_is_switched_by_commands_and_skipped_without_them() {
	write_scenario 'power("off"); expect("system", "off"); power("on")
		expect("system", "initial", { within = "5s" })'
	write_rig
	run_case 2
	expect_output "this rig cannot switch the board's power"

	write_rig "power_on = { 'sh', '-c', 'cd ..; sh board.sh on' },
		power_off = { 'sh', '-c', 'cd ..; sh board.sh off' }"
	sed -i "s/reset = {[^}]*},//" work/rig.lua
	run_case 0
	! pidof interlocking || fail "the board was left on"
}

test_a_power_switch_that_leaves_the_board_alive_gives_an_error() {
	write_scenario 'expect("system", "basic")'
	write_rig "power_on = { 'true' }, power_off = { 'true' }"
	sh board.sh on
	sleep 1
	run_case 3
	expect_output "red is still 1 with the power off"
}

test_a_board_that_dies_with_its_outputs_frozen_fails() {
	write_rig
	write_scenario 'hold("A", "stop", "4s")'
	run_case 0
	(sleep 3 && killall -STOP interlocking) &
	run_case 1
	expect_output "no longer answers at the scenario's end"
}

test_a_board_that_restarts_by_itself_fails() {
	write_rig
	write_scenario 'hold("W1", "normal", "4s")'
	(sleep 3 && sh board.sh restart) &
	run_case 1
	expect_output 'board "system" restarted by itself'
}

# pair_board NAME BENCH-PORT BOARD-PORT: its part of a rig file.
pair_board() {
	local arguments="pair-$1 /dev/$3 pair-$1-pins.txt"
	echo "board '$1' { port = '/dev/$2', power_on = { 'sh', '-c', 'cd ..; sh board.sh on $arguments' },
		power_off = { 'sh', '-c', 'cd ..; sh board.sh off $arguments' } }"
	awk '{ sub("board", "bench", $1); printf "wire \"%s\" { chip = \"%s\", line = %s }\n", $4, $1, $2 }' \
		"pair-$1-pins.txt"
}

test_two_boards_have_their_own_power_and_their_telegrams_are_relayed() {
	set -- /sys/bus/pci/devices/*/tty/*
	{
		echo 'rig "vm"'
		pair_board A ttyS1 ttyS2
		pair_board B "${1##*/}" "${2##*/}"
	} >work/rig.lua
	bench 0 run pair --rig work/rig.lua
	expect_output "1 passed, 0 failed"
	! pidof pair-A pair-B || fail "a board was left on"
}

test_a_power_line_is_switched() {
	write_loop 1 'power = { chip = "board1", line = 97 }'
	write_scenario 'expect("spare", 1, { within = "5ms" }); power("off"); expect("spare", 0)
		power("on"); expect("spare", 1, { within = "5ms" })'
	run_case 0 work
	[ "$(level_at bench1 97)" = 0 ] || fail "the power was left on"
}

test_more_than_64_lines_of_a_chip_work_with_their_polarity() {
	write_loop 70
	write_scenario 'for i = 1, 70 do
		local rest = i == 2 and 1 or 0
		expect("out" .. i, rest)
		drive("in" .. i, 1)
		expect("out" .. i, 1 - rest, { within = "2ms" })
		end'
	run_case 0 work
}

test_a_chip_can_be_named_by_a_link_to_its_device() {
	write_loop 1
	write_scenario 'expect("out1", 0); drive("in1", 1); expect("out1", 1, { within = "2ms" })'
	sed -i "s|\"board0\"|\"$PWD/work/chip\"|" work/rig.lua
	run_case 3 work
	expect_output "there is no GPIO chip \"$PWD/work/chip\""

	ln -s "/dev/$(cat /config/gpio-sim/rig/board0/chip_name)" work/chip
	run_case 0 work
}

test_doctor_passes_a_sound_rig_and_names_what_is_wrong_with_another() {
	write_rig
	bench 0 doctor --rig work/rig.lua --site $JUNCTION
	expect_output "all 24 lines can be had, with $(cat library)" "port /dev/ttyS1 opens" \
		"real-time priority and locked memory are allowed" "$(cat identity)" "fit to run"

	sed -i 's/W1.at_normal/swapped/; s/W1.at_reverse/W1.at_normal/; s/swapped/W1.at_reverse/' work/rig.lua
	bench 3 doctor --rig work/rig.lua --site $JUNCTION
	expect_output 'W1 is "normal" in the field and "reverse" to the target'

	sed -i '/"TA.clear"/s/chip = "[^"]*"/chip = "bnch0"/; /"TB.clear"/s/line = [0-9]*/line = 100/' work/rig.lua
	bench 3 doctor --rig work/rig.lua --site $JUNCTION
	expect_output 'there is no GPIO chip "bnch0"; this machine has "bench0"' "has no line 100; its last is 99"
}

test_a_user_without_permissions_is_told_what_to_do() {
	write_rig
	write_scenario 'expect("system", "basic")'
	chmod -R a+rwX work /run/lock
	su user -c "railbench doctor --rig work/rig.lua --site $JUNCTION" >output 2>&1 && fail "doctor passed"
	expect_output "usermod -aG gpio" "usermod -aG dialout" "running without real-time priority"
}
