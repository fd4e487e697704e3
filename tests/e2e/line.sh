# shellcheck shell=bash disable=SC2016 # the $ is sed's
# The single line: its rules, its monitor, its site files and its telegram faults.
source tests/support/e2e.sh
source tests/support/breaks.sh
source tests/support/mega2560.sh

LINE=$ROOT/scenarios/line

# example N: the manual's Nth block of Lua.
example() {
	awk -v wanted="$1" '/^```/ { inside = /lua/ && ++count == wanted; next } inside' "$ROOT/docs/line.md"
}

# Two stations and a signal point.
short_line() { example 1; }

# refuses SED-SCRIPT MESSAGE [SITE]: the short line, or that site, is refused once it is so changed.
refuses() {
	if (($# > 2)); then cat "$3"; else short_line; fi | sed "$1" >site.lua
	bench 2 check site.lua
	expect_output "$2"
}

test_the_scenarios_of_the_line_pass() {
	RAILBENCH=$BUILD/railbench
	bench 0 run "$LINE"
	expect_result '[.scenarios[].verdict] | unique' '["pass"]'
}

test_the_example_in_the_manual_passes() {
	short_line >site.lua
	example 2 | run_cases 0 site.lua
}

test_broken_line_rules_are_noticed() {
	# Without the random scenarios, so that no break is noticed by luck alone.
	break_rules LN "$LINE"/{permission,recovery,block,sidings}.lua
}

test_random_faults_make_no_second_holder_and_leave_the_line_usable() {
	RAILBENCH=$BUILD/railbench
	local seed
	for seed in {1..25}; do
		bench 0 run "$LINE/turmoil.lua" --seed "$seed"
	done
}

test_random_faults_find_a_station_that_keeps_what_it_has_granted() {
	build_broken core/permission.c "line->holds_permission = false;" ";"
	expect_exit 1 ./broken run "$LINE/turmoil.lua" --filter "to and fro"
	expect_output "at most one station holds the permission"
}

test_opposing_movements_are_a_hazard() {
	short_line >site.lua
	run_cases 1 site.lua <<'LUA'
local function depart()
  operator("set_route", "AX-PF")
  expect("AX", "proceed", { within = "1s" })
end
scenario("two trains", function()
  train { on = "AL", toward = "k1", driver = "ignores" }
  train { on = "BL", toward = "k2", driver = "ignores" } wait("1s")
  --> fail: hazard opposing_movements at *: train 1 and train 2 use line L in opposite ways
end)
scenario("a signal and a train", function()
  depart()
  inject("BL.clear", "stuck_high")
  inject("PF.yellow", "burnt_out")
  wait("1s")
  train { on = "BL", toward = "k2" } wait("1s")
  --> fail: hazard opposing_movements at *: * and train 1 use line L in opposite ways
end)
scenario("two signals", function()
  depart()
  operator("cancel_route", "PF-BH")
  wait("1s")
  inject("BX.green", "stuck_high") wait("1s")
  --> fail: hazard opposing_movements at *: AX and BX use line L in opposite ways
end)
scenario("announced", function()
  train { on = "AL", toward = "k1", driver = "ignores" }
  train { on = "BL", toward = "k2", driver = "ignores" }
  expect_hazard("opposing_movements", { within = "1s" })
end)
scenario("a train that stands is no movement", function()
  train { on = "BL", toward = "k2", speed = 0 }
  train { on = "AL", toward = "k1" }
  hold("BL", "occupied", "5s")
end)
LUA
}

test_a_long_silence_keeps_no_return_indication_back() {
	sed '$a timing { link_silence = "10s", line_answer = "2s" }' "$LINE/site.lua" >site.lua
	run_cases 0 site.lua <<'LUA'
scenario("the siding's points are back long before the block counts as clear", function()
  train { on = "AT1" }
  operator("set_route", "AX1-P1F")
  wait("1s")
  operator("set_route", "S1F-S1XF")
  expect("S1yard", "occupied", { within = "5min" })
  expect("P1.block.S1", "free", { after = "20s", within = "40s" })
  expect("S1F", "proceed", { within = "5s" })
end)
scenario("both times are the site's", function()
  inject("P1>Aston", "drop")
  operator("set_route", "AX1-P1F")
  expect("Aston.permission", "none", { after = "1.9s", within = "2.1s" })
  expect("Aston.link.P1", "down", { after = "6.9s", within = "8.1s" })
end)
LUA
}

test_emulated_megas_hand_the_permission_over_and_survive_a_restart() {
	RAILBENCH=$BUILD/railbench
	short_line >site.lua
	write_measuring_rig
	run_cases 0 site.lua --rig mega2560 <<'LUA'
scenario("there and back", function()
  operator("set_route", "AX-PF")
  expect("AX", "proceed", { within = "500ms" })
  operator("cancel_route", "AX-PF")
  operator("set_route", "BX-PB")
  expect("BX", "proceed", { within = "500ms" })
  expect("A.permission", "none")
  power("off", "P")
  power("on", "P")
  expect("B.link.P", "down", { within = "1.1s" })
  expect("B.link.P", "up", { within = "1s" }) -- with its old epoch it would take until its old clock
end)
LUA
	bench 0 run "$LINE/permission.lua" --filter "an idle holder hands" --rig rig.lua
	expect_result '[.scenarios[].verdict]' '["pass"]'
	expect_time_and_stack_to_spare
}

test_wrong_boards_are_refused() {
	short_line >site.lua
	bench 0 check site.lua
	refuses '$a board "Q" {}' 'board "Q" owns nothing'
	refuses 's/{ "Pa", "Pb" }/{ "Pa", "PB2" }/' 'there is no section "PB2"'
	refuses 's/{ "Pa", "Pb" }/{ "Pa", "Pb", "AL" }/' 'section "AL" already belongs to board "A"'
	refuses 's/"AT", "AS"/"AS"/' 'section "AT" belongs to no board'
	refuses '$a lock "K" {}' 'lock "K" needs a section, which says whose it is'
	refuses '$a for _, name in ipairs { "AL", "Pa" } do section(name) { detection = "axle_counter" } end' \
		'would share the axle counter head at "k1"'
	refuses 's/"AT", "AS", "AL" }/"AS", "AL" } board "Q" { "AT" }/' \
		'is worked by board "A", and needs section "AT" of board "Q"'
	refuses '/^line/d' 'of another board, and no line joins the two'
}

test_wrong_lines_are_refused() {
	refuses 's/to = "i"/to = "ii"/' 'there is no joint "ii"'
	refuses 's/to = "Bh"/to = "S1xf"/' 'finds no way from "Ah" to "S1xf" with every point normal' "$LINE/site.lua"
	refuses '/^board/d' 'lies on one board; its two stations need a board each'
	refuses '/^signal "AH"/d' 'needs a main signal at "h" that leads into the station'
	refuses 's/"AS", "AL" }/"AS" } board "Q" { "AL" }/' 'station "A" must also own "AL"'
	refuses '$a line "M" { from = "h", to = "i" }' 'which is already on line "L"'
	refuses '/^signal "PB"/d' 'board "P" needs a block signal for each way'
	refuses '/^signal "PF"/s/, kind = "block"//' 'has signal "PF" too many'
	refuses '/^signal "PF"/s/"p", into = "Pb"/"k1", into = "Pa"/' \
		'board "P" must own the sections on both sides of "PF"'
	refuses 's/at = n "f", into = n "Ta"/at = n "g", into = n "b"/; s/at = n "g", into = n "Tb"/at = n "f", into = n "a"/' \
		'has signal "S1B" back to back with its fellow' "$LINE/site.lua"
	refuses 's/at = n "f", into = n "Ta"/at = n "m1", into = n "m"/' \
		'has point "S1Wa" in a block' "$LINE/site.lua"
	refuses '$a route "R" { from = "AX", to = "PF", kind = "shunt" }' \
		'leads onto line "L", so it must be a train route'
	refuses '$a timing { link_silence = "100ms" }' 'link_silence must be from 200 ms to 60 s'
	refuses '$a timing { line_answer = "2min" }' 'line_answer must be from 1 s to 60 s'
}

test_every_check_of_telegrams_can_fail() {
	short_line >site.lua
	run_cases 1 site.lua <<'LUA'
scenario("never sent", function() expect_telegram("A>P", "request", { within = "1s" }) end)
--> fail: expected A to send "request" to P within 1 s; it did not
scenario("sent the other way", function()
  operator("set_route", "BX-PB")
  expect_telegram("A>P", "request", { within = "1s" }) --> fail: *it did not
end)
scenario("too soon", function()
  operator("set_route", "AX-PF")
  expect_telegram("P>A", "grant", { after = "1s", within = "2s" }) --> fail: *it did so after *
end)
scenario("too late", function()
  inject("B>P", "delay", { by = "200ms" })
  operator("set_route", "AX-PF")
  expect_telegram("P>A", "grant", { within = "150ms" }) --> fail: *it did not
end)
scenario("sent before the call", function()
  operator("set_route", "AX-PF")
  wait("1s")
  expect_telegram("P>A", "grant", { within = "1s" }) --> fail: *it did not
end)
scenario("one telegram meets one check", function()
  local start = mark()
  operator("set_route", "AX-PF")
  expect_telegram("P>A", "grant", { since = start, within = "1s" })
  expect_telegram("P>A", "grant", { since = start, within = "1s" }) --> fail: *it did not
end)
scenario("skip and count choose the telegrams", function()
  inject("A>P", "drop", { kind = "request", skip = 1, count = 1 })
  for _, outcome in ipairs { "departure", "requesting", "departure" } do
    operator("set_route", "AX-PF")
    wait("500ms")
    expect("A.permission", outcome)
    operator("cancel_route", "AX-PF")
    operator("set_route", "BX-PB")
    wait("500ms")
    operator("cancel_route", "BX-PB")
  end
  check(telegrams("A>P", "request") == 3, "the dropped one is counted too")
end)
LUA
}

test_wrong_calls_about_telegrams_are_errors() {
	short_line >site.lua
	run_cases 2 site.lua <<'LUA'
scenario("no neighbours", function() expect_telegram("A>B", "state") end) --> error: *there is no channel "A>B"*
scenario("both ways", function() telegrams("A<>P", "state") end) --> error: *there is no channel "A<>P"*
scenario("no such kind", function() telegrams("A>P", "grnat") end) --> error: *did you mean "grant"?*
scenario("a radio kind", function() telegrams("A>P", "activate") end)
--> error: *no "activate" telegram ever passes on this channel
scenario("the same in a fault", function() inject("A>P", "drop", { kind = "activate" }) end)
--> error: *no "activate" telegram ever passes on this channel
scenario("no channel", function() inject("A>B", "drop") end) --> error: *drop is a fault of *, which "A>B" is not*
scenario("a wire's fault", function() inject("A>P", "stuck_low") end) --> error: *which "A>P" is not*
scenario("no time", function() inject("A>P", "delay") end) --> error: *by is missing*
scenario("another's option", function() inject("A>P", "drop", { by = "1s" }) end) --> error: *no option "by"*
scenario("no count", function() inject("A>P", "drop", { count = 0 }) end) --> error: *count must be *
scenario("no receiver", function() inject("A>P", "misaddress") end) --> error: *to is missing*
scenario("no board", function() inject("A>P", "misaddress", { to = "AX" }) end) --> error: *"AX"*board*
scenario("the right one", function() inject("A<>P", "misaddress", { to = "A" }) end)
--> error: *"A" is the right receiver; name another
scenario("insert both ways", function() inject("A<>P", "insert") end) --> error: *insert needs a channel of one way
scenario("no such board", function() power("off", "Q") end) --> error: *"Q"*
LUA
	run_cases 0 site.lua <<'LUA'
scenario("with no board named, all are switched", function()
  power("off")
  for _, board in ipairs(site.boards) do expect(board.name, "off") end
  power("on")
  for _, board in ipairs(site.boards) do expect(board.name, "initial", { within = "1s" }) end
end)
LUA
	cat >idle.lua <<'LUA'
scenario("a counted fault that meets nothing proves nothing", function()
  inject("A>P", "drop", { kind = "grant", count = 1 })
  hold("A.permission", "none", "1s")
end)
LUA
	bench 2 run idle.lua
	expect_output "drop of A>P"
}
