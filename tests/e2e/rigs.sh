# shellcheck shell=bash
# Rig files, lock-step targets and flashing. What needs GPIO lines is in tests/vm.
source tests/support/e2e.sh

PI_RIG=$ROOT/scenarios/junction/rigs/pi-mega.lua

write_case() {
	echo 'scenario("one", function() expect("system", "basic") end)
		scenario("two", function() expect("system", "basic") end)' >case.lua
}

# A rig whose target is the emulator, with whatever image lies in the folder "board".
write_flashable_rig() {
	echo "rig 'flashable' board { process = { '{bin}/railbench-mega2560', 'board/firmware.hex', '{pins}' },
		firmware = 'mega2560', $1 }" >rig.lua
	write_case
	sed 's/^buffer "south"/timing { clearance = "300ms" }/' "$JUNCTION" >other.lua
	bench 0 firmware other.lua
	mv junction-mega2560 board
}

build_example() {
	cp "$ROOT"/docs/examples/own-target/*.{c,lua} .
	gcc -std=c11 -Wall -Wextra -Wconversion -Wshadow -Werror target.c -o target
}

test_a_target_that_shares_no_code_with_the_core_is_tested_and_can_fail() {
	build_example
	bench 0 run . --rig rig.lua
	expect_output "2 passed, 0 failed"

	sed -i 's/levels\[BLOCK_CLEAR\] && //' target.c
	gcc target.c -o target
	bench 1 run . --rig rig.lua
	expect_output 'expected S to be "stop" within 20 ms; it stayed "proceed"' "1 passed, 1 failed"
}

test_raw_serial_checks_fire() {
	build_example
	cat >raw.lua <<-'END'
		local function case(name, body) scenario(name, function() serial_send("CLEAR\n") body() end) end
		case("other bytes", function() serial_expect("BUSY\n", { within = "1s" }) end)
		case("too early", function() serial_expect("OK\n", { after = "50ms", within = "1s" }) end)
		case("used up", function() serial_expect("OK", { within = "1s" }) serial_expect("OK", { within = "1s" }) end)
		case("stale", function() wait("1s") serial_expect("OK\n", { within = "1s" }) end)
		case("since", function()
		  local sent = mark()
		  wait("1s")
		  check(serial_expect("O", { within = "20ms", since = sent }) == 0.02, "it takes a tick")
		  serial_expect("K\n", { within = "20ms", since = sent })
		end)
		case("no such wire", function() drive("buton", 1) end)
		case("not by hand", function() drive("Block.clear", 1) end)
	END
	bench 2 run raw.lua --rig rig.lua
	expect_result '[.scenarios[].verdict]' '["fail","fail","fail","fail","pass","error","error"]'
	expect_output 'expected the target to send "BUSY\n" within 1 s; it sent "OK\n"' "it did so after 20 ms" \
		'"buton" is not a wire that the site declares with direction = "in"; did you mean "button"?'
}

test_what_a_rig_cannot_do_is_skipped_with_the_reason() {
	build_example
	cat >needs.lua <<-'END'
		scenario("command", function() operator("start") end)
		scenario("status", function() hold("Block.status", "silent", "1s") end)
		scenario("upset", function() inject("system", "missed_cycle") end)
		scenario("wires", function() expect("S", "stop") end)
	END
	bench 0 run needs.lua --rig rig.lua
	expect_result '[.scenarios[].verdict]' '["skipped","skipped","skipped","pass"]'
	expect_output "start needs telegrams" "Block.status needs telegrams" "this rig cannot inject missed_cycle"

	bench 2 run "$ROOT/scenarios/station/shunting.lua" --rig "$PI_RIG"
	expect_output 'rig "pi" is wired for site "junction", not "station"' "every scenario was skipped"
}

# expect_broken_target ANSWER-TO-RUN MESSAGE
expect_broken_target() {
	cat >target.sh <<-END
		while read -r word time; do
			case \$word in
			begin) echo ready ;;
			run) $1 ;;
			esac
		done
	END
	bench 3 run case.lua --site "$JUNCTION" --rig rig.lua --filter one
	expect_result '[.scenarios[] | .verdict, .cause]' '["error","rig"]'
	expect_output "$2"
}

# shellcheck disable=SC2016 # for the target's shell
test_a_target_that_breaks_the_protocol_is_a_fault_of_the_rig() {
	write_case
	echo 'rig "broken" board { process = { "sh", "target.sh" } }' >rig.lua
	expect_broken_target 'exit 4' "the target sh ended with status 4"
	expect_broken_target 'kill -SEGV $$' "the target sh died: Segmentation fault"
	expect_broken_target 'echo hello' 'sent "hello": the answer to run has only set, send and time'
	expect_broken_target 'echo error out of memory' "the target sh says: out of memory"
	expect_broken_target 'echo set 0 1' "set takes the number of an out wire"
	expect_broken_target 'echo send 7' "send takes pairs of hexadecimal digits"
	expect_broken_target 'echo time $((time + 1))' "the time must lie between"
	expect_broken_target 'yes "set 3 1"' "its time does not move on"
	expect_broken_target 'echo time $time' "the target did not report within 5 s of power-on"

	echo 'rig "absent" board { process = { "./absent" } }' >rig.lua
	bench 3 run case.lua --site "$JUNCTION" --rig rig.lua
	expect_output "the target ./absent cannot be started"
}

test_the_wrong_firmware_is_refused() {
	write_flashable_rig ""
	bench 3 run case.lua --site "$JUNCTION" --rig rig.lua
	expect_result '[.scenarios[].verdict]' '["error","error"]'
	expect_output "the target holds site tables" "flash it, or give the rig file's board a flash command"

	write_flashable_rig "identity = 'release 7'"
	bench 3 run case.lua --site other.lua --rig rig.lua
	expect_output 'the target holds firmware "mega2560 ' 'not "release 7"'
}

test_the_wrong_firmware_is_flashed_once() {
	write_flashable_rig 'flash = { "sh", "flash.sh", "{firmware}", "{site}" }'
	# shellcheck disable=SC2016 # for the script, and a name that no shell may read
	{
		echo 'cp "$1" board/firmware.hex; echo "$2" >>flashed' >flash.sh
		sed 's/^site .*/site "$(touch spliced); x"/' "$JUNCTION" >site.lua
		bench 0 run case.lua --rig rig.lua
		expect_equal "$(cat flashed)" '$(touch spliced); x'
	}
	[[ ! -e spliced ]] || fail "a shell read the site's name"
	expect_result '[.scenarios[].log[].text]' '["the board was flashed first"]'
}

