# shellcheck shell=bash
# Trains and hand vehicles, against figures worked out by hand. 36 km/h is 10 m/s.
source tests/support/e2e.sh

# Begins a scenario file. takes() expects a value after so many seconds, to the millisecond.
with_takes() {
	echo 'local function takes(probe, value, seconds) expect(probe, value, {' \
		'after = (seconds - 0.001) .. "s", within = (seconds + 0.001) .. "s" }) end'
	cat
}

test_trains_run_brake_and_turn_as_calculated() {
	with_takes <<'LUA' | run_cases 0 "$JUNCTION"
scenario("at a steady speed", function()
  operator("set_route", "A-main")
  expect("A", "proceed", { within = "100ms" })
  local t = train { at = "west", speed = 36, length = 100 }
  takes("T1", "occupied", 80)
  takes("TB", "occupied", 4)
  takes("TA", "clear", 6)
  takes("T1", "clear", 4)
  takes(t, "gone", 60)
end)
scenario("braking for a signal, and starting again", function()
  local t = train { at = "west", speed = 72, braking = 0.5, acceleration = 0.25 }
  takes(t, "standing", (798 - 400) / 20 + 40)
  operator("set_route", "A-main")
  expect(t, "moving", { within = "100ms" })
  takes("T1", "occupied", 4) -- 2 m
end)
scenario("a driver who ignores signals", function()
  train { at = "west", speed = 72, driver = "ignores" }
  takes("T1", "occupied", 40)
end)
scenario("changing speed", function()
  local t = train { at = "west", speed = 36, driver = "ignores" }
  t:set_speed(0)
  takes(t, "standing", 10) -- 50 m
  t:set_speed(72)
  takes("T1", "occupied", 20 + (800 - 50 - 200) / 20)
end)
scenario("changing ends", function()
  local t = train { at = "west", speed = 36, length = 100 }
  expect(t, "standing", { within = "2min" })
  t:reverse()
  takes(t, "gone", 10 + (798 - 50) / 10)
end)
scenario("put on a section", function()
  takes(train { on = "TB", toward = "east", speed = 36, length = 48 }, "gone", 10)
  local t = train { on = "TB", toward = "B", speed = 36 }
  hold(t, "standing", "1s")
  operator("set_route", "B-west")
  expect(t, "gone", { within = "2min" })
end)
scenario("longer than the plan", function()
  operator("set_route", "A-main")
  expect("A", "proceed", { within = "100ms" })
  local t = train { at = "west", speed = 36, length = 5000, axles = 400 }
  takes("TA", "clear", 580)
  takes(t, "gone", 64)
  expect("T1.status", "clear")
  expect("A-main", "idle")
end)
scenario("changing ends astride a counted section", function()
  local t = train { at = "west", speed = 36, length = 100, axles = 11, driver = "ignores" }
  wait("81.5s")
  t:set_speed(0) -- it stops with its front 25 m into TB
  expect(t, "standing", { within = "11s" })
  t:reverse()
  t:set_speed(36)
  takes("TB", "clear", math.sqrt(50))
  expect(t, "gone", { within = "2min" })
  expect("T1.status", "clear")
end)
LUA
}

test_each_wheel_pulses_both_channels_in_the_order_of_its_direction() {
	with_takes <<'LUA' | run_cases 0 "$JUNCTION"
local function wheels(from, first, second)
  train { at = from, speed = 3.6, length = 10, axles = 3, driver = "ignores" }
  expect(first, 0, { within = "15min" })
  for axle = 1, 3 do
    takes(second, 0, 0.075)
    takes(first, 1, 0.075)
    takes(second, 1, 0.075)
    if axle < 3 then takes(first, 0, 5 - 0.225) end
  end
  hold(first, 1, "1min")
end
scenario("eastwards", function() wheels("west", "j1.b", "j1.a") end)
scenario("westwards", function() wheels("east", "j1.a", "j1.b") end)
LUA
}

