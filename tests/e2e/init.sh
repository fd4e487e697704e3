# shellcheck shell=bash
# railbench init, and the annotations that it points editors to.
source tests/support/e2e.sh

ANNOTATIONS=$ROOT/docs/editor

test_a_new_site_passes_all_that_it_tells_the_user_to_run() {
	local line
	PATH=$BUILD:$PATH
	bench 0 init "deep/-Süd \"yard's\" 2"
	sed -n '/^Next:/,/^$/s/^  //p' stdout >next.sh
	expect_exit 0 bash -e next.sh
	expect_output 'site "Süd-yard-s-2" is in order' "3 passed, 0 failed" "scenarios/generic/"
	expect_equal "$(cat stderr)" ""

	cd deep/* || exit
	grep -oP '^\| .\Krailbench [^`]*' README.md | grep -v mega2560 >../../lines
	expect_equal "$(wc -l <../../lines)" 7
	while read -r line; do
		expect_exit 0 sh -c "$line"
		expect_no_output warning
	done <../../lines
	mkdir rigs
	railbench wiring site.lua --init >rigs/pi-1.lua
	bench 0 wiring site.lua --rig rigs/pi-1.lua

	rm risks.lua
	expect_exit 1 railbench campaign --target TB --shrink 0
}

test_init_overwrites_nothing() {
	mkdir own taken
	echo mine | tee own/README.md own/.gitignore taken/routes.lua >/dev/null
	ln -s ../elsewhere taken/site.lua
	bench 2 init taken
	expect_output "taken/routes.lua: is there already" "taken/site.lua: is there already"
	expect_equal "$(ls -A taken) $(cat taken/routes.lua)" $'routes.lua\nsite.lua mine'
	[[ ! -e elsewhere ]] || fail "it wrote through a link"

	(cd own && bench 0 init . && expect_output "README.md            was there")
	expect_equal "$(cat own/README.md own/.gitignore)" $'mine\nmine'
	bench 0 check own
	expect_output 'site "own"'
	bench 2 init own
}

test_init_takes_any_folder_name_and_says_why_it_cannot_start() {
	local name
	for name in ... $'bad\xff\e[31m' "$(printf 'ü%.0s' {1..120})"; do
		bench 0 init "$name"
		expect_no_output $'\e'
		bench 0 check "$name"
	done
	bench 2 init
	bench 2 init ""
	bench 2 init one two
	expect_output "name one folder"
	bench 2 init stdout/site
	expect_output "stdout/site: cannot be made a folder: Not a directory"

	# The second of its files is larger than this allows.
	# shellcheck disable=SC2016 # for the inner shell
	expect_exit 2 bash -c 'trap "" XFSZ; ulimit -f 1; exec "$0" init full' "$BUILD/railbench"
	expect_output "cannot be written: File too large"
	expect_equal "$(ls -A full)" ""

	mkdir bin
	cp "$BUILD/railbench" bin
	expect_exit 2 bin/railbench init lost
	expect_output "share/railbench/docs/examples/starter/site.lua: cannot be read; install railbench again"
	[[ ! -e lost ]] || fail "it made the folder"
}

# Lua that prints the globals which plain Lua lacks, and `require`.
PRINT_GLOBALS='
  local plain = " _G _VERSION assert collectgarbage coroutine error getmetatable ipairs math next pairs pcall"
    .. " print rawequal rawget rawlen select setmetatable string table tonumber tostring type utf8 warn xpcall "
  local names = {}
  for name in pairs(_G) do
    if not plain:find(" " .. name .. " ", 1, true) then names[#names + 1] = name end
  end
  error("globals: " .. table.concat(names, " ") .. ".")'

# expect_globals FILE...: the last command's globals are exactly those that these annotations define.
expect_globals() {
	expect_equal "$(grep -ohP -m 1 'globals: \K[^.]*' output)" \
		"$(cd "$ANNOTATIONS" && grep -ohP '^(function \K\w+(?=\()|\w+(?= =))' "$@" | LC_ALL=C sort | xargs)"
}

test_the_annotations_have_exactly_the_functions_of_each_kind_of_file() {
	local scenario_files=("$ANNOTATIONS"/scenario*.lua)
	bench 0 init .
	echo "$PRINT_GLOBALS" >probe.lua
	bench 2 check probe.lua
	expect_globals site.lua
	bench 2 wiring site.lua --rig probe.lua
	expect_globals rig.lua
	bench 2 campaign routes.lua --risks probe.lua
	expect_globals risks.lua
	bench 2 run probe.lua
	expect_globals "${scenario_files[@]}"
	mv probe.lua bindings.lua
	bench 2 run occupied-track.puml
	expect_globals bindings.lua "${scenario_files[@]}"
}

# alias_words NAME
alias_words() {
	cat "$ANNOTATIONS"/*.lua | sed -n "/^---@alias railbench.$1\$/,/^\$/p" | grep -oP '^---\| "\K\w+' | xargs
}

# table_words NAME: the words of that array in the program.
table_words() {
	grep -rhzoP "(?s) $1\\[\\] = \\{\\K.*?\\};" "$ROOT/bench" | grep -aoP '"\K\w+(?=")' | xargs
}

test_the_annotations_have_the_programs_words_options_and_site_table() {
	local keys
	bench 0 run --help
	expect_equal "$(alias_words FaultKind)" "$(sed -n '/^Faults/,$p' stdout | grep -oP '^  \K\w+' | xargs)"
	expect_equal "$(alias_words Hazard)" "$(table_words hazard_words)"
	expect_equal "$(alias_words Command)" "$(table_words verb_words)"
	expect_equal "$(grep -ohP 'function Train:\K\w+' "$ANNOTATIONS"/*.lua | xargs)" "$(table_words methods)"

	# Each key of a table that the program reads or hands out.
	keys=$(grep -rhoP --include='*.c' \
		'(\{ "(?=\w+", (true, )?\.\w+ = )|TIMER\("|\[OPTION_\w+\] = \{ "|(set_\w+|close_table)\(lua, ")\K\w+' \
		"$ROOT"/bench/{site,script,rigs,faults,campaign,diagram} | sort -u)
	(($(wc -l <<<"$keys") > 100)) || fail "the keys were not found"
	expect_equal "$(grep -ohP '(@field |\{ )\K\w+' "$ANNOTATIONS"/*.lua "$ROOT/scenarios/generic/lib/clauses/all.lua" |
		sort -u | comm -13 - <(echo "$keys"))" ""
}

test_the_annotations_agree_with_themselves() {
	cat "$ANNOTATIONS"/*.lua >all
	expect_equal "$(grep -L '^---@meta$' "$ANNOTATIONS"/*.lua)" ""
	expect_equal "$(grep -oP 'railbench\.\w+' all | sort -u)" \
		"$(grep -oP '@(class|alias) \Krailbench\.\w+' all | sort)"
	expect_equal "$(awk '/^---@param/ { sub(/\?$/, "", $2); named = named (named ? ", " : "") $2 }
		/^function/ { if (!index($0, "(" named ")")) print; named = "" }' all)" ""
}
