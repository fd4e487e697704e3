# shellcheck shell=bash
# make install, make uninstall and make deb; the man page and the completion.
source tests/support/e2e.sh

unset MAKEFLAGS MAKELEVEL PREFIX DESTDIR DEBFULLNAME DEBEMAIL

# Runs a command with no privileges, also when the tests run as root.
as_user() {
	if ((EUID == 0)); then
		setpriv --reuid=65534 --regid=65534 --clear-groups env HOME="$PWD" "$@"
	else
		"$@"
	fi
}

give_to_user() {
	((EUID != 0)) || chown -R 65534:65534 "$@"
}

# The test's own folder is closed to other users.
enter_open_folder() {
	OPEN=$(mktemp -d)
	trap 'chmod -R u+w "$OPEN"; rm -rf "$OPEN"' EXIT
	chmod 755 "$OPEN"
	give_to_user "$OPEN"
	cd "$OPEN" || exit
}

# A clone with the changes that are not yet committed, and with the objects, which saves the build.
make_clone() {
	git -C "$ROOT" rev-parse --git-dir >/dev/null 2>&1 || skip "the project is not in a Git repository"
	git clone --quiet --no-checkout --depth 1 "file://$ROOT" clone
	git -C "$ROOT" ls-files -z --cached --others --exclude-standard |
		tar -C "$ROOT" --null --ignore-failed-read -cT - | tar -C clone -x
	mkdir clone/build
	cp -r "$BUILD/objects" clone/build
	cp "$BUILD"/railbench{,-mega2560} clone/build
	give_to_user clone
}

make_here() {
	expect_exit "$1" make -s -C "$ROOT" BUILD="$BUILD" --old-file=all "${@:2}"
}

# use_installed PROGRAM PREFIX: all that needs the program's own files, from a user's folder.
use_installed() {
	local program=$1 home=$2/share/railbench
	expect_exit 0 as_user "$program" init "my halt"
	cd "my halt" || exit
	expect_equal "$(jq -r '."workspace.library"[]' .luarc.json)" "$home/docs/editor"
	[[ -e $home/docs/editor/scenario.lua ]] || fail "the annotations are missing"

	expect_exit 0 as_user "$program" run --jobs 1
	expect_output "3 passed, 0 failed"
	expect_exit 0 as_user "$program" run --generic --jobs 1
	expect_output "$home/scenarios/generic/"
	expect_result '[.rule_doubts, any(.rules[]; .standing == "met")]' '[[],true]'
	expect_exit 0 as_user "$program" soak site.lua --duration 5min
	expect_exit 0 as_user "$program" run --rig mega2560 --filter "A vehicle on the route"
	expect_result '[.scenarios[] | .verdict, (.firmware | split(" ")[0])]' '["pass","mega2560"]'
}

test_the_package_runs_a_users_site_with_no_source_tree() {
	enter_open_folder
	make_clone
	expect_exit 0 as_user make -s -C clone deb BUILD=build
	mv clone/build/railbench_*.deb railbench.deb
	rm -rf clone

	expect_exit 0 dpkg-deb --field railbench.deb
	expect_output "Version: $("$BUILD/railbench" --version | cut -d ' ' -f 2)" "Recommends: gcc-avr, avr-libc"
	for library in libc6 libglib2.0 libgpiod libjansson liblua5.4 libserialport libsimavr libsqlite3 libxml2; do
		grep -q "^Depends:.* $library" stdout || fail "it does not depend on $library"
	done
	expect_equal "$(dpkg-deb --contents railbench.deb | awk '{ print $1, $2 }' | LC_ALL=C sort -u | xargs)" \
		"-rw-r--r-- root/root -rwxr-xr-x root/root drwxr-xr-x root/root lrwxrwxrwx root/root"

	dpkg -x railbench.deb root
	dpkg-deb --info railbench.deb md5sums | (cd root && md5sum --check --quiet)
	expect_equal "$(find root -xtype l)" ""
	# What its copyright file says.
	expect_equal "$(cd root/usr/bin && grep -l libsimavr.so ./*)" ./railbench-mega2560
	use_installed "$OPEN/root/usr/bin/railbench" "$OPEN/root/usr"
}

test_an_installation_outlives_its_clone_and_may_be_moved_linked_and_read_only() {
	local prefix identity
	enter_open_folder
	prefix="$OPEN/the rack's tools"
	make_clone
	(umask 077 && expect_exit 0 as_user make -s -C clone install BUILD=build PREFIX="$OPEN/first place")
	rm -rf clone
	mv "first place" "$prefix"
	expect_equal "$(find "$prefix" ! -perm -o+r)" ""
	chmod -R a-w "$prefix"
	ln -s "$prefix/bin/railbench" link

	expect_exit 0 as_user "$prefix/bin/railbench-nightly" night sim \
		"$prefix/share/railbench/scenarios/junction" --tag smoke --jobs 1
	use_installed "$OPEN/link" "$prefix"

	# Built from the same sources, so a board that one of the two has flashed suits the other.
	expect_exit 0 as_user "$OPEN/link" firmware site.lua --board linux
	identity=$(grep -oE 'linux [0-9a-f]{8}' stdout)
	CC=true expect_exit 0 "$BUILD/railbench" firmware site.lua --board linux --out from-the-tree
	expect_output "$identity"
}

