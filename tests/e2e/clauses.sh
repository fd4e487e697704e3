# shellcheck shell=bash
# shellcheck disable=SC2016 # the quoted text is jq and JavaScript
# When a rule counts as met, what a run says that it did not test, and --generic.
source tests/support/e2e.sh
source tests/support/browser.sh

SUITE=home/share/railbench/scenarios/generic

# Installs the program with a small suite and catalogue of its own, and makes the site "one".
install_small_suite() {
	mkdir -p home/bin $SUITE/lib/clauses one
	cp "$RAILBENCH" home/bin/railbench
	RAILBENCH=$PWD/home/bin/railbench
	cp "$JUNCTION" one
	cat >$SUITE/lib/clauses/all.lua <<-'LUA'
		local routes = { "A-main", "A-branch" }
		return {
		  { id = "RT-5.timed", text = "It stays locked.", elements = routes },
		  { id = "RT-5.twice", text = "Also after a second cancel.", elements = routes },
		  { id = "RT-1.sets", text = "It sets.", elements = { "system" } },
		  { id = "LK-1.held", text = "A key is held.", elements = site.name == "junction" and {} or { "K1" } },
		  { id = "SY-1.cycle", text = "It has a cycle.", elements = { "system" }, why = "it cannot be seen" },
		}
	LUA
	cat >$SUITE/1-setting.lua <<-'LUA'
		scenario("sets", { tags = "quick" }, function() covers("RT-1.sets") check(true, "it sets") end)
	LUA
	cat >$SUITE/2-locking.lua <<-'LUA'
		for _, route in ipairs { "A-main", "A-branch" } do
		  scenario(route .. " stays locked", function()
		    covers("RT-5.timed", "RT-5.twice", { on = route })
		    check(true, "it stays locked")
		  end)
		end
	LUA
}

# own_scenario BODY: the site's only scenario.
own_scenario() {
	echo "scenario('mine', function() $1 check(true, 'so') end)" >one/mine.lua
}

# expect_rule ID STANDING [OMISSION...]: each omission is "CLAUSE ELEMENTS: REASON".
expect_rule() {
	expect_equal "$(jq -r --arg id "$1" '.rules[] | select(.id == $id) | .standing,
		(.clauses[] | .id as $clause | .not_tried[] | "\($clause) \(.elements | join(",")): \(.reason)")' "$RESULTS")" \
		"$(printf '%s\n' "${@:2}")"
}

expect_none_met() {
	expect_result '[.rules[] | select(.manual and .standing == "met") | .id]' '[]'
	! grep -E '"row">[A-Z]{2}-[0-9]+</th>.*✓ met' railbench-out/index.html || fail "the page has a rule as met"
}

# change FOLDER FILTER: changes a record with jq.
change() {
	jq -c "$2" "$1/results.json" >changed.json
	mv changed.json "$1/results.json"
}

test_a_rule_is_met_once_each_clause_is_tried_on_each_element() {
	install_small_suite
	bench 0 run --site one/site.lua
	expect_rule RT-5 met
	expect_rule LK-1 not_applicable
	expect_rule SY-1 not_tested "SY-1.cycle system: it cannot be seen"
	expect_result '.rules[] | select(.id == "RT-2") | [.standing, .doubts[]]' \
		'["not_tested","the catalogue has no clause of this rule"]'
	expect_result '.scenarios[1] | [.covers, .claims]' '[["RT-5"],{"RT-5.timed":["A-main"],"RT-5.twice":["A-main"]}]'

	sed -i 's/"RT-5.twice", {/route == "A-main" and "RT-5.twice" or "RT-5", {/' $SUITE/2-locking.lua
	bench 0 run --site one/site.lua
	expect_rule RT-5 partly_tested "RT-5.twice A-branch: no scenario claims it"
	expect_output "Rules: 1 met, 1 partly tested, " "  no scenario claims it" "RT-5.twice on A-branch"

	own_scenario 'covers("RT-5.twice", { on = "A-branch" })'
	bench 0 run one --generic
	expect_rule RT-5 met
}

