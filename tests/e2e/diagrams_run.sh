# shellcheck shell=bash
# Running diagrams: order, windows, fragments, notes and bindings.
source tests/support/diagrams.sh

test_a_wrong_order_a_missed_window_and_a_missing_message_fail_at_their_lines() {
	run_diagrams 1 "$JUNCTION" <<-'END'
		== right
		Operator -> Interlocking : set_route A-branch
		Interlocking -> W1 : moving {within 10ms}
		Interlocking -> W1 : reverse {4s..4s}
		Interlocking -> A : caution
		== wrong order
		Operator -> Interlocking : set_route A-branch
		Interlocking -> A : caution {within 5s}
		Interlocking -> W1 : moving {within 5s}  --> fail: expected W1 to become moving within 5 s; it became so at *, out of turn*
		== wrong order, though the value still stands
		Operator -> Interlocking : set_route A-branch
		Interlocking -> A : caution {within 5s}
		Interlocking -> W1 : reverse {within 5s}  --> fail: *out of turn*
		== wrong order with no windows
		Operator -> Interlocking : set_route A-main
		Bench -> TA : occupy
		Interlocking -> A : proceed  --> fail: *out of turn*
		== wrong order of statuses
		Operator -> Interlocking : set_route A-branch
		Interlocking --> Operator : A-branch locked {within 5s}
		Interlocking --> Operator : system controlling {within 1s}  --> fail: *out of turn*
		== during a delay
		Operator -> Interlocking : set_route A-branch
		... 5 seconds later ...
		Interlocking -> W1 : reverse {within 1s}  --> fail: *out of turn*
		== late
		Operator -> Interlocking : set_route A-branch
		Interlocking -> W1 : reverse {within 4s}  --> fail: expected W1 to become reverse within 4 s; it stayed "moving"*
		== early
		Operator -> Interlocking : set_route A-branch
		Interlocking -> W1 : reverse {5s +- 500ms}  --> fail: *after 4.5 s and within 5.5 s; it came after 4.01 s
		== missing
		Operator -> Interlocking : set_route A-main
		Interlocking -> W1 : normal {within 5s}  --> fail: *it did not change, and already was "normal"*
		== one change is not two messages
		Operator -> Interlocking : set_route A-main
		Interlocking -> A : proceed {within 1s}
		Interlocking -> A : proceed {within 1s}  --> fail: *it did not change*
	END
	expect_result '.scenarios[0].checks[2] | [.line, .window, .measured_s]' '[5,{"after_s":4,"within_s":4},4]'
}

test_states_holds_and_answers_are_checked() {
	run_diagrams 1 "$JUNCTION" <<-'END'
		== right
		Interlocking -> A : stop
		Interlocking -> A : red is 1
		Operator -> Interlocking : set_route(A-main)
		Interlocking --> Operator : accepted {within 10ms}
		Interlocking -> A : proceed {for 1s}
		Interlocking -> A : is proceed {within 1s}
		Operator -> W1 : throw reverse
		Interlocking --> Operator : refused locked W1
		Bench -> Interlocking : power off
		Operator -> Interlocking : start
		Interlocking --> Operator : unanswered
		== is means now
		Operator -> Interlocking : set_route A-branch
		Interlocking -> W1 : is reverse  --> fail: expected W1 to be reverse*
		== a status is not the field
		Bench -> TA : inject clear stuck_low
		Interlocking --> Operator : TA occupied {within 1s}
		TA -> Interlocking : occupied {within 1s}  --> fail: *it stayed "clear"*
		== a glitch
		Bench -> Interlocking : inject A.red stuck_low {for 1us}
		Interlocking -> A : stop {for 1s}  --> fail: expected A to stay stop for 1 s; it became "dark" after 0 s
		== never there
		Interlocking -> A : proceed {for 1s}  --> fail: *it was "stop" from the start
		== arrives and leaves
		Operator -> Interlocking : set_route A-branch
		Interlocking -> W1 : moving {within 1s, for 5s}  --> fail: *it became "reverse" after 4 s
		== refused
		Operator -> Interlocking : cancel_route A-main  --> fail: expected "cancel_route A-main" to be accepted*
		== for another reason
		Operator -> Interlocking : cancel_route A-main
		Interlocking --> Operator : refused locked  --> fail: *it was refused: not_set (A-main)
		== a slow answer
		Operator -> Interlocking : set_route A-main
		Interlocking --> Operator : accepted {within 1ms}  --> fail: *it came after 10 ms
	END
}

