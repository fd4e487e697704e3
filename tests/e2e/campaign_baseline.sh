# shellcheck shell=bash
# campaign --baseline: an accepted risk must not hide a new hazard.
source tests/support/e2e.sh
source tests/support/breaks.sh
source tests/support/campaigns.sh

ONLY=(campaign --target 'TB*' --fault stuck_high --fault loss_of_shunt --mode permanent)

# Leaves the table of a campaign whose hazards are all accepted in known.json.
write_known() {
	write_junction
	echo 'accept { target = "TB*", fault = { "stuck_high", "loss_of_shunt" }, hazard = "occupied_way", reason = "r" }' >risks.lua
	bench 0 "${ONLY[@]}"
	cp "$FMEA" known.json
}

# against STATUS FILTER [OPTION...]: with a baseline in which jq has changed each hazardous case.
against() {
	jq "(.faults[].cases[] | select(.hazard)) |= ($2)" known.json >changed.json
	bench "$1" "${ONLY[@]}" --baseline changed.json "${@:3}"
}

HARMLESS='.outcome = "not_provoked" | del(.hazard, .text, .accepted)'

# The rear is released as soon as a section reads clear, although the next has seen no train.
build_hasty_core() {
	build_broken core/route_release.c $'next < route->reached &&
		   section_became_clear(route_section(view, route->left)) &&
		   !section_is_clear(route_section(view, next))' \
		'next < view->row->steps && route->left < route->reached &&
		section_became_clear(route_section(view, route->left))'
}

test_a_bug_whose_hazards_are_accepted_fails_against_the_sound_cores_table() {
	local only=(campaign cases.lua --target T1 --fault loss_of_shunt --shrink 0)
	write_starter
	cat >cases.lua <<'LUA'
scenario("a throw while a railcar creeps over the point", function()
  train { on = "TA", toward = "A", length = 15, speed = 10 }
  operator("set_route", "A-east")
  expect("T1", "occupied", { within = "5min" })
  expect("TA", "clear", { within = "1min" })
  wait("4s")
  request("throw", "W1", "reverse")
  expect_no_hazard("5s")
end)
LUA
	echo 'accept { target = "T?", fault = "loss_of_shunt", reason = "r" }' >risks.lua
	bench 0 "${only[@]}" --out sound
	bench 0 "${only[@]}" --baseline sound/fmea.json
	expect_output 'baseline sound/fmea.json lacks: 0'
	build_hasty_core
	expect_exit 0 ./broken "${only[@]}"
	expect_output 'risks.lua:1: warning: this risk names no hazard' moved_under_train
	expect_exit 1 ./broken "${only[@]}" --baseline sound/fmea.json
	expect_output 'NEW HAZARD T1 loss_of_shunt' 'the baseline has not_provoked for this case, not moved_under_train'
}

test_the_same_bug_fails_on_marlow() {
	need_shared_data cases/campaigns
	local cases=$SHARED/cases
	local only=(campaign "$cases/campaigns/marlow-throw.lua" --site "$cases/marlow/site.lua"
		--risks "$cases/campaigns/marlow-risks.lua" --target DX --target DX.clear --shrink 0)
	expect_exit 0 "$BUILD/railbench" "${only[@]}" --out sound
	expect_equal "$(grep -c 'marlow-risks.lua:[0-9]*: warning: this risk names no hazard' output)" 3
	expect_no_output moved_under_train
	build_hasty_core
	expect_exit 1 ./broken "${only[@]}" --baseline sound/fmea.json
	expect_output 'NEW HAZARD DX' 'not moved_under_train'
}

test_one_new_case_of_a_known_row_is_named_in_every_report() {
	write_known
	jq "(.faults[] | select(.target == \"TB\") | .cases[2]) |= ($HARMLESS)" \
		known.json >changed.json
	bench 1 "${ONLY[@]}" --baseline changed.json
	expect_output 'hazardous, accepted [1]: occupied_way; 1 NEW' 'baseline changed.json lacks: 1' 'reproduced by'
	expect_equal "$(grep -c HAZARD output)" 1
	expect_row TB loss_of_shunt '[.new, .counts.hazardous > 1, .counts.not_accepted]' '[1,true,0]'
	expect_output "$(jq -r '.faults[].cases[] | select(.new) | .phase' "$FMEA")"
	expect_equal "$(jq -c '[.baseline, .new]' "$FMEA")" '["changed.json",1]'
	grep -q '^junction,TB,loss_of_shunt,.*,1$' railbench-out/fmea.csv
	expect_equal "$(grep -c '<failure.*new hazard in .*the baseline has not_provoked' railbench-out/junit.xml)" 1
	grep -q '<h1>✗ 1 hazardous case' railbench-out/index.html
	sed -n '/id="fmea-hazardous"/,/<\/details>/p' railbench-out/index.html | grep -q '<b>1 new</b>'
}

test_a_new_kind_of_hazard_in_a_known_case_fails_and_a_lost_one_does_not() {
	write_known
	against 1 '.hazard = "collision"' --shrink 0
	expect_output 'the baseline has collision for this case, not occupied_way'
	against 0 '.hazard = "collision" | .also = "invariant occupied_way"'
	against 1 '.outcome = "error"' --shrink 0
	expect_output 'the baseline has error for this case'
}

