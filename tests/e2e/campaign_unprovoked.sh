# shellcheck shell=bash
# A wrong-side fault must not read as safe for want of a scenario.
source tests/support/e2e.sh
source tests/support/campaigns.sh

write_idle_junction() {
	cp "$JUNCTION" site.lua
	echo 'scenario("a wagon stands", function() wait("1s") occupy("TB") hold("A", "stop", "3s") end)' >cases.lua
}

test_a_wrong_side_fault_that_nothing_made_matter_is_not_provoked_in_every_report() {
	local only=(campaign --target 'T?.clear' --fault stuck_high --fault stuck_low --mode permanent) shard
	write_idle_junction
	bench 0 "${only[@]}"
	expect_row TB.clear stuck_high '[.wrong_side, .outcome, ([.cases[] | [.outcome, .had_effect]] | unique)]' \
		'[true,"not_provoked",[["not_provoked",true]]]'
	expect_row TA.clear stuck_high '[.outcome, .counts.no_effect, ([.cases[].had_effect] | unique)]' \
		'["not_provoked",0,[null]]'
	expect_row TA.clear stuck_low '[.wrong_side, .outcome]' '[false,"safe_undetected"]'
	expect_output '3 of 6 rows are not provoked'
	expect_equal "$(grep -c '^T..clear *stuck_high .* not provoked$' output)" 3
	expect_equal "$(jq .format "$FMEA")" 2
	expect_equal "$(awk -F , '$1 == "site" || $2 $3 == "TA.clearstuck_high" { print $6, $8, $(NF - 1) }' \
		railbench-out/fmea.csv | xargs)" \
		"outcome no_effect not_provoked not_provoked 0 $(jq '.faults[] | select(.target + .variant
			== "TA.clearstuck_high") | .cases | length' "$FMEA")"
	expect_equal "$(sed -n '/id="fmea-not-provoked"/,/<\/details>/p' railbench-out/index.html |
		grep -c '<td>stuck_high</td>')" 3
	grep -q '<h1>.* not provoked' railbench-out/index.html

	for shard in 1 2; do bench 0 "${only[@]}" --shard $shard/2 --out $shard; done
	bench 0 report 1 2 --out merged
	expect_output '3 of 6 rows are not provoked'
	cmp merged/fmea.json "$FMEA"
}

test_no_case_of_the_catalogues_wrong_side_faults_is_called_safe() {
	write_idle_junction
	cat >list.lua <<'LUA'
scenario("list", function()
  for _, f in ipairs(faults()) do
    if f.wrong_side then log(f.target .. " " .. f.title) end
  end
  expect("A", "stop")
end)
LUA
	bench 0 run list.lua --out listed
	expect_exit 1 "$BUILD/railbench" campaign cases.lua --mode permanent --pairs 50 --shrink 0
	diff <(jq -r '.scenarios[0].log[].text' listed/results.json) \
		<(jq -r '.faults[] | select(.wrong_side and .second == null) | "\(.target) \(.variant)"' "$FMEA")
	expect_equal "$(jq -c '[.faults[] | select(.wrong_side) | .outcome, .cases[].outcome] | unique' "$FMEA")" \
		'["detected","hazardous","not_provoked"]'
	expect_equal "$(jq -c '[.faults[] | select(.wrong_side and .second) | .outcome] | unique - ["hazardous"]' \
		"$FMEA")" '["not_provoked"]'
	expect_equal "$(jq '[.faults[] | select(.wrong_side | not) | .counts.not_provoked] | add' "$FMEA")" 0
}

test_a_report_clears_a_false_reading_but_not_a_false_feed() {
	write_idle_junction
	bench 0 campaign --target W1.at_reverse --target B.green --fault stuck_high --mode permanent
	expect_row W1.at_reverse stuck_high '[.drives_field, .outcome]' '[false,"detected"]'
	bench 0 campaign --target W1 --fault trailed --mode permanent
	expect_row W1 trailed '[.drives_field, .outcome, ([.cases[].outcome] | unique)]' \
		'[true,"not_provoked",["detected"]]'
}

test_the_reports_of_one_variant_do_not_speak_for_another() {
	write_idle_junction
	bench 0 campaign --target A.proved --fault glitch --mode permanent
	expect_row A.proved 'glitch 300ms' .outcome '"detected"'
	expect_row A.proved 'glitch 3ms' .outcome '"not_provoked"'
	grep -q '^A.proved *glitch .* not provoked$' output
}

test_the_generic_suite_provokes_a_track_circuit_that_is_stuck_clear() {
	write_starter
	expect_exit 0 "$BUILD/railbench" campaign --site site.lua --target TB.clear --fault stuck_high \
		--mode permanent --filter A-east --thorough
	expect_row TB.clear stuck_high '[.outcome, .hazard]' '["hazardous","occupied_way"]'
}

test_a_table_of_format_1_says_that_it_cannot_tell() {
	cp -r "$ROOT/tests/fixtures/campaign-1" old
	bench 1 report old
	expect_output 'rows of format 1'
	grep -q 'rows of format 1' railbench-out/index.html
	expect_equal "$(jq -c '[.format, ([.faults[].wrong_side] | unique)]' "$FMEA")" '[1,[null]]'
}