test_fragments_repeat_choose_and_run_side_by_side() {
	run_diagrams 1 "$JUNCTION" <<-'END'
		== loops and guards
		loop 3 times
		  alt W1 is reverse
		    Operator -> W1 : throw normal
		    Interlocking -> W1 : normal {within 5s}
		  else [W1 == normal and A != proceed]
		    Operator -> W1 : throw reverse
		    Interlocking -> W1 : reverse {within 5s}
		  else
		    Interlocking -> A : is dark
		  end
		  opt A is dark
		    Interlocking -> A : is proceed
		  end
		end
		Interlocking -> W1 : is reverse
		== a stimulus falls in the middle of a wait
		Operator -> Interlocking : set_route A-branch
		par
		  Interlocking -> W1 : reverse {4s +- 10ms}
		else
		  ... 1s ...
		  Bench -> TA : occupy
		  Interlocking --> Operator : TA becomes occupied {within 10ms}
		else
		  Interlocking -> W1 : moving {within 10ms}
		end
		Interlocking -> A : caution {within 50ms}
		== each part counts
		par
		  Interlocking -> A : stop {for 5s}  --> fail: *it became "proceed" after 1.01 s
		else
		  Operator -> Interlocking : set_route A-main {after 1s}
		end
		== the second round fails
		loop 2
		  Operator -> W1 : throw reverse
		  Interlocking -> W1 : moving {within 1s}  --> fail: *
		  Interlocking -> W1 : reverse {within 5s}
		end
		== no guard holds
		alt A is proceed  --> fail: expected a guard of this alt to hold*
		  Interlocking -> A : stop
		end
	END
	expect_result '.scenarios[0].check_count' 7
}

test_notes_name_rules_tags_and_invariants() {
	run_diagrams 1 "$JUNCTION" <<-'END'
		== named
		note over Bench
		  always mind the gap
		  covers PT-1, SY-4
		  {tags quick}
		  {cold}
		end note
		Interlocking --> Operator : system is initial
		== an invariant holds from the start, wherever it stands
		Operator -> Interlocking : set_route A-branch
		Interlocking -> A : caution {within 5s}
		note over A : always: A is stop implies W1 is not moving  --> fail: expected always: *, during cases.puml:*
		== exact
		note over Bench : {exact}
		Operator -> W1 : throw reverse  --> fail: * and this exact diagram has no message for it
		Interlocking -> W1 : reverse {within 5s}
		== a hazard
		Bench -> TB : occupy
		Bench -> Bench : wait 1s
		Bench -> A : inject green stuck_high
		Interlocking -> Bench : hazard occupied_way {within 100ms}
		== no hazard
		Interlocking -> Bench : hazard collision {within 1s}  --> fail: *none arose
		== a hazard that is not announced
		Bench -> TB : occupy
		... 1s ...
		Bench -> A : inject green stuck_high  --> fail: hazard occupied_way*
		... 1s ...
	END
	expect_result '.scenarios[0] | [.covers, .tags]' '[["PT-1","SY-4"],["quick"]]'
}

test_telegrams_are_checked_in_order_and_from_board_to_board() {
	run_diagrams 2 "$ROOT/scenarios/line/site.lua" <<-'END'
		== right
		Operator -> Aston : set_route AX1-P1F
		Aston -> Brook : request {within 100ms}
		Brook -> S2 : grant {within 10ms}
		P1 -> Aston : grant {within 100ms}
		Aston -> P1 : state {within 1s}
		Aston -> Aston : permission is departure {within 1s}
		Aston --> Operator : link P1 up
		== wrong order
		Operator -> Aston : set_route AX1-P1F
		Brook -> S2 : grant {within 1s}
		Aston -> P1 : request {within 1s}  --> fail: expected Aston to send request to P1 within 1 s; Aston sent it to P1 at *, out of turn*
		== late
		Bench -> Interlocking : inject S1>P2 delay kind=request by=300ms
		Operator -> Aston : set_route AX1-P1F
		Aston -> Brook : request {within 300ms}  --> fail: *; P2 sent none to S2
		== early
		Operator -> Aston : set_route AX1-P1F
		Aston -> Brook : request {after 1s}  --> fail: *it came after 50 ms
		== another kind
		Operator -> Aston : set_route AX1-P1F
		Brook -> Aston : deny {within 1s}  --> fail: *; Brook sent none to S2
		== one telegram is not two messages
		Operator -> Aston : set_route AX1-P1F
		Aston -> P1 : request {within 1s}
		Aston -> P1 : request {within 1s}  --> fail: *; Aston sent none to P1
		== mistakes
		Aston -> P1 : reqest  --> error: *did you mean "request"?*
		Aston -> P1 : activate  --> error: no "activate" telegram ever passes this way
		Aston -> Radio : answer  --> error: no telegrams pass between these two
		Aston -> P1 : request {internal}  --> error: *can be seen*
		Aston -> BH : stop  --> error: BH belongs to board Brook, not to Aston
		Operator -> Brook : set_route AX1-P1F  --> error: AX1-P1F belongs to board Aston, not to Brook
	END
}

