# shellcheck shell=bash
# shellcheck disable=SC2016 # the quoted text is JavaScript and jq
# index.html, in headless Chromium.
source tests/support/e2e.sh
source tests/support/browser.sh

PAGE=railbench-out/index.html

run_night() {
	cat >night.lua <<-'LUA'
		scenario("all is well", { tags = { "smoke" } }, function()
		  covers("RT-1", "SG-1", "OWN-1")
		  operator("set_route", "A-branch")
		  expect("W1", "reverse", { after = "3.9s", within = "4.2s" })
		end)
		scenario("the point jams", function()
		  covers("SG-1", "RT-10")
		  occupy("TA")
		  wait("100s")
		  inject("W1", "jammed")
		  operator("set_route", "A-branch")
		  expect("W1", "reverse", { after = "3s", within = "5s" })
		end)
		scenario("not today", function() covers("RT-2") skip("no line") end)
		scenario("misspelt", function() expect("W9", "normal") end)
		scenario("a wagon is hidden", function()
		  operator("set_route", "A-main")
		  inject("TB.clear", "stuck_high")
		  occupy("TB")
		  hold("W1", "normal", "1s")
		end)
	LUA
	bench 2 run night.lua --site "$JUNCTION"
}

# view FILE: starts the browser on it.
view() {
	browser_start
	browser_open "$1"
}

finish() {
	browser_ask true
	expect_quiet_browser
	browser_stop
}

# change_record FILTER: changes the last run's record with jq, and has its reports written again.
change_record() {
	jq -c "$1" "$RESULTS" >changed.json
	mv changed.json "$RESULTS"
	"$BUILD/railbench" report railbench-out >output 2>&1 || grep -q index.html output || fail "$(cat output)"
}

SHOWN='all(".scenario").filter(each => each.checkVisibility()).map(each => each.querySelector(".name").textContent)'

test_the_page_sums_up_puts_failures_first_and_filters_by_keyboard() {
	local checksum
	bench 0 check "$JUNCTION"
	checksum=$(grep -oP 'checksum \K\w+' stdout)
	run_night
	view $PAGE
	expect_page 'texts("h1")' '["✗ 2 scenarios failed, 1 input error"]'
	expect_page 'texts("#facts dd")' \
		'["sim virtual: simulated time, and no hardware was tested","railbench core, in process","junction '"$checksum"'","1"]'
	expect_page "$SHOWN" '["a wagon is hidden","the point jams","misspelt","not today","all is well"]'
	expect_page 'texts("summary .verdict")' '["✗ hazard","✗ fail","? error","– skipped","✓ pass"]'
	expect_page 'all("#incomplete").length' 0

	browser_press / r t - 1
	expect_page "$SHOWN" '["all is well"]'
	browser_press 0
	expect_page "[$SHOWN, texts('#matches, #failed .count')]" '[["the point jams"],["1 matches “rt-10”","1 of 2"]]'
	# Past three links and the group's heading.
	browser_press Tab Tab Tab Tab Tab Enter
	expect_page 'all(".scenario[open]:has(.diagram svg)").map(each => each.id)' '["s2"]'
	browser_ask 'location.hash = "filter=smoke"'
	expect_page "$SHOWN" '["all is well"]'
	browser_ask 'all("#rules a[href=\"#s3\"]")[0].click()'
	expect_page "[$SHOWN.length, all('#s3')[0].open]" '[5,true]'

	browser_save report.pdf Page.printToPDF
	expect_equal "$(head -c 5 report.pdf)" %PDF-
	expect_page 'all("#failed .scenario:has(.diagram svg)").length' 2
	browser_call Emulation.setEmulatedMedia '{"media":"print"}'
	expect_page 'all(".tools, #filter").some(each => each.checkVisibility())' false

	browser_call Emulation.setScriptExecutionDisabled '{"value":true}'
	browser_open $PAGE
	browser_call Runtime.evaluate '{"expression":"document.body.innerText + document.querySelector(\"svg\")"}'
	jq -r .result.value <<<"$BROWSER_RESULT" >output
	expect_output "the point jams" 'expected W1 to be "reverse" after 3 s and within 5 s' "hazard occupied_way"
	[[ $(tail -n 1 output) == *null ]] || fail "the script ran"
	expect_quiet_browser
	browser_stop
}

