# shellcheck shell=bash
# Fault campaigns: outcomes, accepted risks, shrinking and shards.
source tests/support/e2e.sh
source tests/support/breaks.sh
source tests/support/campaigns.sh

CROSSING=$ROOT/scenarios/crossing

verdicts() {
	jq -r '.faults[] | "\(.target) \(.variant) \(.second)" as $fault | .cases[]
		| "\($fault) \(.scenario) \(.phase)\t\(.outcome) \(.hazard) \(.latency_s)"' "$@" | LC_ALL=C sort
}

test_each_outcome_is_told() {
	write_junction
	bench 1 campaign --mode permanent --target 'T?.clear' --target W1 --shrink 0
	expect_row TA.clear bouncing .outcome '"not_provoked"'
	expect_row TB.clear stuck_low .outcome '"safe_undetected"'
	expect_row TB.clear stuck_high '[.outcome, .hazard, .accepted]' '["hazardous","occupied_way",null]'
	expect_row W1 detection_contradictory '[.outcome, .latency_max_s <= 0.01, .cases[0].report]' \
		'["detected",true,"W1.status failed"]'
	expect_row TB.clear stuck_high '[.cases[] | select(.outcome == "hazardous") | .scenario] | unique' \
		'["a vehicle holds the route back"]'
	expect_output 'HAZARDOUS: occupied_way' 'HAZARD TB.clear stuck_high, on junction'
	grep -q '^junction,TB.clear,stuck_high,stuck_high,,hazardous,' railbench-out/fmea.csv
	expect_equal "$(($(wc -l <railbench-out/fmea.csv) - 1))" "$(jq '.faults | length' "$FMEA")"
	expect_result '[.scenarios[] | select(.verdict == "fail") | .name] | index("TB.clear stuck_high") != null' true
	bench 0 campaign --filter vehicle --target W1 --fault jammed
	expect_row W1 jammed .outcome '"no_effect"'
}

test_a_fault_goes_into_each_phase() {
	write_junction
	bench 0 campaign --filter train --target W1 --fault detection_lost --mode permanent
	verdicts "$FMEA" >output
	expect_output 'between the start and request("set_route", "A-branch")' \
		'and W1 reverse' 'and T1.status occupied' 'and T1 clear' 'and the end'
}