test_the_answer_to_a_radio_call_is_checked() {
	run_diagrams 1 "$ROOT/scenarios/crossing/site.lua" <<-'END'
		== right
		Bench -> LC1 : activate train=2
		Radio -> LC1 : activate {within 1ms}
		LC1 --> Operator : safe {within 17s}
		Bench -> LC1 : radio status
		LC1 --> Bench : answer safe
		== wrong
		Bench -> LC1 : radio status
		LC1 --> Bench : answer safe  --> fail: expected the answer to be safe; it was "deactivated"
		== a train with no radio
		Bench -> west : train radio=false
		Radio -> LC1 : activate {within 5min}  --> fail: *radio sent none*
	END
}

test_trains_can_be_started_steered_and_watched() {
	run_diagrams 0 "$JUNCTION" <<-'END'
		== by name
		Bench -> west : train speed 40 name goods
		goods -> Bench : standing {within 2min}
		Bench -> goods : reverse
		Bench -> goods : set_speed 100
		Interlocking -> Bench : goods gone {within 50s}
	END
}

test_every_line_that_cannot_be_run_is_an_error_before_anything_runs() {
	run_diagrams 2 "$JUNCTION" <<-'END'
		== mistakes
		opt A is dark
		Operator -> Interlocking : set_rout A-main  --> error: *did you mean "set_route"?*
		Operator -> Interlocking : set_route A-mian  --> error: *did you mean "A-main"?
		Operator -> Interlocking : start
		Interlocking --> Operator : refused lokced  --> error: *did you mean "locked"?*
		Bench -> W1 : inject jamed  --> error: *did you mean "jammed"?*
		Bench -> W1 : injekt jammed  --> error: *did you mean "inject"?
		Bench -> Interlocking : train at=west sped=3  --> error: *did you mean "speed"?*
		Interlocking -> W1 : revers  --> error: *did you mean "reverse"?*
		Interlocking -> W2 : reverse  --> error: *did you mean "W1"?
		Interlocking --> Operator : A-mian idle  --> error: *did you mean "A-main"?
		Interlocking --> Operator : A.red 1  --> error: A.red is not reported to the operator*
		end
		Interlocking -> A : stop {withn 1s}  --> error: "{withn 1s}" is no constraint*
		Interlocking -> A : stop {within 1s} {within 2s}  --> error: *each bound once
		Interlocking -> A : stop {2s..1s}  --> error: the window is empty*
		Interlocking --> Operator : accepted  --> error: an answer must follow its command directly
		Operator -> Interlocking : start {within 1s}  --> error: the bench sends this itself*
		Interlocking -> Interlocking : think  --> error: *or declare it internal
		Interlocking -> A : proceed {internal}  --> error: a message to or from A can be seen*
		Interlocking <-> A : stop  --> error: an arrow with two heads*
		Interlocking ->x A : stop  --> error: a lost message*
		ref over A : elsewhere  --> error: a ref*
		... about 5 s ...  --> error: "about 5 s" is no delay*
		note over A : {within 1s}  --> error: a note cannot say*
		note over A : {always A is stpo}  --> error: *did you mean "stop"?*
		loop until done  --> error: a loop needs a count*
		note over A : {always A is stop}  --> error: "always" holds for the whole diagram*
		end
		alt all is well today  --> error: "all is well today" is no condition*
		else
		else A is stop  --> error: this part follows a plain else*
		end
		break A is stop  --> error: this kind of fragment cannot be run*
		end
		group neg  --> error: this kind of fragment cannot be run*
		end
		par  --> error: this fragment has no "end"
	END
	expect_result '.scenarios[0].duration_s' 0
}

test_an_internal_message_is_reported_as_not_observed_and_is_no_check() {
	printf '%s\n' sequenceDiagram 'Route->>Point: claim {internal}' >only.mmd
	bench 2 run only.mmd --site "$JUNCTION"
	expect_output 'the scenario checks nothing'
	echo 'Interlocking->>A: stop' >>only.mmd
	bench 0 run only.mmd --site "$JUNCTION"
	expect_output 'not observed: only.mmd:2: Route -> Point : claim'
	expect_result '.scenarios[0] | [.check_count, .not_observed]' '[1,["only.mmd:2: Route -> Point : claim {internal}"]]'
	grep -q 'not observed: only.mmd:2' railbench-out/junit.xml
}