test_trains_enter_past_signals_and_heads_and_run_round_loops() {
	cat >site.lua <<'LUA'
site "odd"
track { "west", "j1", length = 100, section = "T1" }
track { "j1", "j2", length = 100, section = "T2" }
track { "j2", "east", length = 100, section = "T3" }
for _, name in ipairs { "T1", "T2", "T3" } do section(name) { detection = "axle_counter" } end
signal "A" { at = "west", into = "T1" }
track { "r1", "r2", length = 300, section = "R1" }
track { "r2", "r1", length = 200, section = "R2" }
track { "in", "tip", length = 500, section = "L0" }
point "W" { tip = "tip", normal = "n", reverse = "r", length = 20, section = "L1" }
track { "n", "r", length = 500, section = "L2" }
LUA
	with_takes <<'LUA' | run_cases 0 site.lua
local function reports(...)
  wait("300ms")
  for index, status in ipairs { ... } do expect("T" .. index .. ".status", status) end
end
scenario("a signal at the end", function()
  local t = train { at = "west" }
  hold("T1", "clear", "1min")
  operator("set_route", "A-east")
  expect(t, "gone", { within = "1min" })
  reports("clear", "clear", "clear")
end)
scenario("a head at the end", function()
  local t = train { at = "east", speed = 160, length = 400, axles = 64 }
  expect("T3.status", "occupied", { within = "50ms" })
  expect(t, "gone", { within = "1min" })
  reports("clear", "clear", "clear")
end)
scenario("hand vehicles on counted neighbours", function()
  occupy("T2") reports("clear", "occupied", "clear")
  occupy("T1") reports("occupied", "occupied", "clear")
  occupy("T3") reports("occupied", "occupied", "occupied")
  vacate("T2") reports("occupied", "clear", "occupied")
  vacate("T1") reports("clear", "clear", "occupied")
  vacate("T3") reports("clear", "clear", "clear")
end)
scenario("put on across counted sections", function()
  local t = train { on = "T2", toward = "east", length = 150, speed = 0 }
  reports("occupied", "occupied", "clear")
  t:set_speed(60)
  expect(t, "gone", { within = "1min" })
  reports("clear", "clear", "clear")
end)
scenario("round a circle", function()
  train { on = "R1", toward = "r2", speed = 36, length = 50 }
  expect("R1", "clear", { within = "1min" })
  for _ = 1, 3 do
    takes("R1", "occupied", 15)
    takes("R1", "clear", 35)
  end
end)
scenario("round a balloon loop", function()
  local t = train { at = "in", speed = 36, length = 50 }
  takes("L2", "occupied", 52)
  wait("10s")
  operator("throw", "W", "reverse")
  expect(t, "gone", { after = "96.9s", within = "97s" })
end)
LUA
}

test_a_train_that_cannot_be_is_an_error() {
	run_cases 2 "$JUNCTION" <<'LUA'
scenario("nowhere", function() train {} end)
--> error: train: it needs either at = an open end or on = a section
scenario("buffer", function() train { at = "south" } end) --> error: train: "south" is a buffer; use on = "TC"
scenario("no way", function() train { at = "east", toward = "south" } end)
--> error: train: no way leads from "east" toward "south"
scenario("either way", function() train { on = "T1" } end)
--> error: train: it could leave "T1" either way; say which with toward
scenario("too long", function() train { on = "TC", toward = "C", length = 700 } end)
--> error: train: 700 m do not fit on TC: it would reach through a buffer
scenario("axles", function() train { at = "west", length = 2, axles = 8 } end)
--> error: train: 8 axles do not fit on 2 m; they need 0.5 m each
scenario("name", function() train { at = "west", name = "A" } end) --> error: train: the name "A" is taken
scenario("moving", function() train { at = "west" }:reverse() end)
--> error: reverse: train 1 cannot change ends: it is not standing
LUA
}

test_a_day_of_traffic_passes_with_a_train_every_five_minutes() {
	run_cases 0 "$JUNCTION" <<'LUA'
scenario("a day", function()
  for number = 1, 288 do
    local start, is_up = mark(), number % 2 == 0
    operator("set_route", is_up and "A-main" or "B-west")
    expect(train { at = is_up and "west" or "east", speed = 80, axles = 16 }, "gone", { within = "3min" })
    expect("system", "basic", { within = "1s" })
    wait(string.format("%.6fs", 300 - elapsed(start)))
  end
end)
LUA
	expect_result '.scenarios[0] | [(.duration_s | floor), .check_count]' '[86400,864]'
}

test_a_train_is_lifted_off_with_its_axles() {
	run_cases 0 "$JUNCTION" <<'LUA'
for length = 10, 70, 30 do
  -- With a wheel on a head, before one and past one.
  for _, metres in ipairs { 799.95, 800.05, 805, 839.95, 840, 845 } do
    scenario(length .. " m long, at " .. metres .. " m", function()
      local t = train { at = "west", speed = 36, length = length, axles = 3, driver = "ignores" }
      wait(metres / 10 .. "s")
      t:lift()
      expect(t, "gone")
      for _, section in ipairs(site.sections) do
        expect(section.name, "clear")
        expect(section.name .. ".status", "clear", { within = "250ms" })
      end
      expect("system", "basic")
      t:lift()
    end)
  end
end
LUA
	"$RAILBENCH" run railbench-out/recordings --site "$JUNCTION" --out replayed >output || fail "$(cat output)"
	run_cases 0 "$ROOT/scenarios/crossing/site.lua" <<'LUA'
scenario("off the sensor", function()
  local t = train { at = "west" }
  expect("LC1.sensor", 1, { within = "2min" })
  wait("1s")
  t:lift()
  expect("LC1.sensor", 0)
  expect("LC1", "open", { within = "10s" })
end)
LUA
}

