# shellcheck shell=bash
# The generic suite passes on any valid site, and fails on a wrong control table.
source tests/support/e2e.sh

# passes_generic_suite TRAINS: on site.lua, with so many trains run and nothing skipped.
passes_generic_suite() {
	bench 0 run --site site.lua
	expect_result '[.scenarios[].verdict] | unique' '["pass"]'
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
	passes_generic_suite 15
}

test_a_route_that_no_train_can_reach_is_skipped_with_the_reason() {
	sed '$a route "B-east" { from = "B", to = "east", flank = { W1 = "reverse" } }' \
		"$ROOT/tests/sites/open-end/site.lua" >site.lua
	bench 0 run --site site.lua
	expect_result '[.scenarios[].message | values]' \
		'["it turns W1 away from its own signal, so no train can come"]'
}

# Hundreds of processes, so without the sanitizers. The last seeds have very short sections or very
# long times. SEEDS="$(seq 500)" tries more.
test_random_layouts_pass() {
	local seed
	RAILBENCH=$BUILD/railbench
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
	bench 1 run --site site.lua --unchecked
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
