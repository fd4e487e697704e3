# shellcheck shell=bash
# The rules of a station, broken one by one. Those of the line and the crossing are in their own files.
source tests/support/e2e.sh
source tests/support/breaks.sh

STATIONS=("$ROOT"/scenarios/{junction,station,generic} "$ROOT/tests/sites/open-end")

test_a_change_that_breaks_nothing_fails_no_scenario() {
	build_broken core/lock.c "lock->claims > 0" "lock->claims != 0"
	expect_exit 0 ./broken run "$ROOT"/scenarios/{junction,works,generic} --no-reports
}

test_every_rule_in_the_manual_has_a_break() {
	# SY-1 and SY-2 cannot be seen from outside, so the unit tests have them.
	expect_equal "$(grep -hoE '^[A-Z]{2}-[0-9]+' "$ROOT"/tests/rules/*.txt | sort -u)" \
		"$(sed -nE 's/^- \*\*([A-Z]{2}-[0-9]+)\*\*.*/\1/p' "$ROOT"/docs/*.md |
			grep -vx -e SY-1 -e SY-2 | sort -u)"
}

test_broken_system_rules_are_noticed() { break_rules SY "${STATIONS[@]}"; }
test_broken_section_rules_are_noticed() { break_rules SE "${STATIONS[@]}"; }
test_broken_point_rules_are_noticed() { break_rules PT "${STATIONS[@]}"; }
test_broken_signal_rules_are_noticed() { break_rules SG "${STATIONS[@]}"; }
test_broken_lock_rules_are_noticed() { break_rules LK "${STATIONS[@]}"; }
test_broken_route_rules_are_noticed() { break_rules RT "${STATIONS[@]}"; }
test_broken_telegram_rules_are_noticed() { break_rules TG "$ROOT"/scenarios/{junction,line}; }
