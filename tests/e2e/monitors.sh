# shellcheck shell=bash
# Every hazard monitor fires: it fails a scenario, unless the scenario has announced it.
source tests/support/e2e.sh

# both_ways SITE [OPTION...]: each scenario on standard input meets a hazard at its expect_hazard, and
# passes. With a wait in that place, it fails as its comment says.
both_ways() {
	cat >announced.lua
	bench 0 run announced.lua --site "$@"
	expect_result '[.scenarios[] | [.verdict, .hazards[].expected]] | unique' '[["pass",true]]'
	run_cases 1 "$@" < <(sed -E 's/expect_hazard\("[a-z_]+", \{ within = ("[^"]+") \}\)/wait(\1)/' announced.lua)
	expect_result '[.scenarios[] | [.verdict, .hazards[].expected]] | unique' '[["fail",false]]'
}

write_yard() {
	cat >site.lua <<'LUA'
site "yard"
track { "west", "j1", length = 1000, section = "TA" }
point "W1" { tip = "j1", normal = "j2", reverse = "j3", length = 40, section = "T1", throw = "1s" }
track { "j2", "east", length = 1000, section = "TB" }
track { "j3", "stub", length = 10, section = "TC" }
buffer "stub"
track { "a", "b", length = 100, section = "TX" }
track { "c", "d", length = 100, section = "TX" }
track { "b", "d", length = 300, section = "TY" }
LUA
}

test_trains_that_meet_collide() {
	write_yard
	both_ways site.lua <<'LUA'
scenario("head-on", function()
  train { at = "west", speed = 36 }
  train { at = "east", speed = 72 } -- 2040 m at 30 m/s
  expect_hazard("collision", { within = "68.01s" })
  --> fail: hazard collision at 68.2* s: train 2 collides with train 1 in TA
end)
scenario("rear-end", function()
  train { at = "west", speed = 36, length = 100, name = "goods" }
  wait("30s")
  train { at = "west", speed = 72, name = "express" } -- 200 m at 10 m/s
  expect_hazard("collision", { within = "20.01s" })
  --> fail: hazard collision at 50.2* s: express collides with goods in TA
end)
scenario("a hand vehicle", function()
  occupy("TA")
  train { at = "west", speed = 36 }
  expect_hazard("collision", { within = "50.01s" })
  --> fail: hazard collision at 50.2* s: train 1 collides with a vehicle put on by hand in TA
end)
scenario("a diamond", function()
  train { at = "a", speed = 36 }
  wait("5s")
  train { at = "c" } expect_hazard("collision", { within = "1ms" })
  --> fail: hazard collision at 5.2* s: train 2 collides with train 1 in TX
end)
scenario("its own rear on a diamond", function()
  train { at = "a", speed = 36, length = 301 }
  expect_hazard("collision", { within = "40.01s" })
  --> fail: hazard collision at 40.2* s: train 1 collides with train 1 in TX
end)
scenario("a buffer", function()
  train { at = "west", speed = 72 }
  wait("48s")
  operator("throw", "W1", "reverse")
  expect_hazard("collision", { within = "10s" })
  --> fail: hazard collision at 53.* s: train 1 runs into buffer stub
end)
LUA
}

test_blades_that_are_wrong_for_a_train_are_hazards() {
	write_yard
	both_ways site.lua <<'LUA'
scenario("thrown under a train", function()
  train { on = "T1", speed = 0 }
  operator("throw", "W1", "reverse", "emergency") expect_hazard("moved_under_train", { within = "1s" })
  --> fail: hazard moved_under_train at * s: the blades of W1 move under a train
end)
scenario("driven by a stuck wire", function()
  train { on = "T1", speed = 0 }
  inject("W1.to_reverse", "stuck_high") expect_hazard("moved_under_train", { within = "0s" })
  --> fail: hazard moved_under_train at * s: the blades of W1 move under a train
end)
scenario("jammed half way", function()
  inject("W1", "jammed")
  operator("throw", "W1", "reverse")
  train { at = "west", speed = 36 }
  expect_hazard("open_blades", { within = "100.01s" })
  --> fail: hazard open_blades at 100.2* s: train 1 meets W1 while its blades are open
end)
scenario("trailed", function()
  operator("throw", "W1", "reverse")
  train { at = "east", speed = 36 }
  expect_hazard("trailing", { within = "100.01s" })
  --> fail: hazard trailing at 100.2* s: train 1 trails W1, which lies reverse
end)
LUA
}

