# shellcheck shell=bash
# The generic suite passes on any valid site, and fails on a wrong control table.
source tests/support/e2e.sh

# Hundreds of processes each, so without the sanitizers.
RAILBENCH=$BUILD/railbench

# passes_generic_suite TRAINS [SKIPS]: on site.lua, with so many trains run and no other reasons for a skip.
passes_generic_suite() {
	bench 0 run --site site.lua
	expect_result '[.scenarios[] | select(.verdict != "pass") | .message | sub("T[^ ]+"; "it")] | unique' "${2-[]}"
	expect_result '[.scenarios[] | select(.name | endswith("releases it"))] | length' "$1"
}

test_a_signal_may_stand_at_an_open_end() {
	bench 0 run "$ROOT/tests/sites/open-end"
	expect_result '[.scenarios[] | [.verdict, .covers[]]]' '[["pass","RT-9"],["pass","RT-5"]]'
	cp "$ROOT/tests/sites/open-end/site.lua" .
	passes_generic_suite 3
}

test_a_site_may_have_no_route_and_no_point() {
	echo 'site "plain" track { "a", "b", length = 100, section = "T" }' >site.lua
	passes_generic_suite 0
	echo 'signal "A" { at = "a", into = "T" }' >>site.lua
	passes_generic_suite 1
}

test_the_station_passes_with_every_section_counted_and_other_times() {
	sed -e '/^section/d' -e 's/length = 50, section = "T1"/&, throw = "12s", timeout = "20s"/' \
		"$STATION" >site.lua
	cat >>site.lua <<'LUA'
for _, name in ipairs { "TW", "TA", "T1", "T2", "T3", "T4", "T5", "TB", "TE", "TS" } do
  section(name) { detection = "axle_counter" }
end
timing { clearance = "3min", lamp_proving = "1s", approach_release = "5s", overlap_release = "2min" }
LUA
	passes_generic_suite 15 "$(jq -nc '["approach_release is too short for a train to draw in",
		"each route leads round into its approach, or has a section that other counted ones enclose",
		"it times out before a test wheel can bring a vehicle onto it",
		"no vehicle can come into it but over other counted sections",
		"no vehicle can leave it but over other counted sections"]')"
}

test_a_route_that_no_train_can_reach_is_skipped_with_the_reason() {
	sed '$a route "B-east" { from = "B", to = "east", flank = { W1 = "reverse" } }' \
		"$ROOT/tests/sites/open-end/site.lua" >site.lua
	bench 0 run --site site.lua
	expect_result '[.scenarios[].message | values] | unique' \
		'["it turns W1 away from its own signal, so no train can come"]'
}

# The last seeds have very short sections or very long times. SEEDS="$(seq 500)" tries more.
test_random_layouts_pass() {
	local seed
	cp -r "$ROOT/scenarios/generic" .
	for seed in ${SEEDS:-$(seq 12) 27 60 122 127}; do
		mkdir "$seed"
		sed "s/^local seed = 1$/local seed = $seed/" "$ROOT/tests/sites/random/site.lua" >"$seed/site.lua"
	done
	bench 0 run .
	expect_result '[.scenarios[] | select(.verdict == "pass" and (.name | endswith("releases it")))]
		| length > 30' true
}

# fails_with ROUTE FIELDS TEXT: the station's route is given these fields and no others.
fails_with() {
	{
		grep -v '^route\|^  ' "$STATION"
		echo "route \"$1\" { from = \"${1%-*}\", to = \"${1#*-}\", $2 }"
	} >site.lua
	bench 1 run --site site.lua --unchecked --tag field
	bench 1 run --site site.lua --unchecked --tag reports
	expect_output "$3"
}

test_a_wrong_table_fails() {
	fails_with P1-west 'sections = { "T1", "TW" }' 'expected "set_route P1-west" to be refused: occupied (TA)'
	fails_with P1-west 'sections = { "T1", "TA" }' 'expected "set_route P1-west" to be refused: occupied (TW)'
	fails_with P1-west 'sections = { "T1", "TW", "TA" }' 'expected "throw W1 reverse" to be accepted'
	fails_with P1-west 'points = {}' 'expected "throw W1 reverse" to be refused: locked (W1)'
	fails_with P1-west 'points = { W1 = "reverse" }' 'expected always: P1 is at stop while a point is out of place'
	fails_with S2-P2 'locks = {}' 'expected "release_lock K1" to be refused: locked (K1)'
}

test_a_time_that_is_too_short_to_probe_leaves_its_rule_unmet() {
	sed '$a timing { reaction = "300ms" }' "$JUNCTION" >site.lua
	bench 0 run --site site.lua
	expect_output "the site's time of 0.2 s is too short to probe with a reaction time of 0.3 s"
	expect_result '[.rules[] | select(.id == "RT-5" or .id == "SE-1") | .standing]' '["partly_tested","partly_tested"]'
}

test_a_counted_section_that_no_route_or_point_shows_is_tried_by_its_status() {
	echo 'site "plain" track { "a", "b", length = 100, section = "T" } section "T" { detection = "axle_counter" }' >site.lua
	bench 0 run --site site.lua
	expect_result '[.scenarios[] | select(.covers | index("SE-2")) | [.verdict, .tags[]]] | unique' '[["pass","reports"]]'
}

test_a_home_route_is_tried_with_a_departure_as_its_onward_route() {
	sed -e 's/^route "AH-west".*/&\nsignal "AE" { at = "p", into = "AT" }\nroute "AE-AX" { from = "AE", to = "AX", overlap = { "AS" } }/' \
		"$ROOT/scenarios/branch/site.lua" >site.lua
	bench 0 run --site site.lua --filter AE-AX
	expect_output "pass  AE-AX: its release leaves the onward route locked" \
		"pass  AE-AX: its signal drops as ever with the onward route set" \
		"pass  AE-AX: it is not clear towards a failed red"
}
