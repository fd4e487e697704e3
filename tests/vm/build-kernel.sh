#!/usr/bin/env bash
# Fetches Debian's kernel without installing it, and builds the simulated GPIO chips for it.
# Leaves vmlinuz and the modules in the folder that it is given.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
out=$(realpath -m "$1")
work=$out/work
rm -rf "$out"
mkdir -p "$work/module"
cd "$work"

fetch() {
	local image release
	image=$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image-/ { print $2; exit }')
	release=${image#linux-image-}
	series=$(cut -d. -f1,2 <<<"$release")
	headers=$work/root/usr/src/linux-headers-$release
	[[ -n $release ]] && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$image" \
		"linux-headers-$release" "linux-headers-${release%-amd64}-common" \
		"linux-kbuild-$series" "linux-source-$series"
}

echo "Fetching Debian's kernel, its headers and its source (about 220 MB)"
# The mirror keeps only its newest kernel, so old package lists name one that is gone.
fetch || {
	if ((EUID == 0)); then apt-get update -qq; else sudo apt-get update -qq; fi || true
	fetch
}

for package in linux-*.deb; do
	dpkg-deb -x "$package" root
done
cp root/boot/vmlinuz-* "$out/vmlinuz"
find root/lib/modules -name configfs.ko -exec cp {} "$out" \;
tar -xJf "root/usr/src/linux-source-$series.tar.xz" -C module --occurrence --transform 's|.*/||' \
	"linux-source-$series"/{drivers/gpio/gpio-sim.c,drivers/gpio/gpiolib.h,kernel/irq/irq_sim.c}

# Debian builds neither file. Outside the kernel, irq_sim needs a licence and an exported function.
cd module
sed -i 's/handle_simple_irq(irq_to_desc(irqnum))/generic_handle_irq(irqnum)/' irq_sim.c
printf '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n' >>irq_sim.c
cp "$here/wired_gpio_sim.c" .
echo 'obj-m := irq_sim.o wired_gpio_sim.o' >Kbuild
sed -i "s|/usr/src/|$work/root/usr/src/|" "$headers/Makefile"
env -u MAKEFLAGS make -s -C "$headers" M="$PWD" CONFIG_DEBUG_INFO_BTF_MODULES= modules
cp irq_sim.ko wired_gpio_sim.ko "$out"
cd "$out"
rm -rf "$work"
touch complete