test_a_signal_that_is_clear_towards_danger_is_a_hazard() {
	both_ways "$STATION" <<'LUA'
local function set(route, signal)
  operator("set_route", route)
  expect(signal, "caution", { within = "5s" })
end
scenario("a track circuit that sees nothing", function()
  set("A-N1", "A")
  inject("T2.clear", "stuck_high")
  occupy("T2")
  expect_hazard("occupied_way", { within = "100ms" })
  --> fail: hazard occupied_way at *: A shows caution while T2 on its way is occupied (since *)
end)
scenario("blades that leave behind a stuck contact", function()
  set("B-P1", "B")
  inject("W2.at_normal", "stuck_high")
  inject("W2.to_reverse", "stuck_high")
  expect_hazard("unsecured_way", { within = "100ms" })
  --> fail: hazard unsecured_way at *: B shows caution while W2 on its way is moving (since *)
end)
scenario("a key that is released behind a stuck contact", function()
  set("B-P2", "B")
  inject("K1.locked", "stuck_high")
  inject("K1.release", "stuck_high")
  expect_hazard("unsecured_way", { within = "100ms" })
  --> fail: hazard unsecured_way at *: B shows caution while K1 on its way is released (since *)
end)
scenario("a lamp that is fed from elsewhere", function()
  set("A-N1", "A")
  inject("P1.green", "stuck_high") expect_hazard("conflicting_signals", { within = "0s" })
  --> fail: hazard conflicting_signals at *: S1 and P1 are both clear onto T1
end)
LUA
}

test_the_target_has_its_reaction_time_and_no_more() {
	sed '$a timing { reaction = "300ms" }' "$JUNCTION" >site.lua
	run_cases 1 site.lua <<'LUA'
local function blind()
  operator("set_route", "A-main")
  expect("A", "proceed", { within = "100ms" })
  inject("TB.clear", "stuck_high")
end
scenario("in time", function() blind() occupy("TB") wait("299ms") vacate("TB") wait("1s") end)
scenario("at its end", function()
  blind()
  occupy("TB")
  check(expect_hazard("occupied_way", { within = "1s" }) == 0.3, "it returns the seconds taken")
end)
scenario("the last step makes the danger", function() blind() occupy("TB") end)
--> fail: hazard occupied_way at *: A shows proceed while TB on its way is occupied (since *)
scenario("the last step makes the hazard", function() blind() inject("B.green", "stuck_high") end)
--> fail: hazard conflicting_signals at *: A and B are both clear onto T1
scenario("a skip follows the hazard", function() blind() inject("B.green", "stuck_high") skip("hidden") end)
--> fail: hazard conflicting_signals at *
scenario("a skip follows the danger", function() blind() occupy("TB") skip("hidden") end)
--> fail: hazard occupied_way at *
scenario("another is announced", function() blind() occupy("TB") expect_hazard("collision", { within = "1s" }) end)
--> fail: hazard occupied_way at *
scenario("one is announced, and it comes twice", function()
  blind()
  occupy("TB")
  expect_hazard("occupied_way", { within = "1s" })
  vacate("TB")
  occupy("TB") --> fail: hazard occupied_way at *
end)
LUA
}

# with_wrong_table FIELDS MESSAGE: A-main has these fields, and is refused unless --unchecked.
with_wrong_table() {
	sed "/^route \"A-main\"/c route \"A-main\" { from = \"A\", to = \"east\", $1 }" "$JUNCTION" >site.lua
	bench 2 run --site site.lua
	expect_output "site.lua:23: route \"A-main\" $2"
	expect_result '[.scenarios[].verdict]' '["error"]'
	both_ways site.lua --unchecked
	expect_output "site.lua:23: warning: route \"A-main\" $2"
}

