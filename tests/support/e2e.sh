# shellcheck shell=bash
# For end-to-end tests. Each runs in an empty folder of its own, and stops at its first failure.

# shellcheck disable=SC2034 # for the files that source this one
{
	RAILBENCH=$BUILD/railbench-checked
	JUNCTION=$ROOT/scenarios/junction/site.lua
	STATION=$ROOT/scenarios/station/site.lua
	RESULTS=railbench-out/results.json
}

fail() {
	echo "$*"
	exit 1
}

skip() {
	echo "$*"
	exit 77
}

# Sets SHARED to the folder of public data beside the project, or skips the test.
need_shared_data() {
	SHARED=${RAILBENCH_TEST_DATA:-$ROOT/../shared}
	[[ -e $SHARED/$1 ]] || skip "the public data $1 is not beside the project"
}

# expect_exit STATUS COMMAND...: runs it into the files stdout, stderr and output, which has both.
expect_exit() {
	local wanted=$1 status=0
	shift
	"$@" >stdout 2>stderr || status=$?
	cat stdout stderr >output
	((status == wanted)) || fail "$(tail -n 50 output)"$'\n'"exit status $status, not $wanted: $*"
}

# bench STATUS ARGUMENT...: the same for railbench.
bench() {
	expect_exit "$1" "$RAILBENCH" "${@:2}"
}

expect_output() {
	local text
	for text in "$@"; do
		grep -qF -- "$text" output || fail "$(tail -n 50 output)"$'\n'"the output lacks: $text"
	done
}

expect_no_output() {
	! grep -F -- "$1" output || fail "the output has: $1"
}

expect_equal() {
	[[ $1 == "$2" ]] || fail "got:    $1"$'\n'"wanted: $2"
}

# expect_result FILTER JSON: what jq finds in the last run's results.json.
expect_result() {
	expect_equal "$(jq -c "$1" "$RESULTS")" "$2"
}

# expect_marked FILE LINES: the lines are those that the file's "--> TEXT" comments call for, as
# "FILE:LINE: TEXT". A comment on a line of its own speaks of the code above it. * is any text.
expect_marked() {
	local wanted got index pattern
	mapfile -t wanted < <(awk '!/^ *-->/ { line = FNR }
		sub(/.*--> /, "") { print FILENAME ":" line ": " $0 }' "$1")
	mapfile -t got < <(printf %s "$2")
	for ((index = 0; index < ${#wanted[@]} || index < ${#got[@]}; index++)); do
		pattern=${wanted[index]-}
		# shellcheck disable=SC2053 # a pattern is meant
		[[ ${got[index]-} == ${pattern//[\\?[(]/\\&} ]] ||
			fail "$(diff <(printf '%s\n' "${wanted[@]}") - <<<"$2")"$'\n'"first at: $pattern"
	done
}

# run_cases STATUS SITE [OPTION...]: runs the scenarios on standard input as cases.lua. Each passes,
# or ends where a comment "--> VERDICT: MESSAGE" says, with that as its message's first line.
run_cases() {
	cat >cases.lua
	bench "$1" run cases.lua --site "${@:2}"
	expect_marked cases.lua "$(jq -r '.scenarios[] | select(.verdict != "pass") | .verdict as $verdict
		| .message | split("\n")[0] | sub(": "; ": \($verdict): ")' "$RESULTS")"
	(($(jq '.scenarios | length' "$RESULTS") >= $(grep -c '^scenario(' cases.lua))) ||
		fail "a scenario is missing from the results"
}

# check_site STATUS: checks standard input as site.lua. Its "--> MESSAGE" comments are all that is said.
check_site() {
	cat >site.lua
	bench "$1" check site.lua
	expect_marked site.lua "$(cat stderr)"
}
