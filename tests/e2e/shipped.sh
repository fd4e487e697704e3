# shellcheck shell=bash
# The shipped scenarios, and the generic suite on public layouts.
source tests/support/e2e.sh

# The sanitizers make each scenario's process slow to start, so they get a sample of the generic suite.
test_the_shipped_scenarios_pass_under_the_sanitizers() {
	bench 0 run "$ROOT"/scenarios/{branch,crossing,junction,line,station,works} --jobs 1
	bench 0 run "$ROOT/scenarios" --shard 1/19 --jobs 1
}

test_every_shipped_scenario_passes_with_the_same_trace_for_any_jobs_and_with_every_cycle_run() {
	RAILBENCH=$BUILD/railbench
	bench 0 run "$ROOT/scenarios" --jobs 1
	expect_result '[.scenarios[].verdict] | unique' '["pass"]'
	expect_result '[.scenarios[].warnings // empty]' '[]'
	expect_result '[.scenarios[] | select(.file | contains("generic")) | .site] | unique' \
		'["branch","crossing","junction","line","station","works"]'
	expect_result '[.rules[].clauses[] | select(.not_tried != []) | .id]' \
		'["RT-3.released","SY-1.deterministic","SY-2.one_code"]'
	expect_result '[.rules[].clauses[] | select(.id == "RT-3.released") | .not_tried[].site]' '["line"]'

	mv railbench-out skipping
	bench 0 run "$ROOT/scenarios" --jobs 3 --out every --every-cycle
	diff --recursive --brief skipping every
	jq -r '.scenarios[].trace' skipping/results.json | sort >listed
	(cd skipping && printf '%s\n' *.vcd) | sort | cmp - listed
	expect_equal "$(wc -l <listed)" "$("$RAILBENCH" run "$ROOT/scenarios" --list | wc -l)"
}

check_public_site() {
	need_shared_data "sites/$1"
	bench 0 routes --json "$SHARED/sites/$1/site.lua"
	expect_equal "$(jq -S . stdout)" "$(jq -S . "$SHARED/sites/$1/routes.json")"

	# The reports of a large station would take a gigabyte.
	expect_exit 0 "$BUILD/railbench" run --site "$SHARED/sites/$1/site.lua" --no-reports
	tail -n 1 stdout | grep -qxE '[0-9]+ passed, 0 failed' || fail "$(tail -n 20 stdout)"
	expect_equal "$(grep -c '^  pass .* runs through and releases it' stdout)" "$2"
}

test_swtbahn_lite_gives_its_published_table_and_passes_the_generic_suite() {
	check_public_site swtbahn-lite 19
}

test_gretz_armainvilliers_gives_its_published_table_and_passes_the_generic_suite() {
	check_public_site gretz-armainvilliers 101
}

test_marlow_passes_the_generic_suite() {
	need_shared_data cases/marlow
	expect_exit 0 "$BUILD/railbench" run --site "$SHARED/cases/marlow/site.lua"
	expect_result '[.scenarios[].verdict] | unique' '["pass"]'
}