test_a_table_that_leaves_out_a_section_shows_as_a_hazard() {
	with_wrong_table 'sections = { "T1" }' 'leaves out section "TB", which is on its way' <<'LUA'
scenario("into a standing vehicle", function()
  occupy("TB")
  wait("1s")
  operator("set_route", "A-main") expect_hazard("occupied_way", { within = "1s" })
  --> fail: hazard occupied_way at *: A shows proceed while TB on its way is occupied (since *)
end)
LUA
}

test_a_table_that_leaves_out_a_point_shows_as_a_hazard() {
	with_wrong_table 'points = {}' 'leaves out point "W1", which is on its way' <<'LUA'
scenario("thrown under a clear signal", function()
  operator("set_route", "A-main")
  operator("throw", "W1", "reverse")
  expect_hazard("unsecured_way", { within = "1s" })
  --> fail: hazard unsecured_way at *: A shows proceed while W1 on its way is moving (since *)
end)
LUA
}

test_a_table_with_a_wrong_position_shows_as_a_hazard() {
	with_wrong_table 'points = { W1 = "reverse" }' \
		'states point "W1" as "reverse", but its way to "east" needs "normal"' <<'LUA'
scenario("into the branch", function()
  occupy("TC")
  operator("set_route", "A-main")
  expect_hazard("occupied_way", { within = "5s" })
  --> fail: hazard occupied_way at *: A shows proceed while TC on its way is occupied (since *)
end)
LUA
}

# A, the shunt signal S and N follow each other, with a point beyond each. The table holds no point,
# so that the sound core throws them as a core with no locking would.
write_unlocked_line() {
	cat >site.lua <<'LUA'
site "unlocked"
track { "west", "j0", length = 500, section = "T0" }
point "W0" { tip = "j0", normal = "j1", reverse = "x0", length = 40, section = "T0", throw = "1s" }
track { "j1", "a", length = 460, section = "TA" }
track { "a", "j2", length = 300, section = "T1" }
point "W1" { tip = "j2", normal = "j3", reverse = "x1", length = 40, section = "T2", throw = "1s" }
track { "j3", "s", length = 160, section = "T3" }
point "W2" { tip = "s", normal = "j4", reverse = "x2", length = 40, section = "T4", throw = "1s" }
track { "j4", "n", length = 460, section = "T5" }
point "W3" { tip = "n", normal = "j5", reverse = "x3", length = 40, section = "T6", throw = "1s" }
track { "j5", "east", length = 500, section = "T7" }
signal "A" { at = "a", into = "T1" }
signal "S" { at = "s", into = "T4", kind = "shunt" }
signal "N" { at = "n", into = "T6" }
route "A-N" { from = "A", to = "N", points = {} }
route "N-east" { from = "N", to = "east", points = {} }
LUA
	cat >approach.lua <<'LUA'
-- At 20 m/s a train needs 200 m to stop. It passes A after 50 s, and S after 75 s.
return function(seconds, driver)
  operator("set_route", "A-N")
  expect("A", "caution", { within = "1s" })
  local express = train { at = "west", speed = 72, length = 20, driver = driver }
  wait(seconds .. "s")
  return express
end
LUA
}