test_to_name_a_rule_meets_only_a_users_own() {
	install_small_suite
	own_scenario 'covers("RT-5", "RT-1", "REQ-1.2", "AB-1.own", "RT-5.1")'
	bench 0 run one
	expect_none_met
	expect_result '[.rules[] | select(.manual | not) | .id, .standing]' '["AB-1.own","met","REQ-1.2","met","RT-5.1","met"]'
	expect_result '.scenarios[0].covers' '["RT-5","RT-1","REQ-1.2","AB-1.own","RT-5.1"]'
	expect_rule RT-1 not_tested "RT-1.sets system: the generic suite was left out; --generic adds it"
	expect_equal "$(cat stderr)" ""
}

test_each_clause_that_was_not_tried_has_its_reason() {
	install_small_suite
	cp $SUITE/2-locking.lua sound.lua
	# ends STATUS BEFORE AFTER: the scenario of A-branch does this before and after it claims.
	ends() {
		sed -e "s/covers(.*/if route == 'A-branch' then $2 end & if route == 'A-branch' then $3 end/" \
			-e 's/"RT-5.twice", //' -e 's/^ *check/covers("RT-5.twice", { on = route }) &/' sound.lua >$SUITE/2-locking.lua
		own_scenario 'covers("RT-5.twice", { on = "A-branch" })'
		bench "$1" run one --generic
	}
	ends 0 '' 'skip("no room")'
	expect_rule RT-5 partly_tested "RT-5.timed A-branch: skipped: no room"
	expect_equal "$(grep -A 2 -x '  skipped: no room' stdout)" \
		$'  skipped: no room\n        scenario: A-branch stays locked\n        RT-5.timed on A-branch'
	ends 0 'skip("no room")' ''
	expect_rule RT-5 partly_tested \
		"RT-5.timed A-branch: no scenario came to claim it, and some ended early (skipped: no room)"
	ends 0 '' 'not_tried("RT-5.twice", route, "too short")'
	expect_rule RT-5 partly_tested "RT-5.twice A-branch: too short"
	ends 1 '' 'check(false, "so")'
	expect_rule RT-5 failing "RT-5.timed A-branch: a scenario failed"
	ends 2 '' 'error("slip")'
	expect_rule RT-5 partly_tested "RT-5.timed A-branch: a scenario ended in an error"

	ends 0 '' ''
	expect_rule RT-5 met
	cp -r railbench-out clean
	change railbench-out '.scenarios[3] |= (.attempts = [. + {verdict: "fail", message: "at first"}])'
	bench 0 report railbench-out
	expect_rule RT-5 partly_tested "RT-5.timed A-branch: a scenario passed only on a retry" \
		"RT-5.twice A-branch: a scenario passed only on a retry"
	change clean '.scenarios[0] += {verdict: "error", cause: "rig", message: "gone", claims: {}}'
	bench 3 report clean
	expect_result '.rules[] | select(.id == "RT-5") | [.standing, .doubts[]]' '["partly_tested","the rig failed"]'
}

test_what_the_options_left_out_is_put_down_to_them() {
	install_small_suite
	bench 0 run --site one/site.lua --tag quick
	expect_rule RT-1 met
	expect_rule RT-5 not_tested "RT-5."{timed,twice}" A-main,A-branch: left out by --tag"
	bench 0 run --site one/site.lua --filter A-main
	expect_rule RT-5 partly_tested "RT-5."{timed,twice}" A-branch: left out by --filter"
	bench 0 run --site one/site.lua --shard 1/2
	expect_rule RT-5 partly_tested "RT-5."{timed,twice}" A-main: left out by --shard"
	expect_none_met
	bench 0 run $SUITE/1-setting.lua --site one/site.lua
	expect_rule RT-5 not_tested \
		"RT-5."{timed,twice}" A-main,A-branch: part of the generic suite was left out; --generic adds it"
	own_scenario 'check(false, "so")'
	bench 1 run one --generic --fail-fast
	expect_rule RT-1 not_tested "RT-1.sets system: the run is incomplete"

	printf '%s\n' 'rig "far" { site = "elsewhere" }' 'board { process = { "true" } }' >rig.lua
	bench 2 run --site one/site.lua --rig rig.lua
	expect_rule RT-1 not_tested "RT-1.sets system: skipped: $(jq -r '.scenarios[0].message' "$RESULTS")"
}

