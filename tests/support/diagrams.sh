# shellcheck shell=bash
# For end-to-end tests of diagrams.
source tests/support/e2e.sh

# run_diagrams STATUS SITE [OPTION...]: runs standard input as cases.puml. A line "== TITLE" begins a
# diagram. Each passes, or ends where a mark "--> VERDICT: MESSAGE" after two spaces says.
run_diagrams() {
	awk 'sub(/^== /, "") { if (NR > 1) print "@enduml"; print "@startuml"; $0 = "title " $0 }
		{ print } END { print "@enduml" }' >marked
	sed 's/  --> .*//' marked >cases.puml
	bench "$1" run cases.puml --site "${@:2}"
	expect_result '.scenarios | length' "$(grep -c '^@startuml' cases.puml)"
	mkdir -p marks
	sed -E '/  --> /!s/.*/-/' marked >marks/cases.puml
	local got
	got=$(jq -r '.scenarios[] | select(.verdict != "pass") | .verdict as $verdict
		| .message | split("\n")[] | sub(": "; ": \($verdict): ")' "$RESULTS")
	(cd marks && expect_marked cases.puml "$got")
}

# expect_messages FILE LIST: those that `diagram` finds, each as FROM>TO:TEXT, joined by " | ".
expect_messages() {
	bench 0 diagram --json "$1"
	expect_equal "$(jq -r '[.messages[] | "\(.from)>\(.to):\(.text)"] | join(" | ")' stdout)" "$2"
}

# expect_plantuml_accepts FILE...
expect_plantuml_accepts() {
	cat "$@" | JAVA_TOOL_OPTIONS=-Djava.awt.headless=true plantuml -charset UTF-8 -syntax >syntax ||
		fail "$(grep -A 3 ERROR syntax)"
	expect_equal "$(grep -c '^SEQUENCE' syntax)" $#
}