test_blades_that_move_ahead_of_a_signalled_train_are_a_hazard() {
	write_unlocked_line
	both_ways site.lua --unchecked <<'LUA'
local approach = require("approach")
scenario("past its signal", function()
  approach(51)
  operator("throw", "W1", "reverse") expect_hazard("moved_ahead_of_train", { within = "1s" })
  --> fail: hazard moved_ahead_of_train at *: the blades of W1 move ahead of train 1, which has passed A
end)
scenario("put back just too late, though the train would stop short of the blades", function()
  approach(40.1)
  operator("cancel_route", "A-N")
  operator("throw", "W1", "reverse") expect_hazard("moved_ahead_of_train", { within = "1s" })
  --> fail: hazard moved_ahead_of_train at *: the blades of W1 move ahead of train 1, which can no longer stop at A
end)
scenario("while it overruns", function()
  approach(45)
  operator("cancel_route", "A-N")
  expect("T1", "occupied", { within = "10s" })
  operator("throw", "W1", "reverse") expect_hazard("moved_ahead_of_train", { within = "1s" })
  --> fail: hazard moved_ahead_of_train at *: the blades of W1 move ahead of train 1, which has passed A
end)
scenario("beyond a shunt signal that is too near", function()
  approach(70)
  operator("cancel_route", "A-N")
  operator("throw", "W2", "reverse") expect_hazard("moved_ahead_of_train", { within = "1s" })
  --> fail: hazard moved_ahead_of_train at *: the blades of W2 move ahead of train 1, which can no longer stop at S
end)
scenario("after it has stood inside and gone on", function()
  local express = approach(51)
  express:set_speed(0)
  expect(express, "standing", { within = "30s" })
  express:set_speed(5)
  operator("throw", "W1", "reverse") expect_hazard("moved_ahead_of_train", { within = "1s" })
  --> fail: hazard moved_ahead_of_train at *: the blades of W1 move ahead of train 1, which has passed A
end)
scenario("a driver who ignores, past a clear signal", function()
  approach(51, "ignores")
  operator("throw", "W1", "reverse") expect_hazard("moved_ahead_of_train", { within = "1s" })
  --> fail: hazard moved_ahead_of_train at *: the blades of W1 move ahead of train 1, which has passed A
end)
LUA
}

test_blades_may_move_where_no_train_has_been_signalled_to_go() {
	write_unlocked_line
	run_cases 0 site.lua --unchecked <<'LUA'
local approach = require("approach")
local function throw(point)
  operator("throw", point, "reverse")
  expect(point, "reverse", { within = "2s" })
end
local function stand(express) expect(express, "standing", { within = "30s" }) end
scenario("put back just in time", function() approach(39.8) operator("cancel_route", "A-N") throw("W1") end)
scenario("beyond a shunt signal at which it can stop", function()
  approach(60)
  operator("cancel_route", "A-N")
  throw("W2")
end)
scenario("beyond the signal for which it brakes", function() approach(95) throw("W3") end)
scenario("behind it", function() approach(51) throw("W0") end)
scenario("held at a stand inside", function()
  local express = approach(51)
  express:set_speed(0)
  stand(express)
  throw("W1")
end)
scenario("sent on after an overrun", function()
  local express = approach(45)
  operator("cancel_route", "A-N")
  stand(express)
  express:set_speed(5)
  throw("W1")
end)
scenario("come in at an end", function()
  train { at = "east", speed = 36 }
  wait("5s")
  throw("W3")
end)
scenario("put on", function() train { on = "T1", toward = "W1", speed = 1 } throw("W1") end)
scenario("after changing ends", function()
  local express = approach(51)
  express:set_speed(0)
  stand(express)
  express:reverse()
  express:set_speed(36)
  throw("W0")
end)
scenario("a driver who ignores a signal at stop", function()
  train { at = "west", speed = 72, driver = "ignores" }
  wait("51s")
  throw("W1")
end)
LUA
}

test_a_shunting_move_goes_no_further_than_the_vehicles_that_it_sees() {
	cat >site.lua <<'LUA'
site "siding"
track { "west", "s", length = 100, section = "TA" }
track { "s", "j1", length = 50, section = "T1" }
track { "j1", "j2", length = 200, section = "T2" }
point "W1" { tip = "j2", normal = "dock", reverse = "shed", length = 40, section = "T2" }
signal "S" { at = "s", into = "T1", kind = "shunt" }
route "S-dock" { from = "S", to = "dock", points = {} }
LUA
	run_cases 1 site.lua --unchecked <<'LUA'
local function shunt_and_throw()
  operator("set_route", "S-dock")
  train { on = "TA", toward = "S", speed = 15, length = 20 }
  expect("T1", "occupied", { within = "10s" })
  operator("throw", "W1", "reverse", "emergency") --> fail: hazard moved_ahead_of_train at *, which has passed S
end
scenario("beyond wagons", function() occupy("T2") shunt_and_throw() end)
scenario("with no wagons", function() shunt_and_throw() end)
LUA
}

