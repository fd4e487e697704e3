# shellcheck shell=bash
# Soak runs: the shipped core comes through them, and a broken one does not.
source tests/support/e2e.sh
source tests/support/breaks.sh

# figure LINE WORDS: the number before those words in that line of the totals.
figure() {
	grep "^$1 " stdout | grep -oP "[0-9]+(?=[0-9.]* $2)" | head -n 1
}

# at_least LINE WORDS NUMBER
at_least() {
	(($(figure "$1" "$2") >= $3)) || fail "$(cat stdout)"$'\n'"fewer than $3 $2"
}

# soak_passes SITE EPISODES OPTION...: with trains that got somewhere, and faults.
soak_passes() {
	expect_exit 0 "$BUILD/railbench" soak "$1" --jobs 1 "${@:3}"
	expect_equal "$(tail -n 1 stdout)" "$2 passed, 0 failed"
	expect_result '[.complete, (.scenarios[] | .name, .verdict)]' '[true,"soak","pass"]'
	at_least trains km 20
	at_least faults injected 2
	at_least time proving "$2"
}

test_the_junction_and_the_station_come_through() {
	soak_passes "$JUNCTION" 4 --hours 4
	expect_output "4 of the 4 routes"
	at_least commands refused 1000
	at_least trains times 10
	at_least trains signals 1
	soak_passes "$STATION" 3 --hours 3
	at_least routes "of the 15" 12
	at_least ambushes "cancels too late" 3
	at_least ambushes "under one" 3
	at_least ambushes repeated 3
	at_least ambushes flickers 3
	expect_output "protects only 55 km/h at S1, 78 km/h at N2,"
}

test_the_crossing_comes_through() {
	soak_passes "$ROOT/scenarios/crossing" 5 --hours 5
}

test_the_line_comes_through() {
	soak_passes "$ROOT/scenarios/line" 1 --hours 1
	at_least routes "of the 24" 12
}

test_the_public_layouts_come_through() {
	need_shared_data sites/gretz-armainvilliers/site.lua
	soak_passes "$SHARED/sites/swtbahn-lite" 2 --hours 2
	soak_passes "$SHARED/sites/gretz-armainvilliers" 1 --duration 30min
}

# These have counted sections of several pieces, very short ones and long times.
test_random_layouts_come_through() {
	local seed
	for seed in 5 17 19 23 24 25; do
		sed "s/^local seed = 1$/local seed = $seed/" "$ROOT/tests/sites/random/site.lua" >site.lua
		expect_exit 0 "$BUILD/railbench" soak site.lua --hours 1
	done
}

test_jobs_and_shards_change_no_episode() {
	local options=("$STATION" --duration 25min --episode-length 10min) shard
	bench 0 soak "${options[@]}" --jobs 1
	mv stdout alone
	mv "$RESULTS" alone.json
	bench 0 soak "${options[@]}" --jobs 3
	diff alone stdout
	cmp alone.json "$RESULTS"
	bench 0 soak "${options[@]}" --seed 2
	! cmp -s alone stdout || fail "the seed changes nothing"

	for shard in 1 2; do
		bench 0 soak "${options[@]}" --shard $shard/2 --out $shard
	done
	expect_equal "$(jq -s '[.[].scenarios[].duration_s * 1000 | round] | add' {1,2}/results.json)" \
		"$(jq '.scenarios[0].duration_s * 1000 | round' alone.json)"
	bench 0 soak "$STATION" --episode 2 --episode-length 10min
	expect_result '.scenarios[0].trace_digest' "$(jq '.scenarios[0].trace_digest | strings' 2/results.json)"
}

