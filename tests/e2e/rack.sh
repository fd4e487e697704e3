# shellcheck shell=bash
# The rack's examples, with their own command lines, on lock-step rigs. Neither systemd nor GitLab runs here.
source tests/support/e2e.sh

RACK=$ROOT/docs/examples/rack
PATH=$BUILD:$RACK:$PATH
export ON_FIRMWARE_FAILURE='cat >>told-firmware' ON_RIG_ERROR='cat >>told-rig'

# A site whose rigs are: sound; with a mistake in the firmware; dead; and the last two in one night.
make_rack() {
	local rig
	mkdir rigs
	# This target is no station and takes no commands, so the generic suite is not for it.
	cp -r "$RACK" .examples
	RACK=$PWD/.examples
	sed -i 's/ --generic//' "$RACK"/{railbench@.service,gitlab-ci.yml}
	cp "$ROOT"/docs/examples/own-target/{site,block}.lua "$ROOT/docs/examples/starter/quarantine.txt" .
	gcc "$ROOT/docs/examples/own-target/target.c" -o rigs/sound
	# It says BUSX for BUSY: a mistake, but no hazard, so it can be retried and excused.
	sed 's/425553590a/425553580a/' "$ROOT/docs/examples/own-target/target.c" | gcc -x c - -o rigs/wrong
	printf '#!/bin/sh\nexit 1\n' >rigs/dead
	printf '#!/bin/sh\n{ mkdir once || mkdir twice; } 2>/dev/null && exec ./wrong\n' >rigs/both
	chmod +x rigs/*
	for rig in sound wrong dead both; do
		sed "s|\./target|./$rig|" "$ROOT/docs/examples/own-target/rig.lua" >"rigs/$rig.lua"
	done
}

# expect_night FOLDER FIRMWARE RIG TOLD
expect_night() {
	expect_equal "$(cat "$1/outcome.txt")" $'format: 1\n'"firmware: $2"$'\n'"rig: $3"
	expect_equal "$(find . -maxdepth 1 -name 'told-*' -size +0 -printf '%P\n' | sort | xargs)" "$4"
	rm -f told-*
}

# service INSTANCE: its ExecStart with its Environment, and then NAME.conf for the EnvironmentFile.
service() (
	local unit
	unit=$(sed "s/%i/$1/g" "$RACK/railbench@.service")
	eval "$(sed -n 's/^Environment=/export /p' <<<"$unit")"
	# shellcheck source=/dev/null
	[[ ! -e $1.conf ]] || source "./$1.conf"
	STATE_DIRECTORY=lib/$(sed -n 's/^StateDirectory=//p' <<<"$unit") sh -c "$(sed -n 's/^ExecStart=//p' <<<"$unit")"
)

test_the_service_keeps_rig_errors_apart_from_firmware_failures() {
	local state=lib/railbench
	make_rack
	expect_exit 0 service sound
	expect_night $state/sound/latest passed "in order" ""
	grep -q "2 passed" $state/sound/latest/console.txt

	expect_exit 1 service wrong
	grep -q BUSY told-firmware
	expect_night $state/wrong/latest failed "in order" told-firmware

	expect_exit 3 service dead
	grep -q FAULT told-rig
	expect_night $state/dead/latest "not judged" error told-rig
	expect_exit 3 railbench report $state/*/latest --out .rack
	expect_equal "$(jq -c '[.scenarios[].verdict] | sort' .rack/results.json)" \
		'["error","error","fail","pass","pass","pass"]'

	echo 'ARGUMENTS+=" --jobs 1"' >both.conf
	expect_exit 1 service both
	expect_night $state/both/latest failed error "told-firmware told-rig"
	rmdir rigs/twice
	expect_exit 1 service both
	expect_equal "$(jq -c '[.scenarios[].verdict]' $state/both/latest/results.json)" '["error","error"]'
	expect_night $state/both/latest failed error "told-firmware told-rig"

	echo 'scenario(' >broken.lua
	expect_exit 2 service sound
	expect_night $state/sound/latest "not judged" "in order" told-firmware
}

test_the_service_retries_heeds_the_quarantine_and_keeps_a_history() {
	make_rack
	printf '#!/bin/sh\nmkdir once 2>/dev/null && exec ./wrong\nexec ./sound\n' >rigs/both
	echo 'ARGUMENTS+=" --jobs 1"' >both.conf
	expect_exit 0 service both
	expect_output "1 flaky"

	echo "a train puts the signal back, and holds it there" >>quarantine.txt
	expect_exit 0 service wrong
	expect_output quarantine
	rm quarantine.txt
	touch quarantine.txt
	expect_exit 1 service wrong
	expect_exit 0 railbench history --history lib/railbench/wrong/history.db
	expect_output "2 runs"
}

test_the_service_runs_the_generic_suite() {
	railbench init .
	echo 'RIG=sim ARGUMENTS+=" --shard 1/10"' >pi.conf
	expect_exit 0 service pi
	expect_equal "$(jq 'any(.scenarios[]; .generic)' lib/railbench/pi/latest/results.json)" true
}