test_a_precursor_is_part_of_an_announced_hazard_with_the_same_party_only() {
	write_unlocked_line
	run_cases 1 site.lua --unchecked <<'LUA'
local approach = require("approach")
scenario("the train meets the blades", function()
  approach(55)
  inject("W1", "jammed")
  operator("throw", "W1", "reverse")
  expect_no_hazard("2s")
  expect_hazard("open_blades", { within = "10s" })
end)
scenario("the false green is announced by what is in its way", function()
  inject("A.red", "stuck_low")
  inject("A.green", "stuck_high")
  wait("1s")
  occupy("T1")
  expect_hazard("occupied_way", { within = "1s" })
  wait("1s")
end)
scenario("another train meets other blades", function()
  approach(51)
  operator("throw", "W1", "reverse") --> fail: hazard moved_ahead_of_train at *
  train { on = "T6", speed = 0 }
  inject("W3.to_reverse", "stuck_high")
  expect_hazard("moved_under_train")
end)
scenario("it is announced too late", function()
  approach(51)
  operator("throw", "W1", "reverse") --> fail: hazard moved_ahead_of_train at *
  wait("1s")
  expect_hazard("moved_ahead_of_train")
end)
scenario("a skip does not hide it", function()
  approach(51)
  operator("throw", "W1", "reverse") --> fail: hazard moved_ahead_of_train at *
  wait("1s")
  skip("hidden")
end)
scenario("no hazard was expected", function()
  approach(51)
  operator("cancel_route", "A-N")
  inject("W1.to_reverse", "delayed", { by = "500ms" })
  operator("throw", "W1", "reverse")
  expect_no_hazard("1s") --> fail: hazard moved_ahead_of_train at *
end)
LUA
	expect_result '[.scenarios[:2][] | [.hazards[].kind]]' '[["open_blades"],["occupied_way"]]'
	expect_result '[.scenarios[].checks[] | select(.kind == "expect_no_hazard") | .passed]' '[true,false]'
}

test_proceed_towards_a_stop_is_a_hazard() {
	both_ways "$STATION" <<'LUA'
local function set(route, signal, aspect)
  operator("set_route", route)
  expect(signal, aspect, { within = "10s" })
end
local function false_green(signal)
  inject(signal .. ".yellow", "stuck_low")
  inject(signal .. ".green", "stuck_high")
end
local function run_through()
  set("N1-east", "N1", "proceed")
  set("A-N1", "A", "proceed")
end
scenario("a signal at stop, beyond a clear shunt signal", function()
  set("A-N1", "A", "caution")
  false_green("A")
  expect_hazard("unwarned_stop", { within = "100ms" })
  --> fail: hazard unwarned_stop at *: A shows proceed towards N1, which shows stop
end)
scenario("a shunt signal at stop", function()
  set("A-S1", "A", "caution")
  false_green("A")
  expect_hazard("unwarned_stop", { within = "100ms" })
  --> fail: hazard unwarned_stop at *: A shows proceed towards S1, which shows stop
end)
scenario("a main signal that shows shunt", function()
  set("N2-dock", "N2", "shunt")
  set("A-N2", "A", "caution")
  false_green("A")
  expect_hazard("unwarned_stop", { within = "100ms" })
  --> fail: hazard unwarned_stop at *: A shows proceed towards N2, which shows shunt
end)
scenario("a signal that is dark behind a stuck proof", function()
  run_through()
  inject("N1.proved", "stuck_high")
  inject("N1.green", "burnt_out")
  expect_hazard("unwarned_stop", { within = "500ms" })
  --> fail: hazard unwarned_stop at *: A shows proceed towards N1, which is dark
end)
scenario("a mixed signal that is meant to be at stop", function()
  set("A-N1", "A", "caution")
  inject("N1.yellow", "stuck_high")
  false_green("A")
  expect_hazard("unwarned_stop", { within = "100ms" })
  --> fail: hazard unwarned_stop at *: A shows proceed towards N1, which is mixed
end)
LUA
	both_ways "$JUNCTION" <<'LUA'
scenario("a buffer", function()
  operator("set_route", "A-branch")
  expect("A", "caution", { within = "5s" })
  inject("A.yellow", "stuck_low")
  inject("A.green", "stuck_high")
  expect_hazard("unwarned_stop", { within = "100ms" })
  --> fail: hazard unwarned_stop at *: A shows proceed towards buffer south
end)
LUA
}