test_uninstall_removes_what_was_installed_and_nothing_else() {
	local before where=(DESTDIR="$PWD/dest dir" PREFIX=/opt/rail) home="dest dir/opt/rail/share/railbench"
	mkdir -p "dest dir"/opt/rail/{bin,share/man/man1}
	touch "dest dir/opt/rail/bin/railbench-mine"
	before=$(find "dest dir" | sort)

	make_here 0 install "${where[@]}"
	! grep -rl "dest dir" "dest dir" || fail "DESTDIR is named in what was installed"
	diff -r "$ROOT/scenarios/generic" "$home/scenarios/generic"
	touch "$home/scenarios/generic/old.lua"
	echo "file share/railbench/scenarios/generic/old.lua" >>"$home/installed.txt"
	make_here 0 install "${where[@]}"
	[[ ! -e $home/scenarios/generic/old.lua ]] || fail "an older version's scenario was left"
	make_here 0 uninstall "${where[@]}"
	expect_equal "$(find "dest dir" | sort)" "$before"

	make_here 2 uninstall "${where[@]}"
	expect_output "has put nothing under"

	make_here 0 install DESTDIR="$PWD/other"
	touch other/usr/local/share/railbench/scenarios/mine.lua
	make_here 0 uninstall DESTDIR="$PWD/other"
	expect_equal "$(find other ! -type d -o -empty)" other/usr/local/share/railbench/scenarios/mine.lua
}

test_install_and_uninstall_change_nothing_where_they_cannot_finish() {
	local list=prefix/share/railbench/installed.txt before
	make_here 2 install PREFIX=relative DESTDIR="$PWD/"
	expect_output 'PREFIX must be an absolute path, not "relative"'

	mkdir blocked
	touch blocked/share
	make_here 2 install PREFIX="$PWD/blocked"
	expect_output "blocked/share is no folder that you can write to"
	expect_equal "$(ls blocked)" share

	make_here 0 install PREFIX="$PWD/prefix"
	touch mine
	before=$(find prefix -type f ! -name installed.txt | sort)
	echo "file ../mine" >>"$list"
	make_here 2 uninstall PREFIX="$PWD/prefix"
	expect_output "installed.txt is damaged"
	rm mine "$list"
	make_here 2 install PREFIX="$PWD/prefix"
	expect_output "remove that package first"
	expect_equal "$(find prefix -type f | sort)" "$before"
}

commands() {
	"$BUILD/railbench" --help | grep -oP '^  \K[a-z]+'
}

test_the_man_page_has_no_warning_and_every_line_of_the_help() {
	local command line
	(cd "$ROOT" && bash bench/package/man-page.sh "$BUILD/railbench") >railbench.1
	expect_exit 0 groff -man -Tutf8 -ww -z railbench.1
	expect_equal "$(cat output)" ""
	groff -man -Tascii -P-cbou -rLL=500n railbench.1 | tr -s ' \n' ' ' | tr -d '()' >output
	{
		for command in $(commands); do "$BUILD/railbench" "$command" --help; done
		"$ROOT/docs/examples/rack/railbench-nightly" --help
	} | sed -E '/^(Options|Faults that|  --help)/d; s/^(Usage|Exit status): //' | tr -s ' ' | tr -d '()' | sort -u >lines
	(($(wc -l <lines) > 100)) || fail "the help was not read"
	while read -r line; do
		grep -qF -- "$line" output || fail "the man page lacks: $line"
	done <lines
	expect_no_output @
}

# completions WORD...: what Tab offers at the end of the last word.
completions() (
	set +euo pipefail
	# shellcheck source=bench/package/completion.bash
	source "$ROOT/bench/package/completion.bash"
	COMP_WORDS=("$BUILD/railbench" "$@") COMP_CWORD=$#
	"$(complete -p railbench | cut -d ' ' -f 3)" "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	printf '%s\n' "${COMPREPLY[@]}" | LC_ALL=C sort | paste -sd ,
)

test_the_completion_completes() {
	local pair word words
	mkdir "my site"
	touch "my rig.lua"
	expect_equal "$(completions c)" campaign,check,compile
	expect_equal "$(completions --v)" --version
	expect_equal "$(completions run --un)" --unchecked
	expect_equal "$(completions soak --epi)" --episode,--episode-length
	expect_equal "$(completions run m)" "my rig.lua,my site"
	expect_equal "$(completions run --list m)" "my rig.lua,my site"
	expect_equal "$(completions run --rig m)" "mega2560,my rig.lua,my site"
	expect_equal "$(completions run --rig = s)" sim
	expect_equal "$(completions run --out =)" "my site"
	expect_equal "$(completions init m)" "my site"
	expect_equal "$(completions run --seed '')" ""
	expect_equal "$(completions campaign --fault stuck)" stuck_high,stuck_low
	expect_equal "$(completions nonsense --)" ""

	# These few words are the completion's own.
	for pair in "campaign --mode" "soak --faults" "firmware --board"; do
		words=$(completions "${pair% *}" "${pair#* }" '')
		[[ $words == *,* ]] || fail "$pair has no words"
		"$BUILD/railbench" "${pair% *}" --help | grep -e "^  ${pair#* } " >output
		for word in ${words//,/ }; do expect_output "$word"; done
	done
}