test_a_rule_must_be_tried_on_every_site() {
	install_small_suite
	mkdir two
	cp "$STATION" two
	own_scenario ''
	cp one/mine.lua two
	echo 'scenario("sets", function() covers("RT-1.sets") check(true, "so") end)' >one/sets.lua
	bench 0 run one two
	expect_result '.rules[] | select(.id == "RT-1") | [.standing, .clauses[].not_tried[].site]' '["partly_tested","station"]'
	expect_rule LK-1 not_tested "LK-1.held K1: the generic suite was left out; --generic adds it"
	cp one/sets.lua two
	bench 0 run one two
	expect_rule RT-1 met

	echo 'track {' >>two/site.lua
	bench 2 run one two
	expect_none_met
	expect_output "two/site.lua has no valid site"
}

test_shards_and_runs_add_up_and_each_rig_stands_for_itself() {
	install_small_suite
	bench 0 run --site one/site.lua --out whole
	bench 0 run --site one/site.lua --shard 1/2 --out first
	bench 0 run --site one/site.lua --shard 2/2 --out second
	bench 0 report second first
	diff -r whole railbench-out
	bench 2 report first
	expect_none_met

	cp -r one elsewhere
	bench 0 run --site elsewhere/site.lua --shard 2/2 --out moved
	bench 0 report first moved
	expect_rule RT-5 met
	bench 0 report railbench-out
	expect_rule RT-5 met

	bench 0 run --site one/site.lua --filter A-main --out main
	bench 0 run --site one/site.lua --filter A-branch --out branch
	bench 0 report main branch
	expect_rule RT-5 met
	expect_rule RT-1 not_tested "RT-1.sets system: left out by --filter"

	change main '(.rig, .parts[].rig, .sites[].generic_suite[].rig) = "pi"'
	bench 0 report whole main
	expect_result '.rules[] | select(.id == "RT-5") | [.standing, (.clauses[0].not_tried[] | .rig, .elements[])]' \
		'["partly_tested","pi","A-branch"]'
	change second '(.rig, .parts[].rig, .sites[].generic_suite[].rig) = "pi"'
	bench 0 report first second --across-rigs
	expect_rule RT-5 met

	change branch '.sites[0].clauses[0].elements |= .[1:]'
	change main '(.rig, .parts[].rig, .sites[].generic_suite[].rig) = "sim"'
	bench 0 report branch main
	expect_none_met
	expect_output "the clauses of junction are not known: the merged records have different ones"
}

test_a_record_from_before_clauses_opens_and_meets_no_rule() {
	cp -r "$ROOT/tests/fixtures/run-1" old
	change old '.scenarios[].covers += ["RT-5", "REQ-1"]'
	"$RAILBENCH" report old >output 2>&1 || expect_output "Report: "
	expect_result '[.scenarios[] | del(.recording, .trace, .attempts[].recording, .attempts[].trace)]' \
		"$(jq -c '[.scenarios[] | del(.recording, .trace, .attempts[].recording, .attempts[].trace)]' old/results.json)"
	expect_none_met
	expect_result '[.rules[].standing] | index("not_applicable")' null
	expect_output "from a version that recorded no clauses"
}

test_damaged_claims_and_clauses_are_refused() {
	local damage
	install_small_suite
	bench 0 run --site one/site.lua --out whole
	for damage in '.scenarios[0].claims = []' '.scenarios[0].claims[] = [1]' '.scenarios[0].not_tried = {"RT-1.sets": []}' \
		'.sites[0].clauses = {}' '.sites[0].clauses |= . + .' 'del(.sites[0].clauses[0].elements)' \
		'.sites[0].generic_suite[0].files = "most"'; do
		mkdir -p damaged
		jq "$damage" whole/results.json >damaged/results.json
		bench 2 report damaged
		expect_output "damaged/results.json: it is damaged"
	done
}

