# shellcheck shell=bash
# The Mega's firmware, on the emulated chip.
source tests/support/e2e.sh
source tests/support/mega2560.sh

test_the_junction_gives_the_same_verdicts_as_on_sim() {
	RAILBENCH=$BUILD/railbench
	bench 0 run "$ROOT"/scenarios/{junction,generic} --out sim
	bench 0 run "$ROOT"/scenarios/{junction,generic} --rig mega2560 --out mega
	expect_equal "$(verdicts mega)" "$(verdicts sim)"
	expect_equal "$(jq -c '[.rig, (.scenarios[] | .verdict, .firmware[:8])] | unique' mega/results.json)" \
		'["mega2560","pass"]'
}

test_what_fails_on_sim_fails_on_the_mega() {
	cat >wrong.lua <<-'END'
		scenario("wrong aspect", function()
		  operator("set_route", "A-branch")
		  expect("A", "proceed", { within = "6s" })
		end)
		scenario("a hazard", function()
		  inject("TB.clear", "stuck_high")
		  operator("set_route", "A-main")
		  occupy("TB")
		  wait("1s")
		end)
	END
	bench 1 run wrong.lua --site "$JUNCTION" --out sim
	bench 1 run wrong.lua --site "$JUNCTION" --out mega --rig mega2560
	expect_output 'it stayed "caution"' "hazard occupied_way" "0 passed, 2 failed"
	expect_equal "$(verdicts mega)" "$(verdicts sim)"
}

test_a_run_repeats_exactly_and_uses_the_hex_that_make_firmware_gives() {
	bench 0 run "$ROOT/scenarios/junction" --filter "sent back" --rig mega2560 --out one --jobs 1
	bench 0 run "$ROOT/scenarios/junction" --filter "sent back" --rig mega2560 --out two --jobs 2
	cmp one/results.json two/results.json

	expect_exit 0 env -u MAKEFLAGS make -s -C "$ROOT" firmware BUILD="$BUILD" --assume-old="$BUILD/railbench" \
		SITE="$JUNCTION" BOARD=mega2560
	cmp "$BUILD/firmware/junction-mega2560/firmware.hex" one/firmware/*/firmware.hex
	grep -qx 'D22  PA0 in  TA.clear' "$BUILD/firmware/junction-mega2560/pins.txt"
	grep -qx 'A9   PK1 in  j1.b' "$BUILD/firmware/junction-mega2560/pins.txt"
}

test_every_axle_is_counted_at_160_kmh_on_all_eight_heads() {
	cat >site.lua <<-'END'
		site "counted"
		for i = 1, 7 do
		  track { "j" .. i, "j" .. i + 1, length = 30 + i * 0.37, section = "T" .. i }
		  section("T" .. i) { detection = "axle_counter" }
		end
	END
	cat >fast.lua <<-'END'
		for _, at in ipairs({ "j1", "j8" }) do
		  scenario("from " .. at, function()
		    always("no section under the train is reported clear", function()
		      for i = 2, 6 do
		        local is_inside = read("T" .. i - 1) == "occupied" and read("T" .. i + 1) == "occupied"
		        if is_inside and read("T" .. i .. ".status") ~= "occupied" then return false end
		      end
		      return true
		    end)
		    local fast = train { at = at, speed = 160, length = 500, axles = 400 }
		    expect(fast, "gone", { within = "20s" })
		    for i = 1, 7 do expect("T" .. i .. ".status", "clear", { within = "300ms" }) end
		  end)
		end
	END
	write_measuring_rig
	bench 0 run fast.lua --rig rig.lua
	expect_time_and_stack_to_spare
}

test_the_worst_cycle_of_the_junction_is_under_half_its_period() {
	RAILBENCH=$BUILD/railbench
	write_measuring_rig
	bench 0 run "$ROOT/scenarios/junction" --rig rig.lua
	expect_time_and_stack_to_spare
}

test_the_station_fills_a_mega_and_its_worst_cycle_is_under_half_its_period() {
	RAILBENCH=$BUILD/railbench
	write_measuring_rig
	bench 0 run "$ROOT"/scenarios/station/{protection,traffic}.lua --rig rig.lua
	expect_result '[.scenarios[].verdict] | unique' '["pass"]'
	expect_time_and_stack_to_spare
}

test_the_watchdog_restarts_a_board_that_hangs() {
	cat >hang.lua <<-'END'
		scenario("hang", function()
		  operator("set_route", "A-main")
		  expect("A", "proceed", { within = "100ms" })
		  local hung = mark()
		  for _ = 1, 8 do -- each holds the processor for 25 ms
		    inject("system", "missed_cycle")
		    wait("10ms")
		  end
		  expect("A", "dark", { after = "50ms", within = "80ms", since = hung })
		  expect("system", "initial", { within = "200ms" })
		  expect("A", "stop")
		end)
	END
	bench 0 run hang.lua --site "$JUNCTION" --rig mega2560
}

write_line_of() {
	echo "site 'long' for i = 1, $1 do track { 'j' .. i, 'j' .. i + 1, length = 50, section = 'T' .. i } $2 end" \
		>site.lua
}

test_a_site_that_does_not_fit_is_refused() {
	write_line_of 67 ""
	bench 0 firmware site.lua
	write_line_of 68 ""
	bench 2 firmware site.lua
	expect_output "site.lua: the site does not fit a Mega 2560: it has 68 wires, and the board has 67"
	[[ ! -e long-mega2560/firmware.hex ]] || fail "the earlier image is still there"

	bench 2 run --site site.lua --rig mega2560
	expect_result '[.scenarios[] | [.verdict, .message[:33]]] | unique' '[["skipped","the site does not fit a Mega 2560"]]'

	write_line_of 8 "section('T' .. i) { detection = 'axle_counter' }"
	bench 2 firmware site.lua
	expect_output "it has 9 axle counter heads, and the board samples 8"

	write_line_of 40 ""
	echo "signal 'S' { at = 'j2', into = 'T2' } for i = 1, 40 do route('R' .. i) { from = 'S', to = 'j41' } end" \
		>>site.lua
	bench 2 firmware site.lua
	expect_output "the site does not fit a Mega 2560: it needs" "bytes of RAM"
}

test_the_linux_board_builds_and_says_what_it_needs() {
	bench 0 firmware "$JUNCTION" --board linux
	grep -qx 'pinctrl-\* 2  out A.red' junction-linux/pins.txt
	expect_exit 2 junction-linux/interlocking
	expect_output "PORT PIN-TABLE"
	sed -i '/A.green/d' junction-linux/pins.txt
	expect_exit 1 junction-linux/interlocking ./no-port junction-linux/pins.txt
	expect_output "wire A.green has no row"
}