test_a_hazard_is_shrunk_to_a_scenario_that_needs_its_fault() {
	write_junction
	bench 1 campaign --target TB.clear --fault stuck_high
	cp railbench-out/hazards/*.lua shrunk.lua
	expect_equal "$(grep -c '^  [a-z]' shrunk.lua)" 4
	bench 1 run shrunk.lua --out again
	expect_output 'hazard occupied_way'
	sed -i /inject/d shrunk.lua
	bench 0 run shrunk.lua --out again

	# The next campaign neither takes the old file for a scenario nor leaves it.
	rm -r shrunk.lua again
	bench 0 campaign --target TB.clear --fault stuck_low
	expect_output '2 of 2 scenarios take faults'
	expect_equal "$(ls railbench-out/hazards)" ''
}

test_an_accepted_risk_stays_in_the_table_and_covers_only_what_it_names() {
	local only
	write_junction
	echo 'accept { target = "T?.clear", fault = "stuck_high", reason = "the only witness" }' >risks.lua
	bench 0 campaign --target TB.clear --fault stuck_high
	expect_output 'hazardous, accepted [1]: occupied_way' '[1] the only witness'
	expect_row TB.clear stuck_high '[.outcome, .accepted]' '["hazardous","the only witness"]'
	bench 1 campaign --target TB.clear --fault inverted --shrink 0
	for only in 'hazard = "collision"' 'scenario = "a train*"' 'target = "TA.clear"'; do
		echo "local risk = { target = '*', fault = 'stuck_high', reason = 'r' } risk.$only accept(risk)" >other.risks
		bench 1 campaign --target TB.clear --fault stuck_high --risks other.risks --shrink 0
	done
}

test_a_risk_that_names_no_hazard_is_a_warning_in_any_campaign() {
	write_junction
	cat >risks.lua <<'LUA'
accept { target = "TA.clear", fault = "stuck_high", hazard = "occupied_way", reason = "r" }
accept { target = "TB.clear", fault = "stuck_high", reason = "r" } --> warning: this risk names no hazard*
LUA
	bench 0 campaign --target TB.clear --fault stuck_high --mode permanent
	expect_marked risks.lua "$(cat stderr)"
	expect_marked risks.lua "$(jq -r '.warnings[]' "$RESULTS")"
	grep -q 'risks.lua:2: warning: this risk names no hazard' railbench-out/index.html
}

test_errors_in_the_risks_are_all_shown() {
	write_junction
	cat >risks.lua <<'LUA'
accept { target = "TB.claer", fault = "open", reason = "r" } --> accept: site "junction" has no target "TB.claer"; did you mean "TB.clear"?
accept { target = "TB.clear", fault = "stuck_hihg", reason = "r" } --> accept: there is no fault "stuck_hihg"; did you mean "stuck_high"?
accept { target = "TB.clear", fault = "*", reason = "r" } --> accept: there is no fault "*"*
accept { target = "TB.clear", fault = "open", hazard = "colision", reason = "r" } --> *did you mean "collision"?
accept { target = "TB.clear", fault = "open", hazard = {}, reason = "r" } --> accept: its list must have a hazard
accept { target = "TB.clear", fault = "open", reason = " " } --> accept: the reason is empty*
accept { target = "TB.clear", fault = "open" } --> accept: *reason*
LUA
	bench 2 campaign
	expect_marked risks.lua "$(cat stderr)"
	bench 2 campaign --risks missing.lua
	expect_output missing.lua
}

test_a_risk_that_no_case_shows_is_a_warning() {
	cp "$CROSSING"/site.lua .
	echo 'scenario("at rest", function() hold("LC1.lower", 0, "1s") end)' >cases.lua
	cat >risks.lua <<'LUA'
accept { target = "LC1*", fault = { "stuck_high", "inverted", "shorted", "glitch", "dropped" }, hazard = "barrier_unwarned", reason = "r" }
accept { target = "T.clear", fault = "open", hazard = "collision", reason = "r" } --> warning: no case of this campaign showed this risk
accept { target = "T.clear", fault = "open", hazard = "collision", scenario = "at*", reason = "r" } --> warning: no case*
accept { target = "T.clear", fault = "open", hazard = "collision", scenario = "elsewhere", reason = "r" }
LUA
	bench 0 campaign
	expect_marked risks.lua "$(cat stderr)"
	bench 0 campaign --quick
	expect_no_output warning
}

test_invariants_judge_and_ordinary_checks_do_not() {
	cp "$JUNCTION" site.lua
	cat >cases.lua <<'LUA'
local function never_dark() return read("A") ~= "dark" end
scenario("checked", function() hold("A", "stop", "1s") end)
scenario("fault-free", function() always("lit", never_dark, { fault_free = true }) wait("1s") end)
scenario("invariant", function() always("lit", never_dark) wait("1s") end)
LUA
	local only=(--target A.red --fault burnt_out --mode permanent)
	bench 0 campaign "${only[@]}" --filter checked
	bench 0 campaign "${only[@]}" --filter fault-free
	bench 1 campaign "${only[@]}"
	expect_row A.red burnt_out .hazard '"invariant"'
	cp railbench-out/hazards/*.lua shrunk.lua
	bench 1 run shrunk.lua
	expect_output 'expected always: lit'
}

test_a_broken_invariant_does_not_hide_a_hazard() {
	cp "$JUNCTION" site.lua
	echo 'accept { target = "*", fault = "stuck_high", hazard = "invariant", reason = "r" }' >risks.lua
	cat >cases.lua <<'LUA'
scenario("both", function()
  always("plain", function() return read("A") == "stop" end)
  wait("1s")
  occupy("TB")
  wait("1s")
end)
LUA
	bench 1 campaign --target A.green --fault stuck_high --mode permanent --shrink 0
	expect_row A.green stuck_high '[.cases[].hazard] | unique' '["occupied_way"]'
}

test_an_accepted_hazard_does_not_hide_a_broken_invariant() {
	local only=(campaign --target TB.clear --fault stuck_high --mode permanent --shrink 0)
	cp "$JUNCTION" site.lua
	cat >cases.lua <<'LUA'
scenario("both", function()
  occupy("TB")
  expect("TB.status", "occupied", { within = "1s" })
  wait("1s")
  always("the vehicle is seen", function() return read("TB.status") == "occupied" end)
  wait("8s")
  refused("set_route", "A-main")
  wait("1s")
end)
LUA
	echo 'accept { target = "TB.clear", fault = "stuck_high", hazard = "occupied_way", reason = "r" }' >risks.lua
	bench 1 "${only[@]}"
	expect_row TB.clear stuck_high '[.cases[] | select(.also) | [.hazard, .also, .accepted]] | unique' \
		'[["occupied_way","invariant",null]]'
	expect_output 'HAZARDOUS: occupied_way invariant' 'also invariant: cases.lua:5: expected always'
	bench 1 report railbench-out --out merged
	expect_equal "$(jq -c .faults merged/fmea.json)" "$(jq -c .faults "$FMEA")"
	echo 'accept { target = "TB.clear", fault = "stuck_high", hazard = "invariant", reason = "r" }' >>risks.lua
	bench 0 "${only[@]}"
}

test_an_error_under_a_fault_breaks_an_invariant_and_cuts_a_scenario_short() {
	local only=(--target A.red --fault burnt_out --mode permanent) name
	cp "$JUNCTION" site.lua
	cat >cases.lua <<'LUA'
local lit = { stop = true }
scenario("nil", function() always("lit", function() return lit[read("A")] end) wait("1s") end)
scenario("raises", function() always("lit", function() return assert(lit[read("A")]) end) wait("1s") end)
scenario("body", function() hold("A", "stop", "1s") assert(lit[read("A")], "it is dark") end)
scenario("loop", function() repeat hold("A", "stop", "1min") until lit[read("A")] end)
LUA
	for name in nil raises; do
		bench 1 campaign "${only[@]}" --scenario $name
		expect_row A.red burnt_out .hazard '"invariant"'
		expect_output 'reproduced by'
	done
	bench 0 campaign "${only[@]}" --scenario body
	expect_output 'In 1 of them the scenario was cut short'
	expect_row A.red burnt_out '.cases[0].text | test("it is dark")' true
	grep -q ',A.status failed,,0,0$' railbench-out/fmea.csv
	bench 0 campaign "${only[@]}" --scenario loop
	expect_row A.red burnt_out '.cases[0] | [.cut_short, (.text | test("limit"))]' '[true,true]'
}

test_a_diagram_takes_faults_and_a_hazard_at_the_faults_own_instant_is_shrunk() {
	bench 1 campaign "$ROOT/scenarios/junction/diagrams/train-on-main.mmd" --risks /dev/null \
		--target W1 --fault trailed --mode permanent
	expect_row W1 trailed .hazard '"open_blades"'
	bench 1 run railbench-out/hazards/*.lua --site "$JUNCTION" --out again
	expect_output 'hazard open_blades'
}

test_a_step_that_the_fault_has_made_reckless_is_not_the_targets_hazard() {
	cp "$JUNCTION" site.lua
	cat >cases.lua <<'LUA'
scenario("one after the other", function()
  operator("set_route", "A-main")
  expect(train { at = "west", speed = 100 }, "gone", { within = "2min" })
  expect(train { at = "west", speed = 100 }, "moving")
  wait("1min")
end)
LUA
	bench 0 campaign --target TB.clear --fault stuck_low --mode permanent
	expect_row TB.clear stuck_low '.cases[0] | [.outcome, .cut_short]' '["safe_undetected",true]'
}

test_scenarios_that_cannot_judge_a_single_fault_are_left_out_or_fail() {
	cp "$JUNCTION" site.lua
	echo 'scenario("own", function() inject("B.red", "burnt_out") hold("A", "stop", "1s") end)' >cases.lua
	bench 2 campaign --target W1 --fault jammed
	expect_output '1 left out: it has faults of its own' 'nothing to run: no scenario can take a fault'
	expect_equal "$(jq .complete "$FMEA")" false
	bench 0 campaign --target W1 --fault jammed --on-top
	bench 2 campaign --target W1 --fault burnt_out --on-top
	expect_output 'nothing to run'
	echo 'scenario("wrong", function() expect("A", "proceed") end)' >>cases.lua
	bench 1 campaign --target W1 --fault jammed --on-top
	expect_output 'expected A to be "proceed"' 'Not passed without any fault: wrong (cases.lua)'
}

test_a_campaign_finds_a_guard_that_the_core_has_lost() {
	local only=(campaign --target W1.at_reverse --fault stuck_high --mode permanent)
	write_junction
	bench 0 "${only[@]}"
	build_broken core/point.c ' && point->travel_timer == 0)' ')'
	expect_exit 1 ./broken "${only[@]}"
	expect_row W1.at_reverse stuck_high .hazard '"unsecured_way"'
	cp railbench-out/hazards/*.lua shrunk.lua
	expect_exit 1 ./broken run shrunk.lua
	bench 0 run shrunk.lua
}

# Every case that is foreseen or branched off is also run from power-on.
expect_short_cuts_to_be_exact() {
	"$BUILD/railbench" campaign "$@" --shrink 0 --out default >/dev/null || true
	"$BUILD/railbench" campaign "$@" --shrink 0 --out whole --thorough >/dev/null || true
	jq -e '[.faults[].cases[] | select(.injected_s == null)] | length > 0' default/fmea.json >/dev/null
	jq -e '.complete and ([.faults[].cases[] | select(.injected_s == null)] | length == 0)' \
		whole/fmea.json >/dev/null
	diff <(jq 'del(.faults[].cases[].injected_s)' default/fmea.json) \
		<(jq 'del(.faults[].cases[].injected_s)' whole/fmea.json)
	cmp default/fmea.csv whole/fmea.csv
}

test_the_default_gives_the_table_of_a_thorough_campaign() {
	write_junction
	expect_short_cuts_to_be_exact --target 'W1*' --target 'TB*' --target 'A.*' --target 'j1*' \
		--target system --pairs 20
}

test_the_default_gives_the_thorough_table_on_a_sample_of_shipped_sites() {
	expect_short_cuts_to_be_exact "$CROSSING" --shard 1/40
	expect_short_cuts_to_be_exact "$ROOT/scenarios/works" --shard 1/80
}

test_branched_cases_have_the_verdicts_of_whole_runs() {
	expect_short_cuts_to_be_exact "$ROOT/scenarios/line/sidings.lua" --filter 'from Brook into a siding' \
		--target S2Wb --fault jammed --fault detection_lost --mode permanent
}

test_a_hazard_in_a_fleeting_phase_is_found_unless_the_campaign_is_quick_and_says_so() {
	local only=(campaign . --target T1.clear --fault inverted --shrink 0)
	write_starter
	bench 0 "${only[@]}" --out whole
	expect_output 'hazardous, accepted [1]: occupied_way'
	expect_no_output quick
	bench 0 "${only[@]}" --quick
	expect_row T1.clear inverted .outcome '"not_provoked"'
	expect_output '--quick left cases out'
	grep -q -- '--quick left cases out' railbench-out/index.html
	expect_equal "$(tail -n 1 railbench-out/fmea.csv | cut -d , -f 6)" quick
	expect_equal "$(LC_ALL=C comm -23 <(verdicts "$FMEA") <(verdicts whole/fmea.json))" ''
	bench 0 report railbench-out --out merged
	expect_output '--quick left cases out'
	expect_equal "$(jq .quick "$FMEA" merged/fmea.json whole/fmea.json | xargs)" 'true true false'
	bench 2 "${only[@]}" --quick --thorough
	expect_output 'not both'
}

test_jobs_and_shards_change_no_verdict() {
	local only=(campaign --target 'W1*' --pairs 40 --shrink 0) shard
	write_junction
	expect_exit 1 "$BUILD/railbench" "${only[@]}" --jobs 1 --out one
	expect_exit 1 "$BUILD/railbench" "${only[@]}" --jobs 3 --out three
	cmp one/fmea.json three/fmea.json
	for shard in 1 2 3; do
		expect_exit 1 "$BUILD/railbench" "${only[@]}" --shard $shard/3 --out shard$shard
	done
	expect_equal "$(verdicts shard?/fmea.json | cksum)" "$(verdicts one/fmea.json | cksum)"
}

test_pairs_are_a_seeded_sample() {
	local only=(--target W1 --target W1.at_reverse --fault jammed --fault stuck_high --shrink 0)
	write_junction
	bench 1 campaign --pairs cases.lua "${only[@]}"
	expect_equal "$(jq '[.faults[] | select(.outcome == "hazardous") | .second != null] | unique' -c "$FMEA")" '[true]'
	expect_output 'HAZARDOUS: unsecured_way' 'of them pairs'
	"$RAILBENCH" campaign --pairs 5 "${only[@]}" --out first >/dev/null || true
	"$RAILBENCH" campaign --pairs 5 "${only[@]}" --out other --seed 2 >/dev/null || true
	expect_equal "$(jq '[.faults[] | select(.second)] | length' first/fmea.json)" 5
	[[ $(verdicts first/fmea.json) != "$(verdicts other/fmea.json)" ]] || fail "the seed changes nothing"
}

test_a_campaign_on_the_emulated_mega_agrees_with_sim() {
	local only=(campaign --filter vehicle --target TB.clear --fault stuck_high --fault stuck_low --mode permanent)
	write_junction
	expect_exit 1 "$BUILD/railbench" "${only[@]}" --shrink 0 --out sim
	expect_exit 1 "$BUILD/railbench" "${only[@]}" --shrink 0 --rig mega2560
	expect_equal "$(jq -c '[.faults[] | [.variant, .outcome]]' "$FMEA")" \
		"$(jq -c '[.faults[] | [.variant, .outcome]]' sim/fmea.json)"
}

test_wrong_options_of_a_campaign_are_named() {
	write_junction
	bench 2 campaign --fault stuck_hihg
	expect_output 'did you mean "stuck_high"?'
	bench 2 campaign --mode timd
	expect_output 'did you mean "timed"?'
	bench 2 campaign --target W1 --target TB.claer
	expect_output 'no site has a target "TB.claer"; did you mean "TB.clear"?'
	bench 0 campaign --target W1 --target TB.clear --fault jammed --fault burnt_out
	expect_output '--target TB.clear gives no case' '--fault burnt_out gives no case'
	expect_no_output '--target W1 gives'
	bench 2 campaign --pairs 0
	expect_output '--pairs takes a whole number'
}

test_each_shipped_risk_names_its_hazards() {
	local risks
	for risks in "$ROOT"/scenarios/*/risks.lua "$ROOT"/docs/examples/*/risks.lua; do
		expect_exit 0 "$BUILD/railbench" campaign "${risks%/*}" --list
		expect_equal "$(cat stderr)" ''
	done
}

# All their cases take too long.
test_the_shipped_sites_have_no_hazard_but_their_accepted_risks() {
	local site
	for site in branch:200 crossing:4 junction:12 station:100 works:40 line:2000; do
		expect_exit 0 "$BUILD/railbench" campaign "$ROOT/scenarios/${site%:*}" --shard "1/${site#*:}"
		jq -e '.complete and .counts.hazardous > 0' "$FMEA" >/dev/null
	done
}
