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
