# shellcheck shell=bash
# Each rule is broken in a copy of the core. A scenario that says it covers the rule must then fail.

# link_broken FILE...: makes ./broken from the real bench and ./interlocking, in which those have changed.
link_broken() {
	local objects changed=("$@")
	# Two drivers know the layout of the core's state.
	[[ "$* " != *".h "* ]] || changed=(interlocking/core/*.c "$ROOT"/drivers/{sim,wrong_states}.c)
	read -ra objects <<<"$(<"$BUILD/railbench.link") $(pkg-config --cflags glib-2.0)"
	# The changed files come first, and so win over their namesakes in the archive.
	gcc -std=c11 -O1 -I. -I"$ROOT" "${changed[@]}" "${objects[@]}" -o broken
}

# build_patched DIFF: makes ./broken with a patch for the core.
build_patched() {
	local changed
	rm -rf interlocking
	cp -r "$ROOT/interlocking" .
	patch --silent --strip 1 <"$1" || fail "$1 no longer applies"
	mapfile -t changed < <(sed -nE 's|^\+\+\+ b/(\S+).*|\1|p' "$1")
	link_broken "${changed[@]}"
}

# build_broken FILE TEXT REPLACEMENT: makes ./broken with that text replaced.
build_broken() {
	local source
	rm -rf interlocking
	cp -r "$ROOT/interlocking" .
	source=$(<"interlocking/$1")
	[[ $source == *"$2"* ]] || fail "interlocking/$1 no longer has: $2"
	printf '%s\n' "${source/"$2"/"$3"}" >"interlocking/$1"
	link_broken "interlocking/$1"
}

# break_core FILE TEXT REPLACEMENT: the same, with the generic suite where ./broken looks for it.
break_core() {
	build_broken "$@"
	ln -sfn "$ROOT/scenarios" scenarios
}

# is_noticed RULE: whether a scenario of sound/results.json that covers the rule fails on ./broken.
is_noticed() {
	local words
	while read -r words; do
		eval "./broken $words --jobs 1" >output 2>&1 || true
		# One that fails in its start-up has covered nothing.
		jq -e --arg rule "$1" 'any(.scenarios[]; .verdict == "fail" and (.covers | index($rule)))' \
			"$RESULTS" >/dev/null && return
	done < <(jq -r --arg rule "$1" '[.scenarios[] | select(.covers | index($rule))]
		| sort_by(.duration_s)[] | .command | ltrimstr("railbench ")' sound/results.json)
	return 1
}

# break_rules PREFIX PATH...: tries each break of those rules against the scenarios at the paths.
break_rules() {
	local rule file text replacement count=0 missed=()
	expect_exit 0 "$BUILD/railbench" run "${@:2}" --jobs 1 --out sound
	while read -r rule file && IFS= read -r text && IFS= read -r replacement; do
		[[ $rule == "$1"-* ]] || continue
		build_broken "$file" "$text" "$replacement"
		is_noticed "$rule" || missed+=("$rule: $text -> $replacement")
		count=$((count + 1))
	done < <(grep -hv -e '^#' -e '^$' "$ROOT"/tests/rules/*.txt)
	((count > 0)) || fail "no rule begins with $1"
	((${#missed[@]} == 0)) || fail "$(printf 'no scenario noticed %s\n' "${missed[@]}")"
}
