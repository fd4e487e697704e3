# shellcheck shell=bash
# What runs away is stopped at its line, and takes nothing else with it.
source tests/support/e2e.sh

ENDLESS="stopped: Lua has computed for the limit of 5 s; is this an endless loop?"

test_endless_loops_in_scenarios_are_stopped() {
	run_cases 2 "$JUNCTION" <<LUA
scenario("plain", function() while true do end end) --> error: $ENDLESS
scenario("in pcall", function() while true do pcall(function() while true do end end) end end)
--> error: $ENDLESS
scenario("in a match", function() string.rep("a", 99):find(string.rep("a*", 30) .. "b") end)
--> error: $ENDLESS
scenario("of logs", function() while true do log("again") end end) --> error: $ENDLESS
scenario("in options", function() train(setmetatable({}, { __index = function() while true do end end })) end)
--> error: train: options cannot be inherited; write them in the table
scenario("of calls", function() local function f() return 1 + f() end f() end) --> error: *stack overflow*
scenario("the next one runs", function() expect("A", "stop") end)
LUA
}

test_endless_waiting_and_memory_hogs_are_stopped() {
	RAILBENCH=$BUILD/railbench
	ulimit -v 1000000 # kB; a worker that outgrows it dies, and the status is 3
	run_cases 2 "$JUNCTION" <<'LUA'
scenario("short waits", function() while true do wait("1us") end end)
--> error: wait: stopped at the limit of 2000000 steps; is this an endless loop?
scenario("ever new claims", function() for i = 1, math.huge do check(true, "claim " .. i) end end)
--> error: *stopped*; is this an endless loop?
scenario("ever new rules", function() for i = 1, math.huge do covers("R" .. i) end end)
--> error: covers: a scenario may name 10000 rules at most
scenario("long waits", function() while true do wait("1h") end end)
--> error: stopped: the scenario has reached its limit of 48 h of rig time; *
scenario("its own limit", { limit = "10s" }, function() hold("A", "stop", "11s") end)
--> error: stopped: the scenario has reached its limit of 10 s of rig time; *
scenario("a longer limit", { limit = "100h" }, function() hold("A", "stop", "99h") end)
scenario("a string", function() local s = "x" while true do s = s .. s end end)
--> error: stopped: Lua needs more than the limit of 256 MB of memory
scenario("in pcall", function() expect("A", "stop") pcall(string.rep, "x", 1 << 30) end)
--> error: stopped: Lua needs more than the limit of 256 MB of memory
LUA
}

test_a_site_file_that_runs_away_is_stopped() {
	check_site 2 <<<"while true do end --> $ENDLESS"
	check_site 2 <<<'local s = ("x"):rep(1 << 30) --> stopped: Lua needs more than the limit of 256 MB of memory'
	check_site 2 <<<'io.open("site.lua") --> "io" is not available in this file'
}

test_a_broken_file_does_not_stop_the_others() {
	mkdir far
	cp "$JUNCTION" .
	echo 'while true do end' >a.lua
	printf 'scenario("unfinished", function()\n' >b.lua
	echo '-- nothing yet' >c.lua
	echo 'expect("A", "stop")' >d.lua
	echo 'string.rep("a", 99):find(string.rep("a*", 30) .. "b")' >far/site.lua
	echo 'scenario("good", function() expect("A", "stop") end)' | tee far/e.lua >z.lua
	bench 2 run .
	expect_output "a.lua:1: $ENDLESS" "b.lua:2: 'end' expected" "c.lua:1: declares no scenario" \
		"d.lua:1: expect: it works only inside a scenario" "far/site.lua:1: $ENDLESS"
	expect_result '[.scenarios[].verdict]' '["error","error","error","error","error","pass"]'
}

test_a_scenario_has_libraries_but_no_system() {
	mkdir lib
	echo 'return { at_stop = function(signal) expect(signal, "stop") end }' >lib/steps.lua
	echo 'return require("lib.loop")' >lib/loop.lua
	run_cases 2 "$JUNCTION" <<'LUA'
scenario("io", function() io.write("x") end) --> error: "io" is not available in this file
scenario("os", function() os.exit(0) end) --> error: "os" is not available in this file
scenario("load", function() load("return 1") end) --> error: "load" is not available in this file
scenario("os as a library", function() require("os") end) --> error: require: there is no library "os" *
scenario("a library", function()
  require("lib.steps").at_stop("A")
  check(require("lib.steps") == require("lib.steps"), "it is loaded once")
end)
scenario("a library", function() end) --> error: scenario: the name "a library" is already used at line 5
LUA
	cat >uses.lua <<'LUA'
scenario("a loop", function() require("lib.loop") end)
scenario("a failure", function() require("lib.steps").at_stop("W1") end)
LUA
	bench 2 run uses.lua --site "$JUNCTION"
	expect_output 'lib/loop.lua:1: require: library "lib.loop" requires itself' \
		'lib/steps.lua:1: expect: the value of W1 cannot be "stop"' "called from uses.lua:2"
}