test_a_failure_shows_its_diagram_field_checks_and_telegrams() {
	local range='texts("#s2 .tools output")[0].split(" ·")[0]'
	run_night
	view $PAGE#s2
	expect_page "$range" '"99.490 s to 105.740 s"'
	expect_page 'texts("#s2 .lane").slice(0, 2)' '["W1 jammed","W1"]'
	# The window from 3 s to 5 s, as shares of the 6.25 s in view.
	expect_page 'all("#s2 .check.bad .window").map(box => [box.x, box.width].map(length =>
		(length.baseVal.value / box.ownerSVGElement.width.baseVal.value).toFixed(2)))' '[["0.60","0.32"]]'
	expect_page 'texts("#s2 .diagram g:has(> .fault) > title")' '["injected from 100.230 s"]'
	browser_ask 'all("#s2 .diagram")[0].focus()'
	browser_press +
	expect_page "$range" '"102.365 s to 105.490 s"'
	browser_press 0
	expect_page "$range" '"0.000 s to 115.741 s"'

	expect_page 'texts("#s2 .tag.occupied + text")' '["TA"]'
	expect_page '["unset", "suspect"].map(name => all(`#s2 .plan .${name}`).length)' '[2,1]'
	expect_page 'texts("#s2 tr.bad td")' '["✗ fail","100.240 s","W1 is reverse","3 s to 5 s","never","","line 12"]'
	expect_page 'texts("#s2 td").filter(text => /^(set_route A-branch|accepted)$/.test(text))' '["set_route A-branch","accepted"]'
	expect_page 'all("#s2 .about a").map(link => link.getAttribute("href"))' \
		"$(jq -c '.scenarios[1] | ["./" + (.trace, .recording)]' "$RESULTS")"

	browser_ask 'location.hash = "s1"'
	expect_page 'texts("#s1 tbody tr:nth-child(2) td").slice(2, 6)' '["W1 is reverse","3.9 s to 4.2 s","4 s","100 ms"]'
	browser_ask 'location.hash = "s5"'
	expect_page 'texts("#s5 g:has(> .moment) > text")' '["⚠ hazard occupied_way at 0.340 s"]'
	finish
}

# The rows of the matrix, without the rules' texts.
matrix() {
	sed -nE '/^<tr><th scope="row">/ { s/<td class="quiet">.*<td class="marks">//; s/<[^>]*>/ /g; s/ +/ /g; s/^ | $//g; p }' $PAGE
}

test_the_matrix_has_every_rule_of_the_manual_and_marks_its_scenarios() {
	run_night
	expect_equal "$(matrix | grep '[0-9]$')" "OWN-1 ✓ met ✓1
RT-1 ○ not tested ✓1
RT-2 ○ not tested –3
RT-10 ✗ failing ✗2
SG-1 ✗ failing ✗2 ✓1"
	expect_equal "$(matrix | cut -d' ' -f1 | grep -v OWN | sort)" \
		"$(sed -nE 's/^- \*\*([A-Z]{2}-[0-9]+)\*\*.*/\1/p' "$ROOT"/docs/*.md | sort -u)"
}

