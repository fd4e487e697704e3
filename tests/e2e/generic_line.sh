# shellcheck shell=bash
# The generic suite's tests of lines and crossings pass on odd sites, and fail on a wrong core by the field alone.
source tests/support/e2e.sh
source tests/support/breaks.sh

# Hundreds of processes, so without the sanitizers.
RAILBENCH=$BUILD/railbench
LINE_TESTS=("$ROOT"/scenarios/generic/{line-*,6-line}.lua)
CROSSING_TESTS=("$ROOT"/scenarios/generic/{crossing-*,7-crossings}.lua)

# spur METRES: a siding with one point, on track whose every piece is so long.
spur() {
	cat <<LUA
site "spur"
for _, it in ipairs { "west a AT", "a h AS", "h k AL", "k f Sa", "x yard SY", "g l Sb", "l i BL", "i b BS",
                      "b east BT" } do
  local from, to, name = it:match("(%S+) (%S+) (%S+)")
  track { from, to, length = $1, section = name }
end
point "W" { tip = "f", normal = "g", reverse = "x", length = $1, section = "SW" }
buffer "yard"
signal "AX" { at = "a", into = "AS" }
signal "AH" { at = "h", into = "AS" }
signal "SF" { at = "f", into = "SW", kind = "block" }
signal "SB" { at = "g", into = "SW", kind = "block" }
signal "SX" { at = "x", into = "SW" }
signal "BH" { at = "i", into = "BS" }
signal "BX" { at = "b", into = "BS" }
board "A" { "AT", "AS", "AL" }
board "S" { "Sa", "SW", "SY", "Sb" }
board "B" { "BL", "BS", "BT" }
line "L" { from = "h", to = "i" }
LUA
}

# passes REASONS PATH...: nothing fails on site.lua, and what is skipped has these reasons.
passes() {
	bench 0 run --site site.lua "${@:2}"
	expect_result '[.scenarios[].message | values] | unique' "$1"
}

test_a_line_may_have_short_track_and_other_times() {
	spur 8 >site.lua
	echo 'timing { link_silence = "3s", clearance = "1s", approach_release = "5s", reaction = "30ms" }' >>site.lua
	passes '[]' "${LINE_TESTS[@]}"
}

test_a_line_may_have_axle_counters_and_a_crossing() {
	spur 100 >site.lua
	cat >>site.lua <<'LUA'
for _, name in ipairs { "AT", "AS", "Sa", "SW", "SY", "Sb", "BS", "BT" } do
  section(name) { detection = "axle_counter" }
end
crossing "LC" { section = "BL" }
timing { approach_release = "5s" }
LUA
	local reason='"a vehicle can be counted into %s only through other sections"'
	# shellcheck disable=SC2059 # the format is the line above
	passes "$(printf "[$reason,$reason]" SW SY)" "${LINE_TESTS[@]}" "${CROSSING_TESTS[@]}"
}

test_a_crossing_may_lie_in_a_route_between_a_signal_and_a_buffer() {
	cat >site.lua <<'LUA'
site "dock"
track { "west", "a", length = 500, section = "TA" }
track { "a", "b", length = 20, section = "TB" }
buffer "b"
signal "A" { at = "a", into = "TB" }
crossing "LC" { section = "TB", yellow = "1s", red = "20s", barrier = "10s", timeout = "15s" }
LUA
	passes '["there is no room for a train between b and LC"]' "${CROSSING_TESTS[@]}"
}

test_a_barrier_that_is_slower_than_its_timeout_is_never_shown_as_safe() {
	sed 's/section = "T" }$/section = "T", barrier = "8s" }/; /^track/s/, barrier = "8s"//' \
		"$ROOT/scenarios/crossing/site.lua" >site.lua
	passes '["the barrier of LC1 cannot be down within its timeout"]' "${CROSSING_TESTS[@]}"
	expect_result '[.scenarios[] | select(.name | endswith("just too late")) | .verdict]' '["pass"]'
}

# field_notices FILE TEXT REPLACEMENT PATH...
field_notices() {
	build_broken "${@:1:3}"
	expect_exit 1 ./broken run --site site.lua --tag field --fail-fast --no-reports "${@:4}"
}

test_the_field_shows_a_line_that_is_unsafe_or_refuses_everything() {
	spur 100 >site.lua
	field_notices core/line_routes.c "side->awaited = line_new_ticket(core);" ";" "${LINE_TESTS[@]}"
	field_notices core/line.c "2U * core->site->cycles.link_silence" "core->site->cycles.link_silence" \
		"${LINE_TESTS[@]}"
	field_notices core/permission.c "!may_grant(core, event.emergency)" "true" "${LINE_TESTS[@]}"
}

test_the_field_shows_a_crossing_that_is_unsafe_or_never_opens() {
	cp "$ROOT/scenarios/crossing/site.lua" .
	field_notices core/crossing.c "remove_train(crossing, passed);" "crossing->train_count = 0;" \
		"${CROSSING_TESTS[@]}"
	field_notices core/crossing.c "remove_train(crossing, passed);" ";" "${CROSSING_TESTS[@]}"
}