test_without_its_catalogue_a_run_meets_no_rule_and_says_why() {
	local text cause
	install_small_suite
	while IFS='|' read -r text cause; do
		echo "$text" >$SUITE/lib/clauses/all.lua
		bench 0 run --site one/site.lua
		expect_none_met
		expect_output "the clauses of junction are not known: $SUITE/lib/clauses/all.lua$cause"
		grep -qF "No rule of the manual can be met:</b> the clauses of junction" railbench-out/index.html
	done <<-'END'
		error("slip")|:1: slip
		return 1|: the catalogue: it must return a list of clauses
		return { { id = "RT-1.sets", text = "x" } }|: clause 1: elements is missing
		return { { id = "ZZ-1.sets", text = "x", elements = {} } }|: ZZ-1.sets: its id must be a rule of the manual
		local one = { id = "RT-1.a", text = "x", elements = {} } return { one, one }|: RT-1.a: there are two clauses
	END
	rm -r $SUITE
	own_scenario ''
	bench 0 run one
	expect_output "all.lua: cannot be read"
	bench 2 run one --generic
	expect_output "generic: there is no such file or folder"
}

test_a_campaign_and_a_soak_meet_no_rule() {
	install_small_suite
	bench 0 campaign one --generic --list
	expect_equal "$(wc -l <stdout)" 3
	echo 'scenario("sets", function() covers("RT-1.sets") hold("A", "stop", "1s") end)' >one/sets.lua
	bench 0 campaign one --target TA.clear --fault stuck_low
	expect_none_met
	expect_result .rule_doubts '["a campaign or a soak tries no clause of a rule"]'
	expect_exit 0 "$BUILD/railbench" soak one --duration 1min
	expect_none_met
	expect_no_output "Not tested"
}

test_a_claim_that_fits_nothing_is_a_warning_with_its_place() {
	install_small_suite
	own_scenario 'covers("RT-5.timd") covers("RT-5.timed", { on = "A-mian" }) not_tried("RT-1.x", "W1", "so")'
	printf '%s\n' '@startuml' 'note over Interlocking : covers RT-1.sets RT-1.set' 'Interlocking -> A : stop' '@enduml' >one/z.puml
	bench 0 run one
	expect_equal "$(cat stderr)" \
		'one/mine.lua:1: warning: RT-5 has no clause "RT-5.timd", so this counts for nothing there; did you mean "RT-5.timed"?
one/mine.lua:1: warning: RT-5.timed is named for "A-mian", which site "junction" does not have
one/mine.lua:1: warning: RT-1 has no clause "RT-1.x", so this counts for nothing there; did you mean "RT-1.sets"?
one/z.puml:1: warning: RT-1 has no clause "RT-1.set", so this counts for nothing there; did you mean "RT-1.sets"?'
	expect_result '[.scenarios[].covers]' '[["RT-5.timd","RT-5"],["RT-1","RT-1.set"]]'
	expect_rule RT-1 met
	expect_equal "$(grep -c 'class="notice">one/.*warning' railbench-out/index.html)" 4

	run_cases 2 one/site.lua <<-'LUA'
		scenario("a", function() covers("RT-5.timed", { om = "A" }) end) --> error: covers: there is no option "om"*
		scenario("b", function() covers({ on = "A" }) end) --> error: covers: a rule's id must be a name in quotes*
		scenario("c", function() not_tried("RT-5", "A", "so") end) --> error: not_tried: "RT-5" is no clause*
		scenario("d", function() not_tried("RT-5.timed", "A") end) --> error: not_tried: the reason is missing
	LUA
}

test_a_file_may_have_its_own_not_tried() {
	install_small_suite
	echo 'not_tried = (not_tried or 0) + 1 scenario("a", function() check(not_tried == 1, "mine") end)' >one/a.lua
	echo 'function not_tried() return 7 end scenario("b", function() check(not_tried() == 7, "mine") end)' >one/b.lua
	mkdir one/lib
	echo 'not_tried = not_tried or {}' >one/lib/list.lua
	echo 'require("lib.list") scenario("c", function() check(#not_tried == 0, "mine") end)' >one/c.lua
	own_scenario 'local t = { not_tried = 1 } local not_tried = not_tried not_tried("RT-1.sets", "system", "so")'
	bench 0 run one
	expect_rule RT-1 not_tested "RT-1.sets system: so"
}

