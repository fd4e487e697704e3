# shellcheck shell=bash
# Each rule is broken in a copy of the core. A scenario that says it covers the rule must then fail.
source tests/support/e2e.sh

BREAKS=$ROOT/tests/rules/breaks.txt

# build_broken FILE TEXT REPLACEMENT: makes ./broken from the real bench and a changed core.
build_broken() {
	local source objects changed
	rm -rf interlocking
	cp -r "$ROOT/interlocking" .
	source=$(<"interlocking/$1")
	[[ $source == *"$2"* ]] || fail "interlocking/$1 no longer has: $2"
	printf '%s\n' "${source/"$2"/"$3"}" >"interlocking/$1"

	changed=("interlocking/$1")
	[[ $1 == *.c ]] || changed=(interlocking/core/*.c)
	read -ra objects <"$BUILD/railbench.link"
	# The changed files come first, and so win over their namesakes in the archive.
	gcc -std=c11 -O1 -I. "${changed[@]}" "${objects[@]}" -o broken
}

break_rules() {
	local rule file text replacement failed count=0 missed=()
	while read -r rule file && IFS= read -r text && IFS= read -r replacement; do
		[[ $rule == "$1"-* ]] || continue
		build_broken "$file" "$text" "$replacement"
		./broken run "$ROOT/scenarios" "$ROOT/tests/sites" --jobs 1 >output 2>&1 || true
		failed=$(jq --arg rule "$rule" \
			'[.scenarios[] | select(.verdict == "fail" and (.covers | index($rule)))] | length' \
			"$RESULTS")
		((failed > 0)) || missed+=("$rule: $text -> $replacement")
		count=$((count + 1))
	done < <(grep -v -e '^#' -e '^$' "$BREAKS")
	((count > 0)) || fail "no rule begins with $1"
	((${#missed[@]} == 0)) || fail "$(printf 'no scenario noticed %s\n' "${missed[@]}")"
}

test_a_change_that_breaks_nothing_fails_no_scenario() {
	build_broken core/lock.c "lock->claims > 0" "lock->claims != 0"
	expect_exit 0 ./broken run "$ROOT/scenarios" "$ROOT/tests/sites"
}

test_every_rule_in_the_manual_has_a_break() {
	# SY-1 and SY-2 cannot be seen from outside, so the unit tests have them.
	expect_equal "$(grep -oE '^[A-Z]{2}-[0-9]+' "$BREAKS" | sort -u)" \
		"$(sed -nE 's/^- \*\*([A-Z]{2}-[0-9]+)\*\*.*/\1/p' "$ROOT/docs/rules.md" |
			grep -vx -e SY-1 -e SY-2 | sort -u)"
}

test_broken_system_rules_are_noticed() { break_rules SY; }
test_broken_section_rules_are_noticed() { break_rules SE; }
test_broken_point_rules_are_noticed() { break_rules PT; }
test_broken_signal_rules_are_noticed() { break_rules SG; }
test_broken_lock_rules_are_noticed() { break_rules LK; }
test_broken_route_rules_are_noticed() { break_rules RT; }
test_broken_telegram_rules_are_noticed() { break_rules TG; }