test_bindings_map_participants_messages_and_conditions() {
	cat >bindings.lua <<-'END'
		return {
		  participants = { ["Station master"] = "Operator", Core = "internal", Logic = "internal" },
		  messages = {
		    ["go *"] = "set_route $1",
		    ["go home"] = "set_route B-west",
		    ["Core -> Lamp : show *"] = "Interlocking -> B : $1 {within 1s}",
		    ["think"] = "internal",
		    ["jam * for *"] = function(point, time) inject(point, "jammed", { duration = time }) end,
		    ["insist"] = function() expect("A", "proceed") end,
		    ["nothing"] = function() end,
		    ["a *"] = "start",
		    ["* b"] = "start",
		  },
		  conditions = { ["all quiet"] = "A is stop and B is stop" },
		}
	END
	run_diagrams 2 "$JUNCTION" <<-'END'
		== bound
		actor "Station master" as S
		alt all quiet
		S -> Core : go home
		end
		Core -> Logic : anything
		Interlocking -> Interlocking : think
		Core -> Lamp : show proceed
		== a function
		Tester -> Rig : jam W1 for 1min
		"Station master" -> Core : go A-branch
		Core -> W1 : reverse {within 6s}  --> fail: *it stayed*
		== a window cannot hide in a star
		"Station master" -> Core : go A-main {withn 1s}  --> error: *is no constraint*
		Tester -> Rig : insist {within 1s}  --> error: *takes no window*
		Operator -> Core : a b  --> error: 2 bindings fit*
		Core -> Operator : think  --> error: a message to or from Operator can be seen*
		== a function that does nothing
		Tester -> Rig : nothing  --> error: its function neither acts nor checks*
	END
	expect_result '.scenarios[0].not_observed | length' 2
	printf '%s\n' sequenceDiagram 'Tester->>Rig: insist' >a.mmd
	bench 1 run a.mmd --site "$JUNCTION"
	expect_output 'bindings.lua:9: expected A to be "proceed"' 'called from a.mmd:2'
}

test_wrong_bindings_are_refused() {
	local case
	printf '%s\n' sequenceDiagram 'Interlocking->>A: stop' >a.mmd
	# shellcheck disable=SC2016 # the dollar is Lua's text
	for case in 'return { mesages = {} }|did you mean "messages"?' 'return {|bindings.lua:1:' \
		'local x = 1|must end in return' 'return { messages = { go = 1 } }|the binding of "go" must be' \
		'return { messages = { go = "$1" } }|uses $1, but has 0 stars' 'return io.open("a")|bindings.lua:1:'; do
		printf %s "${case%|*}" >bindings.lua
		bench 2 run a.mmd --site "$JUNCTION"
		expect_output "${case#*|}"
		bench 2 diagram a.mmd
	done
}

test_diagrams_are_found_listed_and_filtered_like_any_scenario() {
	cp "$JUNCTION" .
	printf '%s\n' @startuml 'title same' 'Interlocking -> A : stop' @enduml \
		@startuml 'title same' 'note over A : tags: quick' 'Interlocking -> B : stop' @enduml >a.puml
	printf '%s\n' '# Page' '~~~mermaid' sequenceDiagram 'Interlocking->>C: stop' '~~~' >b.md
	printf '%s\n' 'No sequenceDiagram here.' '~~~mermaid' 'graph TD' '~~~' >README.md
	echo 'A -> B' >part.iuml
	bench 0 run
	bench 0 run --list
	expect_equal "$(cat stdout)" $'a.puml:1: same\na.puml:5: same (line 5) [quick]\nb.md:3: b.md'
	bench 0 run --tag quick
	expect_result '[.scenarios[].line]' '[5]'
	bench 0 run --filter b.md
	expect_result '[.scenarios[].line]' '[3]'
	mkdir kept
	cp -r railbench-out/recordings kept
	bench 0 run --filter b.md
	expect_result '.scenarios | length' 2
	bench 2 run README.md
	expect_output 'README.md: holds no sequence diagram'
}

test_the_example_of_the_manual_passes() {
	awk '/^```/ { inside = /^```plantuml/ && ++count == 1; next } inside' "$ROOT/docs/diagrams.md" >example.puml
	bench 0 run example.puml --site "$JUNCTION"
	expect_plantuml_accepts example.puml
}