test_users_text_stays_text() {
	local folder=$'<img src=x onerror=alert(1)> \'"\xff'
	mkdir "$folder"
	cp "$JUNCTION" "$folder"
	cat >"$folder/a.lua" <<-'LUA'
		local text = [[</script><!--<script>alert(1)</script><img src="//localhost/x">&amp;"']]
		scenario(text .. "\x1b\xff", { tags = { text } }, function()
		  covers(text)
		  log(text)
		  train { on = "TA", toward = "j1", name = "<img src=x>", speed = 0, length = 20 }
		  wait("1s")
		  check(false, text)
		end)
	LUA
	bench 1 run "$folder"
	iconv -f UTF-8 -t UTF-8 $PAGE >/dev/null
	change_record '.scenarios[0].timeline.telegrams = [{time_s: 1, from: "<img>", to: "<img>", kind: "<img>", text: "<img>", damage: "<img>"}]
		| .sites[0].plan.signals[0].name = "<img>" | .warnings = ["<img>"] | .scenarios[0].firmware = "<img>"'
	view $PAGE
	expect_page 'all("img, script:not([type])").length' 1
	expect_page 'texts(".name, .command code, summary .message")' "$(jq -c '.scenarios[0] | [.name, .message, .command]' "$RESULTS")"
	expect_page 'texts("#rules tbody th")[0]' "$(jq -c '.scenarios[0].covers[0]' "$RESULTS")"
	expect_page 'texts(".lane").includes("<img src=x>") && texts(".plan text").includes("<img>")' true
	browser_ask 'location.hash = "filter=" + encodeURIComponent("<!--<script>alert(1) [\\")'
	expect_page "$SHOWN.length" 0
	browser_ask 'location.hash = "filter=" + encodeURIComponent("<!--<script>alert(1)")'
	expect_page "$SHOWN.length" 1
	finish
}

test_each_command_runs_exactly_its_scenario_again() {
	local folder=$'-it\'s \xff $(here)' index command
	mkdir -- "$folder"
	cp -- "$JUNCTION" "$folder"
	cat >"$folder/a.lua" <<-'LUA'
		for _, name in ipairs { "a", "a b", "--it's `a` \"$x\" \\ !", "two\nlines\x1b\xff" } do
		  scenario(name, function() hold("A", "stop", math.random(1000) .. "ms") end)
		end
	LUA
	RAILBENCH=$BUILD/railbench
	bench 0 run --seed 7 --out first -- "$folder"
	for index in 0 1 2 3; do
		command=$(jq -r ".scenarios[$index].command" first/results.json)
		PATH=$BUILD:$PATH expect_exit 0 bash -c "$command"
		expect_result '[.scenarios[] | .name, .duration_s]' "$(jq -c ".scenarios[$index] | [.name, .duration_s]" first/results.json)"
	done
	bench 2 run --scenario b -- "$folder"
	expect_output "nothing to run" --scenario
}

headline() {
	sed -nE 's/.*<h1>(.*)<\/h1>/\1/p' $PAGE
}

test_only_a_whole_clean_run_is_headed_as_passed() {
	echo 'for i = 1, 2 do scenario("s" .. i, function() covers("OWN-1") expect("A", "stop") end) end' >a.lua
	bench 0 run a.lua --site "$JUNCTION"
	expect_equal "$(headline)" "✓ 2 scenarios passed"
	cp "$RESULTS" clean.json

	change_record '.scenarios[0] |= (.attempts = [. + {verdict: "fail", message: "at first"}])'
	expect_equal "$(headline)" "~ 1 scenario passed, 1 flaky"
	expect_equal "$(matrix | grep '^OWN-1 ')" "OWN-1 ? not shown ~1 ✓2"
	cp clean.json "$RESULTS"
	change_record '.scenarios[0] += {verdict: "error", cause: "rig", message: "the rig failed"}'
	expect_equal "$(headline)" "! 1 rig error"
	expect_equal "$(grep -oP 'class="group \w+" id="\K[a-z-]+' $PAGE | xargs)" "rig-errors passed"

	bench 0 run a.lua --site "$JUNCTION" --shard 1/2 --out half
	grep -q "only part 1 of 2" half/index.html
	bench 2 report half
	expect_equal "$(headline)" "! Incomplete run"
	grep -q 'Missing:.*shard' $PAGE
	bench 2 run missing.lua
	expect_equal "$(headline)" "! Incomplete run"
	echo 'scenario("s", function() skip("no") end)' >a.lua
	bench 2 run a.lua --site "$JUNCTION"
	expect_equal "$(headline)" "! Nothing was checked"
}

test_history_retries_and_damaged_telegrams_are_shown() {
	local site=$ROOT/scenarios/line/site.lua
	RAILBENCH=$BUILD/railbench
	# grant FAULTY: the first scenario fails if it is true, and the second if it is not.
	grant() {
		cat >a.lua <<-LUA
			scenario("the grant", function()
			  if $1 then inject("Brook>S2", "drop", { kind = "grant" }) end
			  operator("set_route", "AX1-P1F")
			  expect("AX1", "proceed", { within = "6s" })
			end)
			scenario("the other", function() check($1, "it is so") end)
		LUA
		bench 1 run a.lua --site "$site" --history history.db --retry 1
	}
	grant false
	grant true
	view $PAGE
	expect_page 'texts("header .trend")' '["new failure 1","mended 1"]'
	expect_page '[texts("#failed summary .remark b"), texts("#notable summary .remark b")]' '[["first attempt","new failure"],["mended"]]'
	expect_page 'texts("#s1 tr.doubt td").filter((_, index) => [1, 2, 4].includes(index))' '["Brook → S2","grant","✗ dropped"]'
	expect_page '/Aston → P1 state ×\d\d/.test(all("#s1")[0].innerText) && all("#s1 tbody tr").length < 50' true
	browser_ask 'all("#s1 .part:has(.attempt) > summary")[0].click()'
	expect_page 'all("#s1 .attempt .diagram > svg").length' 1
	browser_ask 'all("header .trend")[1].click()'
	expect_page "$SHOWN" '["the other"]'
	finish
}

test_a_campaign_shows_its_table_with_hazards_first_and_accepted_risks() {
	cp "$JUNCTION" .
	echo 'accept { target = "TB.clear", fault = "stuck_high", hazard = "occupied_way", reason = "<b>known</b>" }' >risks.lua
	cat >a.lua <<-'LUA'
		scenario("a wagon", function()
		  operator("set_route", "A-main")
		  wait("1s")
		  occupy("TB")
		  expect("A", "stop", { within = "50ms" })
		  wait("1s")
		end)
	LUA
	expect_exit 1 "$BUILD/railbench" campaign a.lua
	view $PAGE
	expect_page 'all(".group")[0].id' '"fmea-hazardous"'
	expect_page 'all("#fmea .item").length' "$(jq '.faults | length' railbench-out/fmea.json)"
	expect_page 'parseInt(texts("h1")[0].slice(2))' "$(jq .counts.not_accepted railbench-out/fmea.json)"
	expect_page 'texts("#fmea-accepted .item:first-child :is(th, .remark)")' '["TB.clear","accepted <b>known</b>"]'
	browser_ask 'all("#fmea-hazardous a")[0].click()'
	expect_page 'texts(".scenario[open] > summary .verdict")' '["✗ hazard"]'
	browser_ask 'location.hash = "filter=<b>known"'
	expect_page 'all(".group:not([hidden])").map(group => group.id)' '["fmea-accepted"]'
	finish
	cp $PAGE before.html
	expect_exit 1 "$BUILD/railbench" report railbench-out
	cmp $PAGE before.html
}

test_no_two_names_overlap_in_the_plan_of_a_shipped_site_or_a_ring() {
	mkdir ring
	cat >ring/site.lua <<-'LUA'
		site "ring"
		track { "a", "b", length = 100, section = "T1" }
		point "W1" { tip = "b", normal = "c", reverse = "d", length = 30, section = "T2" }
		track { "c", "a", length = 100, section = "T3" }
		point "W2" { tip = "d", normal = "e", reverse = "f", length = 30, section = "T4" }
		track { "e", "f", length = 100, section = "T5" }
		track { "far", "away", length = 100, section = "T6" }
	LUA
	echo 'scenario("s", function() expect("T1", "clear") end)' >ring/a.lua
	expect_exit 0 "$BUILD/railbench" run "$ROOT/scenarios" ring --scenario s
	expect_result '.sites[] | select(.name == "ring") | [.plan.joints[] | select(.kind == "cut")] | length' 4
	view $PAGE
	expect_page 'all(".site .plan svg:first-child").length' "$(($(find "$ROOT/scenarios" -name site.lua | wc -l) + 1))"
	expect_page 'all(".site .plan svg").flatMap(plan => [...plan.querySelectorAll("text")].flatMap((one, index, labels) =>
		labels.slice(0, index).filter(other => {
			const [a, b] = [one.getBBox(), other.getBBox()];
			return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
		}).map(other => `${one.textContent} on ${other.textContent}`)))' '[]'
	finish
}

test_five_thousand_scenarios_are_drawn_only_when_opened() {
	echo 'scenario("s", function() expect("A", "stop") end)' >a.lua
	bench 0 run a.lua --site "$JUNCTION"
	change_record '.scenarios[0] as $one | .scenarios = [range(1; 5001) | $one + {number: ., name: "case \(.)", key: "\(.)"}]'
	view $PAGE
	expect_page '[all(".scenario").length, all(".diagram, .scenario table").length, all("#passed")[0].open]' '[5000,0,false]'
	browser_ask 'location.hash = "filter=case+4321"'
	expect_page "$SHOWN" '["case 4321"]'
	browser_ask 'all("#s4321 summary")[0].click()'
	expect_page 'all(".diagram").length' 1
	finish
}