test_the_target_has_time_to_learn_of_a_stop_and_no_more() {
	run_cases 0 "$STATION" <<'LUA'
scenario("a shunt signal on the way that fails as it clears", function()
  wait("1s")
  inject("LS.white", "burnt_out")
  operator("set_route", "P1-west")
  expect("P1", "proceed", { within = "50ms" })
  expect("P1", "stop", { within = "250ms" })
end)
scenario("the same behind a stuck proof", function()
  wait("1s")
  inject("LS.proved", "stuck_high")
  inject("LS.white", "burnt_out")
  operator("set_route", "P1-west")
  check(expect_hazard("unwarned_stop", { within = "320ms" }) > 0.28, "it has its proving time")
end)
LUA
	run_cases 1 "$STATION" <<'LUA'
local function run_through()
  operator("set_route", "N1-east")
  operator("set_route", "A-N1")
  expect("A", "proceed", { within = "10s" })
end
local function takes(seconds)
  check(expect_hazard("unwarned_stop", { within = "1s" }) == seconds, "it takes " .. seconds .. " s")
end
scenario("the next is put back", function() run_through() operator("cancel_route", "N1-east") wait("1s") end)
scenario("both its lamps fail", function()
  run_through()
  inject("N1.yellow", "burnt_out")
  inject("N1.green", "burnt_out")
  expect("A", "caution", { after = "400ms", within = "500ms" })
end)
scenario("a false red there is on the safe side", function()
  run_through()
  inject("N1.red", "stuck_high")
  hold("A", "proceed", "2s")
end)
scenario("a green beside a yellow still warns", function()
  operator("set_route", "A-N1")
  expect("A", "caution", { within = "10s" })
  inject("A.green", "stuck_high")
  hold("A", "mixed", "2s")
end)
scenario("the reaction time", function()
  operator("set_route", "A-N1")
  expect("A", "caution", { within = "10s" })
  inject("A.yellow", "stuck_low")
  inject("A.green", "stuck_high")
  takes(0.1)
end)
scenario("two proving times more", function()
  run_through()
  inject("N1.proved", "stuck_high")
  inject("N1.green", "burnt_out")
  takes(0.5)
end)
scenario("the last step makes the danger", function()
  run_through()
  inject("N1.proved", "stuck_high")
  inject("N1.green", "burnt_out") --> fail: hazard unwarned_stop at *: A shows proceed towards N1, which is dark
end)
LUA
}

test_news_of_a_stop_has_time_to_cross_a_line() {
	run_cases 0 "$ROOT/scenarios/line/site.lua" <<'LUA'
local function depart()
  operator("set_route", "AX1-P1F")
  expect("AX1", "proceed", { within = "20s" })
end
scenario("the next board goes dark", function()
  depart()
  power("off", "P1")
  expect("AX1", "stop", { after = "500ms", within = "1.5s" })
end)
scenario("and the green stays", function()
  depart()
  inject("AX1.green", "stuck_high")
  inject("AX1.red", "stuck_low")
  power("off", "P1")
  check(expect_hazard("unwarned_stop", { within = "3s" }) == 2, "proving twice, 1.5 silences and reaction")
end)
LUA
}