# finds_and_shrinks SITE KINDS STEPS: ./broken fails with a file of at most so many steps.
finds_and_shrinks() {
	local file
	expect_exit 1 ./broken soak "$1" --hours 10 --jobs 1
	expect_result "[.scenarios[] | select(.verdict == \"fail\") | .hazards[0].kind | test(\"$2\")]" '[true]'
	expect_output "the whole episode: railbench soak"
	file=$(echo railbench-out/hazards/*.lua)
	(($(grep '^  ' "$file" | grep -cv 'wait(\|expect_no_hazard(') <= $3)) || fail "$(cat "$file")"
	expect_exit 1 ./broken run "$file" --site "$1" --out again
	expect_output "hazard "
	bench 0 run "$file" --site "$1" --out again
}

test_a_lost_conflict_is_found_and_shrunk() {
	break_core core/route_check.c 'return other->kind == NEED_PATH_SECTION;' 'return false;'
	finds_and_shrinks "$STATION" conflicting_signals 3
}

test_lost_approach_locking_is_found_and_shrunk() {
	break_core core/route_release.c '!may_have_been_entered(view) && approach_is_clear(view);' \
		'!may_have_been_entered(view);'
	finds_and_shrinks "$JUNCTION" moved_ahead_of_train 7
}

test_an_approach_timer_that_runs_too_fast_is_found_and_shrunk() {
	break_core core/route_release.c 'cycles.approach_release + 1U' 'cycles.approach_release / 20U + 1U'
	finds_and_shrinks "$STATION" moved_ahead_of_train 12
}

test_a_green_towards_a_red_is_found_and_shrunk() {
	break_core core/route_aspect.c 'return next->proved_clear ?' 'return !signal_red_has_failed(next) ?'
	finds_and_shrinks "$STATION" unwarned_stop 2
}

test_a_weak_table_slows_the_trains_and_hides_no_lost_approach_locking() {
	sed '$a timing { approach_release = "4s" }' "$JUNCTION" >site.lua
	soak_passes site.lua 3 --hours 3
	expect_output "approach locking protects only 8 km/h by approach_release"
	at_least ambushes "cancels too late" 1
	break_core core/route_release.c '!may_have_been_entered(view) && approach_is_clear(view);' \
		'!may_have_been_entered(view);'
	finds_and_shrinks site.lua moved_ahead_of_train 7
}

test_an_approach_is_measured_by_its_worst_way() {
	run_cases 0 "$STATION" <<'LUA'
scenario("lengths", function()
  local function metres(route) return site.routes[route].approach_length end
  check(metres("S1-N1") == 200, "one section")
  check(metres("N1-east") == 650, "three, through a point")
  check(metres("A-N1") == math.huge, "one that reaches an end")
end)
LUA
	sed 's/route "S1-N1" *{/& approach = {},/; s/route "P2-west" {/& approach = { "T3", "T5", "TS" },/' \
		"$STATION" >site.lua
	run_cases 0 site.lua <<'LUA'
scenario("lengths", function()
  check(site.routes["P2-west"].approach_length == 450, "one leg of W3 leaves it, and the other does not")
  check(site.routes["S1-N1"].approach_length == math.huge, "with none, a route is always approached")
end)
LUA
}

test_a_crossing_that_forgets_a_second_train_is_found_and_shrunk() {
	break_core core/crossing.c 'remove_train(crossing, passed);' 'crossing->train_count = 0;'
	finds_and_shrinks "$ROOT/scenarios/crossing" open_crossing 4
}

test_it_stops_at_the_first_hazard_unless_told_to_go_on() {
	local options=("$ROOT/scenarios/crossing" --hours 3 --jobs 2) command
	break_core core/crossing.c 'remove_train(crossing, passed);' 'crossing->train_count = 0;'
	expect_exit 1 ./broken soak "${options[@]}" --keep-going
	expect_result '[.complete, .scenarios[].verdict]' '[true,"fail","fail","fail"]'
	expect_exit 1 ./broken soak "${options[@]}"
	expect_result '[.complete, .scenarios[].verdict]' '[false,"fail"]'
	expect_equal "$(echo railbench-out/hazards/*)" "$(jq -r '.scenarios[0].file' "$RESULTS")"

	command=$(sed -n 's/.*the whole episode: railbench //p' stdout)
	cp railbench-out/hazards/*.lua first
	eval "expect_exit 1 ./broken $command"
	cmp first railbench-out/hazards/*.lua
}

test_a_core_that_clears_no_signal_fails() {
	break_core core/route_aspect.c '	ask_signals(view);' '	if (false) ask_signals(view);'
	expect_exit 1 ./broken soak "$JUNCTION" --duration 5min
	expect_output 'it stayed "stop"' "0 passed, 1 failed"
}

test_a_core_that_does_not_recover_fails() {
	break_core core/route_release.c 'if (route->cancel_timer == 0)' 'if (false)'
	expect_exit 1 ./broken soak "$JUNCTION" --hours 2 --jobs 1
	expect_output "expected that the railway comes to order again" '"idle" and not'
}

test_wrong_side_faults_come_only_when_asked_for() {
	expect_exit 1 "$BUILD/railbench" soak "$JUNCTION" --faults all --hours 10 --jobs 1
	grep -q 'inject(' railbench-out/hazards/*.lua || fail "the hazard needs no fault"
	bench 0 soak "$JUNCTION" --faults none --duration 10min
	expect_no_output "injected"
	expect_equal "$(ls railbench-out/hazards)" ""
}

test_it_runs_on_the_emulated_mega() {
	expect_exit 0 "$BUILD/railbench" soak "$JUNCTION" --rig mega2560 --duration 10s
	at_least time proving 1
	expect_result '.scenarios[0].firmware | type' '"string"'
}

test_a_signal_leaves_the_totals_so_far() {
	local run status=0
	"$BUILD/railbench" soak "$JUNCTION" --hours 100000 --jobs 1 >output 2>&1 &
	run=$!
	until grep -qs '"pass"' "$RESULTS"; do
		kill -0 "$run"
		sleep 0.05
	done
	expect_result .complete false
	kill -s TERM "$run"
	wait "$run" || status=$?
	expect_equal "$status" 143
	expect_output "The run is incomplete." "proving runs" " passed, 0 failed"
	expect_result '[.complete, .scenarios[].name]' '[false,"soak"]'
}

test_a_report_that_could_not_be_written_for_a_while_is_no_pass() {
	local run worker status=0
	"$BUILD/railbench" soak "$JUNCTION" --hours 4800 --episode-length 24h --jobs 1 >output 2>&1 &
	run=$!
	# The soak saves each second while it waits for a worker that is held.
	until worker=$(grep -sl "^PPid:.$run$" /proc/[0-9]*/status | cut -d / -f 3 || true) &&
		kill -s STOP "$worker" 2>/dev/null && sleep 0.1 && grep -qs '^State:.T' "/proc/$worker/status"; do
		kill -0 "$run"
	done
	mv railbench-out aside
	touch railbench-out
	sleep 2.5
	rm -r railbench-out
	mv aside railbench-out
	sleep 1.5
	kill -s CONT "$worker"
	wait "$run" || status=$?
	expect_equal "$status" 2
	expect_result .complete false
}