test_a_flash_that_fails_or_does_not_help_is_not_tried_again() {
	write_flashable_rig 'flash = { "sh", "flash.sh" }'
	echo 'echo tried >>tries; echo "not in sync" >&2; exit 1' >flash.sh
	bench 3 run case.lua --site "$JUNCTION" --rig rig.lua
	expect_result '[.scenarios[].message | test("flash command.*status 1; its output:\nnot in sync")]' '[true,true]'
	expect_equal "$(cat tries)" tried

	echo 'echo tried >tries' >flash.sh
	bench 3 run case.lua --site "$JUNCTION" --rig rig.lua
	expect_output "flashing did not help"
}

test_the_shipped_rig_file_is_the_draft_and_uses_only_the_free_header_lines() {
	bench 0 wiring "$JUNCTION" --init
	cmp stdout "$PI_RIG"
	bench 0 wiring "$JUNCTION" --rig "$PI_RIG"
	expect_equal "$(grep -oP 'pinctrl-\* +\K\d+' stdout | sort -n | xargs)" "$(echo {2..13} {16..27})"
	grep -qP '^A\.green +out \(target to bench\) +pinctrl-\* +13 \(header pin 33\) +high +pull_down +D31$' stdout
}

test_a_draft_for_a_site_beyond_the_header_names_the_wires_that_are_left() {
	bench 0 wiring "$STATION" --init --board linux
	cp stdout rig.lua
	bench 2 wiring "$STATION" --rig rig.lua
	expect_equal "$(grep -c 'has no line' output)" $((67 - 24))
}

test_a_rig_file_shows_all_its_errors_with_their_lines() {
	cat >rig.lua <<-'END'
		rig "r" { tolerence = "1ms" }
		board { port = "p", reset = "dtR", flash = "make flash", firmware = "mega" }
		wire "A.red" { chip = "c", line = -1, bias = "pulldown" }
		wire "A.red" { chip = "c" }
	END
	bench 2 wiring "$JUNCTION" --rig rig.lua
	expect_output 'rig.lua:1: rig: there is no option "tolerence"; did you mean "tolerance"?' \
		'rig.lua:2: board: reset takes "dtr"' 'rig.lua:2: board: flash takes a program and its arguments' \
		'did you mean "mega2560"?' 'rig.lua:3: wire "A.red": line must be a whole number' \
		'did you mean "pull_down"?' 'rig.lua:4: wire: "A.red" is already at line 3' "line is missing"
}