test_a_train_on_sight_queues_behind_another() {
	run_cases 0 "$JUNCTION" <<'LUA'
scenario("even one that ends at the very edge", function()
  local first = train { at = "west", length = 798 }
  expect(first, "standing", { within = "2min" })
  local second = train { at = "west", on_sight = true }
  hold(second, "standing", "10s")
  first:lift()
  expect(second, "moving", { within = "1s" })
end)
LUA
}

test_the_way_of_a_train_is_as_calculated() {
	run_cases 2 "$JUNCTION" <<'LUA'
local function names(set)
  local list = {}
  for name in pairs(set) do list[#list + 1] = name end
  return table.concat(list, " ")
end
scenario("towards a signal and past it", function()
  check(way("west").signal == "A" and way("west").distance == 800, "A is 800 m from the west")
  operator("set_route", "A-main")
  local t = train { at = "west", speed = 36, length = 100 }
  wait("5s")
  check(not way(t).is_inside and not way(t).can_reverse, "half of it is outside")
  wait("67s") -- it needs 20 m for 2 s, and 50 m to brake
  check(math.abs(way(t).distance - 80) < 0.01 and way(t).speed == 36, "it is 80 m from A")
  check(names(way(t).bound_for) == "", "it can still stop at A")
  wait("2s")
  check(names(way(t).bound_for) == "T1 TB", "it no longer can")
  wait("7s")
  local seen = way(t)
  check(names(seen.under) == "T1 TA" and names(seen.ahead) == "TB", "it is on the point")
  check(seen.ending == "east" and seen.signal == nil and seen.is_set, "it makes for the east")
  t:set_speed(0)
  check(way(t).is_held and names(way(t).bound_for) == "TB", "it will stand in TB")
  t:lift()
  check(way(t) == nil, "it is gone")
end)
scenario("against the blades", function()
  local t = train { on = "TC", speed = 10, driver = "ignores" }
  expect(t, "moving")
  wait("1.8s") -- within half a metre of C
  check(not way(t).is_set and way(t).ending == "west", "W1 does not lie for it")
  t:lift()
end)
scenario("no such end", function() way("wets") end) --> error: way: there is no open end "wets"; did you mean "west"?
LUA
}

test_hand_vehicles_are_pushed_over_one_joint_and_disturb_nothing_else() {
	cat >site.lua <<'LUA'
site "row"
for i = 1, 4 do
  track { "j" .. i - 1, "j" .. i, length = 50, section = "T" .. i }
  section("T" .. i) { detection = i < 4 and "axle_counter" or "track_circuit" }
end
LUA
	cat >pushing.lua <<'LUA'
local function sections(wanted)
  wait("300ms")
  for i = 1, 4 do
    local value = wanted:sub(i, i) == "x" and "occupied" or "clear"
    expect("T" .. i, value)
    expect("T" .. i .. ".status", value)
  end
end
scenario("two vehicles, one after the other", function()
  occupy("T2", { vehicles = 2 }) sections(".x..")
  occupy("T2") sections(".x..")
  always("T1 is left alone", function() return read("T1.status") == "clear" end)
  push_vehicle("T2", "T3") sections(".xx.")
  push_vehicle("T3", "T4") sections(".x.x")
  push_vehicle("T2", "T3") sections("..xx")
  push_vehicle("T4", "T3") sections("..x.")
  vacate("T3") sections("....")
end)
LUA
	run_cases 0 site.lua <pushing.lua
	cp railbench-out/recordings/*.puml recorded.puml
	bench 0 run recorded.puml

	run_cases 2 site.lua <<'LUA'
scenario("apart", function() push_vehicle("T1", "T3") end) --> error: push_vehicle: T1 and T3 do not meet at a joint
scenario("empty", function() push_vehicle("T1", "T2") end) --> error: push_vehicle: T1 has no vehicle; occupy puts one there
scenario("none", function() occupy("T1", { vehicles = 0 }) end) --> error: occupy: vehicles must be *
LUA
}
