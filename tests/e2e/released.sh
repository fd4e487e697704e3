# shellcheck shell=bash
# What users wrote against a released commit, run against today's program.
#
# To add a release, make tests/releases/COMMIT as a copy of the last one. Replace each line of its
# expected.txt by what that commit's own program gives, and let libraries.lua call what it added.
source tests/support/e2e.sh

# Hundreds of scenarios, which other tests run with the sanitizers.
RAILBENCH=$BUILD/railbench

# unpack COMMIT: sets RELEASE to its folder of expectations.
unpack() {
	RELEASE=$ROOT/tests/releases/$1
	git -C "$ROOT" cat-file -e "$1^{commit}" 2>/dev/null || skip "the Git history with commit $1 is not here"
	git -C "$ROOT" archive "$1" scenarios tests docs/examples | tar -x
}

# expected KIND: the lines of that kind, without it.
expected() {
	sed -n "s/^$1 //p" "$RELEASE/expected.txt" | grep . || fail "expected.txt has no line for $1"
}

its_sites_keep_their_checksums() {
	local site
	while read -r site; do
		bench 0 check "$site"
		echo "$site $(grep -oP '\b[0-9a-f]{8}\b' stdout | xargs)"
	done < <(find scenarios tests docs -name site.lua | LC_ALL=C sort) >found
	expected checksums | diff - found
}

its_scenarios_pass() {
	local count skipped words lines
	lines=$(expected run)
	gcc docs/examples/own-target/target.c -o docs/examples/own-target/target
	while read -r count skipped words; do
		# shellcheck disable=SC2086 # several words
		bench 0 run $words --no-reports </dev/null
		expect_equal "$words: $(tail -n 1 stdout)" "$words: $count passed, 0 failed$( ((skipped == 0)) || echo ", $skipped skipped")"
		expect_equal "$(cat stderr)" ""
	done <<<"$lines"
}

# They are never run, since on a rack that would drive and flash the real boards.
its_gpio_rigs_are_wired_as_they_were() {
	local digest site rig lines
	lines=$(expected wiring)
	while read -r digest site rig; do
		bench 0 wiring "$site" --rig "$rig"
		expect_equal "$rig $(sha256sum <stdout | cut -c 1-16)" "$rig $digest"
		bench 0 run --site "$site" --rig "$rig" --list
	done <<<"$lines"
}

its_risks_and_its_nightly_script_are_accepted() {
	local risks
	for risks in scenarios/*/risks.lua docs/examples/*/risks.lua; do
		bench 0 campaign "${risks%/*}" --list
	done
	cd docs/examples/starter || exit
	PATH=$BUILD:$PATH expect_exit 0 ../rack/railbench-nightly night sim . --retry 1 --quarantine quarantine.txt
	expect_output "firmware: passed"
}

# No lib folder stands beside this scenario or these sites, so it gets those of today's program.
its_libraries_still_serve_a_users_scenario() {
	local count site lines
	lines=$(expected libraries)
	cp "$RELEASE/libraries.lua" .
	while read -r count site; do
		cp "$site" site.lua
		bench 0 run libraries.lua --no-reports
		expect_equal "$site: $(tail -n 1 stdout)" "$site: $count passed, 0 failed"
	done <<<"$lines"
}

for release in tests/releases/*/; do
	release=$(basename "$release")
	for promise in $(compgen -A function its_); do
		eval "test_${release}_$promise() { unpack $release; $promise; }"
	done
done