test_the_console_ends_with_a_short_list_of_what_was_not_tested() {
	install_small_suite
	cat >one/many.lua <<-'LUA'
		scenario("passes", function() check(true, "so") end)
		for i = 1, 60 do
		  scenario(("long "):rep(40) .. i, function() skip(i % 20 .. (" why"):rep(200)) end)
		end
	LUA
	bench 0 run one
	sed -n '/^Not tested:/,$p' stdout >end
	expect_equal "$(sed -n 2p end)" "  the generic suite was left out; --generic adds it (junction)"
	expect_equal "$(tail -n 3 end)" '  and more, for 13 other reasons
Report: railbench-out/index.html
1 passed, 0 failed, 60 skipped'
	(($(wc -l <end) <= 35 && $(wc -L <end) <= 210)) || fail "it is too long: $(cat end)"
	bench 0 run one --generic --no-reports --filter passes
	expect_no_output "generic suite was left out"
	expect_output "  left out by --filter"
}

test_generic_adds_the_suite_once_for_each_site() {
	local words command
	install_small_suite
	mkdir two
	cp "$STATION" two
	own_scenario ''
	bench 0 run one two
	expect_output "the generic suite was left out; --generic adds it (junction, two/site.lua)"

	cp -r $SUITE generic
	for words in "one" "one/*.lua" "one --site one/site.lua" "one one/../one/mine.lua" "one $SUITE" \
		"one generic" "one generic/2-locking.lua" "$SUITE one/mine.lua --site one"; do
		# shellcheck disable=SC2086 # several words
		bench 0 run $words --generic --list
		expect_equal "$(sed 's/.*: //' stdout | LC_ALL=C sort | xargs)" "A-branch stays locked A-main stays locked mine sets [quick]"
	done
	bench 0 run --site one --generic --list
	expect_equal "$(wc -l <stdout)" 3

	bench 0 run one two --generic --filter sets --out both
	expect_equal "$(jq -c '[.scenarios[].site]' both/results.json)" '["junction","station"]'
	command=$(jq -r '.scenarios[1].command' both/results.json)
	PATH=$PWD/home/bin:$PATH expect_exit 0 bash -c "$command"
	expect_result '[.scenarios[] | .site, .name]' '["station","sets"]'
}

test_the_page_shows_each_clause_that_was_not_tried() {
	install_small_suite
	own_scenario 'not_tried("RT-5.twice", "A-main", "<img src=x> is short")'
	bench 0 run one --generic
	browser_start
	browser_open railbench-out/index.html
	expect_page 'all("#rules tbody tr").filter(row => /^(LK-1|RT-[15]|SY-1)$/.test(row.cells[0].textContent))
		.map(row => row.cells[1].textContent)' '["✓ met","◐ partly tested","○ not tested","– does not apply"]'
	expect_page 'all("#rules li").filter(each => each.checkVisibility()).map(each => each.textContent)' \
		'["RT-5.twice Also after a second cancel. Tried on 1 of 2.Not tried on A-main: <img src=x> is short"]'
	expect_page 'texts("header a[href=\"#rules\"]").filter(text => /met|partly/.test(text))' \
		'["◐ Rules partly tested 1","✓ Rules met 1"]'
	expect_quiet_browser
	browser_stop
}

# shipped.sh runs the suite, and so finds an id that is put together or an element that is not there.
test_every_rule_of_the_manual_has_a_clause_and_the_scenarios_name_no_other() {
	local site
	echo 'scenario("s", function() check(true, "so") end)' >a.lua
	sed -nE 's/^- \*\*([A-Z]{2}-[0-9]+)\*\*.*/\1/p' "$ROOT"/docs/*.md | sort -u >rules
	grep -rhoP --exclude-dir=clauses '"\K[A-Z]{2}-[0-9]+\.[a-z0-9_]*[a-z0-9](?=")' "$ROOT/scenarios" | sort -u >named
	for site in "$ROOT"/scenarios/*/site.lua; do
		bench 0 run a.lua --site "$site"
		expect_result .rule_doubts '[]'
		jq -r '.sites[0].clauses[].id' "$RESULTS" | sort >clauses
		expect_equal "$(cut -d . -f 1 clauses | sort -u)" "$(cat rules)"
		expect_equal "$(comm -23 named clauses)" ""
	done
}