test_a_case_is_known_by_its_phase_or_its_moment_wherever_its_files_are() {
	write_known
	against 0 '.injected_s += 0.013 | .number += 7 | .file = "/elsewhere/cases.lua" | .text = "other words"'
	against 0 '.phase = "in other words"'
	sed '1s/^/\xef\xbb\xbf/; s/$/\r/' known.json >edited.json
	bench 0 "${ONLY[@]}" --baseline edited.json
	against 1 '.phase = "in other words" | .injected_s += 0.013' --shrink 0
	expect_output 'did not try this fault in this phase'
	against 1 '.scenario = "another"' --shrink 0
	against 1 '.file = "other.lua"' --shrink 0
}

test_no_two_cases_of_a_fault_have_the_same_name() {
	cp "$JUNCTION" site.lua
	cat >cases.lua <<'LUA'
scenario("twice", function()
  for _ = 1, 2 do
    occupy("TB") wait("1s") vacate("TB") wait("1s")
    request("set_route", "A-main") wait("1s")
  end
  expect("B", "stop")
end)
LUA
	bench 0 campaign --target TB.clear --fault stuck_low --mode permanent
	expect_row TB.clear stuck_low '[.cases[].phase] | [length == (unique | length), any(endswith(", #2"))]' \
		'[true,true]'
}

test_a_baseline_accepts_nothing_and_may_be_wider_but_not_narrower() {
	write_known
	bench 0 campaign --target TB --fault loss_of_shunt --mode permanent --baseline known.json --out narrow
	bench 0 "${ONLY[@]}" --baseline known.json --quick
	bench 0 "${ONLY[@]}" --baseline known.json --thorough
	bench 1 "${ONLY[@]}" --baseline narrow/fmea.json --shrink 0
	expect_output 'NEW HAZARD TB.clear stuck_high' 'did not try this fault in this scenario'
	rm risks.lua
	bench 1 "${ONLY[@]}" --baseline known.json --shrink 0
	expect_output 'HAZARD TB.clear' 'lacks: 0'
}

test_a_table_of_format_1_is_a_baseline() {
	local only=(campaign --target TB.clear --fault stuck_high --mode permanent --shrink 0
		--baseline "$ROOT/tests/fixtures/campaign-1/fmea.json")
	write_known
	rm cases.lua
	echo 'scenario("the way is taken", function()
	  occupy("TB") wait("1s") refused("set_route", "A-main") wait("1s") end)' >suite.lua
	bench 0 "${only[@]}" --quick
	expect_output 'hazardous, accepted' 'lacks: 0'
	bench 1 "${only[@]}"
	expect_output 'did not try this fault in this phase' 'Compare with --quick'
	sed -i 's/is taken/is blocked/' suite.lua
	bench 1 "${only[@]}" --quick
}

test_a_table_that_is_merged_from_several_rigs_is_a_baseline() {
	write_known
	jq '.faults[].site += " on sim"' known.json >sim.json
	bench 0 "${ONLY[@]}" --baseline sim.json
	jq '.faults[].site += " on mega2560"' known.json >mega.json
	bench 2 "${ONLY[@]}" --baseline mega.json
}

test_a_baseline_that_cannot_serve_is_an_error_and_leaves_no_pass_behind() {
	local file cause
	write_known
	cp "$RESULTS" run.json
	head -c 700 known.json >cut.json
	jq 'del(.faults[0].cases[0])' known.json >short.json
	jq '.complete = false' known.json >unfinished.json
	jq '.format = 3' known.json >newer.json
	jq '.faults[].site = "depot"' known.json >depot.json
	mkdir folder
	while read -r file cause; do
		bench 2 "${ONLY[@]}" --baseline "$file"
		expect_output "--baseline: $file" "$cause"
		expect_result .complete false
	done <<-END
		missing.json cannot be read
		cut.json it is damaged
		short.json a case is missing
		unfinished.json is incomplete
		newer.json it has format 3
		depot.json of another site
		run.json not a campaign's fmea.json
		folder it is a folder
	END
}

test_a_baseline_that_the_campaign_replaces_is_kept_and_fails_again() {
	write_known
	jq "(.faults[].cases[] | select(.hazard)) |= ($HARMLESS)" known.json | tee before.json >"$FMEA"
	for _ in 1 2; do
		bench 1 "${ONLY[@]}" --baseline "./$FMEA" --shrink 0
		expect_output 'kept as railbench-out/fmea-baseline.json' 'NEW HAZARD'
		cmp before.json railbench-out/fmea-baseline.json
	done
	# A campaign without a baseline makes a new one, which a mistyped option does not lose.
	bench 0 "${ONLY[@]}"
	bench 2 "${ONLY[@]}" --baseline="$FMEA" --shrnik 0
	cmp known.json railbench-out/fmea-baseline.json
	bench 0 "${ONLY[@]}" --baseline railbench-out/fmea-baseline.json
}

test_shards_keep_their_new_cases_and_must_share_the_baseline() {
	local shard report
	write_known
	against 1 "$HARMLESS" --out single --shrink 0
	for shard in 1 2; do
		"$RAILBENCH" "${ONLY[@]}" --baseline changed.json --shrink 0 --shard $shard/2 --out $shard >/dev/null || true
	done
	bench 1 report 1 2
	expect_output 'NEW HAZARD'
	for report in fmea.json fmea.csv junit.xml; do cmp single/$report railbench-out/$report; done
	bench 0 "${ONLY[@]}" --baseline known.json --shard 2/2 --out 2
	bench 2 report 1 2
	expect_output 'other scenarios or options'
}
