# shellcheck shell=bash
# Each rule is broken in a copy of the core. A scenario that says it covers the rule must then fail.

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

# break_rules PREFIX PATH...: tries each break of those rules against the scenarios at the paths.
break_rules() {
	local rule file text replacement failed count=0 missed=()
	while read -r rule file && IFS= read -r text && IFS= read -r replacement; do
		[[ $rule == "$1"-* ]] || continue
		build_broken "$file" "$text" "$replacement"
		./broken run "${@:2}" --jobs 1 >output 2>&1 || true
		failed=$(jq --arg rule "$rule" \
			'[.scenarios[] | select(.verdict == "fail" and (.covers | index($rule)))] | length' \
			"$RESULTS")
		((failed > 0)) || missed+=("$rule: $text -> $replacement")
		count=$((count + 1))
	done < <(grep -hv -e '^#' -e '^$' "$ROOT"/tests/rules/*.txt)
	((count > 0)) || fail "no rule begins with $1"
	((${#missed[@]} == 0)) || fail "$(printf 'no scenario noticed %s\n' "${missed[@]}")"
}