# is_refused TEXT ARGUMENT...
is_refused() {
	bench 2 soak "${@:2}"
	expect_output "$1"
}

test_bad_input_is_refused() {
	is_refused "it takes one site file"
	is_refused "it takes one site file" "$JUNCTION" "$STATION"
	is_refused "--hours takes a whole number from 1" "$JUNCTION" --hours 0
	is_refused "--duration takes a time such as" "$JUNCTION" --duration 5
	is_refused "--duration takes a time from 10s" "$JUNCTION" --duration 0s
	is_refused "not both" "$JUNCTION" --duration 1h --hours 1
	is_refused "from 10s to 24h" "$JUNCTION" --episode-length 25h
	is_refused "--episode takes a whole number from 1" "$JUNCTION" --episode 0
	is_refused "--episode runs one episode" "$JUNCTION" --episode 1 --shard 1/2
	is_refused "none, safe or all" "$JUNCTION" --faults some
	is_refused "nowhere.lua" nowhere.lua
	is_refused "nowhere.lua" "$JUNCTION" --rig nowhere.lua
	touch file
	is_refused "file" "$JUNCTION" --out file
	echo 'site "shut" track { "a", "b", length = 90, section = "T" } buffer "a" buffer "b"' >site.lua
	is_refused "no route has room for a train" site.lua
}

test_a_scenario_can_run_the_traffic() {
	awk '/^```/ { inside = /^```lua/ && ++count == 2; next } inside' "$ROOT/docs/soak.md" >manual.lua
	bench 0 run manual.lua --site "$JUNCTION"
	expect_result '.scenarios[0].log[-1].text | test("^[1-9][0-9]* trains")' true
	cat >wrong.lua <<'LUA'
local traffic = require("lib.traffic")
scenario("a", function() traffic.run { second = 1 } end)
scenario("b", function() traffic.run {} end)
scenario("c", function() traffic.run { seconds = 1, faults = true } end)
LUA
	bench 2 run wrong.lua --site "$JUNCTION"
	expect_output "wrong.lua:2: traffic.run: its options are seconds and faults, not second" \
		"wrong.lua:3: traffic.run: seconds must be a number" "wrong.lua:4: traffic.run: faults must be"
}
