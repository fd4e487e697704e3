# shellcheck shell=bash
# The generic suite, judging by the field alone, must fail on a core with a programmer's mistake in it.
#
# Each tests/bugs/*.diff says what is wrong, and on which site that shows. "Try first" only saves time.
source tests/support/e2e.sh
source tests/support/breaks.sh

SUITE=$ROOT/scenarios/generic

# fails_on SITE PATH: whether a scenario at that path fails on ./broken. An error is no catch.
fails_on() {
	local status=0
	./broken run "$2" --site "$1" --tag field --fail-fast --no-reports --jobs 1 >output 2>&1 || status=$?
	((status == 1))
}

# expect_caught SITE DIFF...
expect_caught() {
	local diff first missed=()
	(($# > 1)) || fail "no bug shows on $1"
	for diff in "${@:2}"; do
		build_patched "$diff"
		first=$(sed -n 's/^Try first: //p' "$diff")
		{ [[ -n $first ]] && fails_on "$1" "$SUITE/$first"; } || fails_on "$1" "$SUITE" || missed+=("${diff##*/}")
	done
	((${#missed[@]} == 0)) || fail "$(printf 'the generic suite passes with %s\n' "${missed[@]}")"
}

# expect_own_caught FOLDER: the bugs that name the site in that folder.
expect_own_caught() {
	local diffs
	mapfile -t diffs < <(grep -lx "Site: ${1##*/}" "$ROOT"/tests/bugs/*.diff)
	expect_caught "$1/site.lua" "${diffs[@]}"
}

test_bugs_are_caught_on_the_junction() { expect_own_caught "$ROOT/scenarios/junction"; }
test_bugs_are_caught_on_the_station() { expect_own_caught "$ROOT/scenarios/station"; }
test_bugs_are_caught_on_the_works() { expect_own_caught "$ROOT/scenarios/works"; }
test_bugs_are_caught_on_the_line() { expect_own_caught "$ROOT/scenarios/line"; }
test_bugs_are_caught_on_the_crossing() { expect_own_caught "$ROOT/scenarios/crossing"; }

test_bugs_are_caught_at_the_far_end_of_a_large_table() {
	expect_exit 0 "$BUILD/railbench" run --site "$ROOT/tests/sites/large" --tag field --no-reports --jobs 1
	expect_own_caught "$ROOT/tests/sites/large"
}

test_every_bug_names_a_site_that_is_tried() {
	expect_equal "$(grep -LxE 'Site: (junction|station|works|line|crossing|large)' "$ROOT"/tests/bugs/*.diff)" ""
}

test_the_public_bugs_are_caught_on_marlow() {
	need_shared_data cases/bugs
	expect_caught "$SHARED/cases/marlow/site.lua" "$SHARED"/cases/bugs/*.diff
}

test_a_target_that_refuses_everything_passes_next_to_nothing() {
	break_core core/command.c '!core->system->started && !is_allowed' '!is_allowed'
	expect_exit 1 ./broken run --site "$STATION" --tag field --jobs 1
	# What is left asks only that nothing happens.
	expect_result '[.scenarios[] | select(.verdict == "pass") | .name]' \
		'["system: nothing moves or clears between a restart and the start"]'
	expect_result '[.rules[] | select(.standing == "met")]' '[]'
}

# The start-up needs the statuses of the sections and the system, so those two stay true.
test_the_field_scenarios_pass_whatever_a_target_reports_and_answers() {
	local site
	break_core core/report.c 'uint8_t *reported = reporter->reported++;' \
		'uint8_t *reported = reporter->reported++;
		value = subject == SUBJECT_SECTION || subject == SUBJECT_SYSTEM ? value : 0;'
	sed -i 's/system->answer_due = true;/& system->answer.refusal = REFUSAL_NONE;/' interlocking/core/interlocking.c
	link_broken interlocking/core/{report,interlocking}.c
	for site in works branch station; do
		expect_exit 0 ./broken run --site "$ROOT/scenarios/$site" --tag field --jobs 1
		expect_result '[.scenarios[].checks[] | select(.kind == "operator" or .kind == "refused"
			or (.probe // "" | test("[.]status$|^system$"))) | .text]' '[]'
	done
	expect_exit 1 ./broken run --site "$STATION" --tag reports --fail-fast --no-reports --jobs 1
	! grep -rn '[.]status' "$SUITE" --include '*.lua' -l | xargs grep -l 'declare[.]field\|"field"' |
		grep -v /lib/ || fail "a file of field scenarios reads a status"
}

test_every_scenario_of_the_suite_judges_either_the_field_or_the_reports() {
	bench 0 run "$ROOT/scenarios" --list
	expect_equal "$(grep -F /generic/ stdout | grep -vE ' \[(field|reports)\]$' || true)" ""
	expect_output "[field]" "[reports]"
}