# expect_bad_rig SED-SCRIPT MESSAGE
expect_bad_rig() {
	sed "$1" "$PI_RIG" >rig.lua
	bench 2 wiring "$JUNCTION" --rig rig.lua
	expect_output "$2"
}

test_a_rig_file_that_makes_no_rig_says_why() {
	expect_bad_rig 's/"A.green"/"A.gren"/' \
		'rig.lua:24: site "junction" has no wire "A.gren", and its wire "A.green" has no line'
	expect_bad_rig 's/line = 13/line = 12/' 'rig.lua:24: A.yellow and A.green are both on line 12 of "pinctrl-*"'
	expect_bad_rig '/reset =/d' "rig.lua:5: board: it needs reset or power"
	expect_bad_rig '/port =/d' "it needs a port"
	expect_bad_rig 's/reset = "dtr"/power_on = { "on" }/' "power_on and power_off go together"
	expect_bad_rig 's/{port}/{prot}/' 'there is no placeholder {prot}; did you mean "{port}"?'
	expect_bad_rig '/firmware =/d' "{firmware} needs the board's firmware to be stated"
	expect_bad_rig 's/"avrdude",/"sh", "-ec", "flash {site}",/' "{site} would be spliced into a shell line"
	expect_bad_rig 's/"avrdude",/"ssh", "rack",/' "{port} would be spliced into a shell line"
	expect_bad_rig 's/reset = "dtr"/process = { "x" }/' "it takes no wire, port, power or reset"
	bench 2 run --site "$JUNCTION" --rig mega256
	expect_output 'did you mean "mega2560"?'
}

test_extra_wires_need_a_direction_and_a_name_of_their_own() {
	{ cat "$JUNCTION" && echo 'wire "horn" { direction = "output" }'; } >site.lua
	bench 2 check site.lua
	expect_output 'wire "horn": direction cannot be "output"; did you mean "out"?'
	{ cat "$JUNCTION" && printf 'wire "%s" { direction = "in" }\n' A.red W1 W1.status x x; } >site.lua
	bench 2 check site.lua
	expect_equal "$(grep -c 'has the name of another wire or a probe' output)" 3
	expect_output 'the name "W1" is taken by the point'
}

test_a_missing_chip_is_a_fault_of_the_rig_and_doctor_says_so() {
	write_case
	sed -e 's/pinctrl-\*/no-such-chip/' -e 's|/dev/ttyACM0|no-such-port|' -e '/firmware/d' -e '/flash =/d' \
		-e "s/^rig \"pi\"/rig \"test $$\"/" "$PI_RIG" >rig.lua
	bench 3 run case.lua --site "$JUNCTION" --rig rig.lua
	expect_result '[.scenarios[] | .verdict, .cause]' '["error","rig","error","rig"]'
	expect_output 'GPIO chip "no-such-chip"'
	bench 3 doctor --rig rig.lua --site "$JUNCTION"
	expect_output 'GPIO chip "no-such-chip"' "FAULT  port no-such-port cannot be opened"
	rm -f "/run/lock/railbench-test%20$$.lock"
}

test_doctor_starts_a_virtual_target() {
	bench 0 doctor --rig mega2560
	expect_output "the firmware builds: flash" 'the target is "mega2560 ' "The rig is fit to run."
	write_flashable_rig ""
	bench 3 doctor --rig rig.lua --site "$JUNCTION"
	expect_output "FAULT" "the target holds site tables"
}

test_a_gpio_rig_needs_each_board_of_its_site() {
	local pair=$ROOT/tests/vm/pair
	bench 0 wiring "$pair" --init --board linux
	cp stdout rig.lua
	bench 0 wiring "$pair" --rig rig.lua
	sed -i 's/^board "B"/board "C"/' rig.lua
	bench 2 wiring "$pair" --rig rig.lua
	expect_output 'board "B" of site "pair" is missing; add: board "B" { ... }'
	sed -i 's/^board "C"/board "A"/' rig.lua
	bench 2 wiring "$pair" --rig rig.lua
	expect_output "rig.lua:9: board" "it is already at line 4"
}
