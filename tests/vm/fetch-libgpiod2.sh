#!/usr/bin/env bash
# Unpacks libgpiod 2 from bookworm-backports into the folder that it is given. It uses the machine's
# own mirror, with package lists of its own, and installs nothing.
set -euo pipefail

out=$(realpath -m "$1")
rm -rf "$out"
mkdir -p "$out"/apt/{lists/partial,cache}
cd "$out/apt"

# shellcheck disable=SC2016 # apt's own placeholder
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Codename: bookworm' | sed -n 1p)
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror bookworm-backports main" \
	>sources.list
apt=(apt-get -qq -o Dir::Etc::sourcelist="$PWD/sources.list" -o Dir::Etc::sourceparts=/dev/null
	-o Dir::State::lists="$PWD/lists" -o Dir::Cache="$PWD/cache" -o APT::Sandbox::User="$(id -un)")

echo "Fetching libgpiod 2"
"${apt[@]}" update
"${apt[@]}" download libgpiod-dev/bookworm-backports libgpiod3
for package in ./*.deb; do
	dpkg-deb -x "$package" ..
done

cd "$out"
libraries=$(dirname "$(find "$out/usr" -name libgpiod.so)")
sed -e "s|^prefix=.*|prefix=$out/usr|" -e "s|^Libs: |Libs: -Wl,-rpath,$libraries |" \
	"$libraries/pkgconfig/libgpiod.pc" >libgpiod.pc
rm -rf apt