test_systemd_accepts_the_units() {
	# It wants the program in its own search path.
	sed "s|^ExecStart=|&$RACK/|" "$RACK/railbench@.service" >railbench@.service
	cp "$RACK/railbench@.timer" .
	expect_exit 0 systemd-analyze verify --man=no ./railbench@pi-1.service ./railbench@pi-1.timer
	expect_no_output railbench
}

test_old_reports_are_pruned_and_nothing_else_is() {
	local latest
	make_rack
	mkdir -p "a rig"/{2020-01-0{1,2}T220000Z,2999-01-01T220000Z,2020-01-01T220000Z-kept,notes}
	expect_exit 0 railbench-nightly --keep 3 "a rig" rigs/sound.lua block.lua
	latest=$(readlink "a rig/latest")
	expect_equal "$(cd "a rig" && LC_ALL=C && echo */)" \
		"2020-01-01T220000Z-kept/ 2020-01-02T220000Z/ $latest/ 2999-01-01T220000Z/ latest/ notes/"

	# Not the newest by its date, as after a clock was set back.
	expect_exit 1 railbench-nightly --keep 1 "a rig" rigs/wrong.lua block.lua
	expect_equal "$(cd "a rig" && echo 2*Z*)" "2020-01-01T220000Z-kept $(readlink "a rig/latest")"
	expect_night "a rig/latest" failed "in order" told-firmware
}

test_a_night_that_cannot_begin_says_why() {
	mkdir state
	expect_exit 3 flock state/lock railbench-nightly state sim
	grep -q "another run is using state" told-rig
	expect_equal "$(ls state)" lock
	expect_exit 3 railbench-nightly stdout/state sim
	expect_output "stdout/state cannot be written"
	expect_exit 2 railbench-nightly --keep 0 state sim
	expect_exit 2 railbench-nightly --keep
	expect_exit 2 railbench-nightly --retry 1 state sim
	expect_exit 2 railbench-nightly --copy state state sim
	expect_exit 2 railbench-nightly state
	expect_exit 2 railbench-nightly state sim --site "$JUNCTION" --list
	expect_output "firmware: not judged"
}

test_a_night_that_is_stopped_leaves_its_reports_and_is_no_pass() {
	local night status=0
	make_rack
	mkfifo rigs/started
	printf '#!/bin/sh\necho >started\nexec sleep 20\n' >rigs/dead
	railbench-nightly state rigs/dead.lua block.lua --jobs 1 &
	night=$!
	timeout 60 cat rigs/started
	kill $night
	wait $night || status=$?
	expect_equal $status 143
	expect_equal "$(jq .complete state/latest/results.json)" false
	expect_night state/latest "not judged" error told-rig
}

# job STATUS NAME [VARIABLE=VALUE...]: that job's script.
job() {
	[[ -e ci.json ]] || yq . "$RACK/gitlab-ci.yml" >ci.json
	expect_exit "$1" env HOME="$PWD/.home" "${@:3}" bash -eo pipefail -c "$(jq -er ".$2.script[]" ci.json)"
}

test_the_pipeline_is_green_only_if_firmware_and_rig_both_are() {
	make_rack
	job 0 firmware RIG=sound
	job 0 rig RIG=sound
	xmllint --noout reports/sound/junit.xml
	job 1 firmware RIG=wrong
	job 0 rig RIG=wrong
	job 3 firmware RIG=dead
	job 1 rig RIG=dead
	expect_output FAULT
	job 2 rig RIG=never-ran
	expect_equal "$(jq -c '[.[] | objects | select(.allow_failure or .retry) | .resource_group, .allow_failure]' ci.json)" \
		"[\"rig-\$RIG\",{\"exit_codes\":3}]"
}

verdicts() {
	jq -c '[.scenarios[] | [.name, .verdict, .trace_digest]]' "$1/results.json"
}

add_failure() {
	echo 'scenario("wrong", function() expect("A", "proceed") end)' >wrong.lua
}

test_the_pipelines_shards_merge_into_a_single_runs_verdicts() {
	local shard
	railbench init .
	add_failure
	expect_exit 1 railbench run . --generic --out single
	for shard in 1 2 3; do job 0 shard CI_NODE_INDEX=$shard CI_NODE_TOTAL=4; done
	job 2 merge
	expect_output "4/4"
	job 1 shard CI_NODE_INDEX=4 CI_NODE_TOTAL=4
	job 1 merge
	expect_equal "$(verdicts reports/virtual)" "$(verdicts single)"
}

test_the_manuals_lines_for_gnu_parallel_give_a_single_runs_verdicts() {
	local lines
	lines=$(sed -n '/^rm -rf shards/,/^railbench report/p' "$ROOT/docs/rack.md")
	export PARALLEL_HOME=$PWD
	railbench init .
	expect_exit 0 bash -c "$lines"
	add_failure
	expect_exit 1 bash -c "$lines"
	expect_exit 1 railbench run . --generic --out single
	expect_equal "$(verdicts merged)" "$(verdicts single)"
}
