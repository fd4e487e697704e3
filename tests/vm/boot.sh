#!/usr/bin/env bash
# Boots the VM around one build of the bench, and prints what its tests say, as TAP.
# Usage: boot.sh KERNEL-FOLDER BUILD-FOLDER
set -euo pipefail
cd "$(dirname "$0")/../.."

kernel=$1 build=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/root
mkdir -p "$root"/{bin,dev,etc,proc,sys,tmp,run/lock,config,railbench/scenarios}

"$build/railbench" firmware scenarios/junction --board linux --out "$work" >"$work/built"
sed -n 's/^Identity: *//p' "$work/built" >"$root/railbench/identity"
sed -n 's/^Built: *//p' "$work/built" >"$root/railbench/library"
"$build/railbench" firmware tests/vm/pair --board linux --out "$work" >/dev/null
cp -r tests/vm/pair "$root/railbench"
for board in A B; do
	cp "$work/pair-$board-linux/interlocking" "$root/bin/pair-$board"
	awk '!/^#/ { $1 = "board" (board == "B"); print }' board=$board "$work/pair-$board-linux/pins.txt" \
		>"$root/railbench/pair-$board-pins.txt"
done
cp "$build/railbench" "$build/line-tool" "$work/junction-linux/interlocking" "$root/bin"
for program in "$root"/bin/*; do
	ldd "$program" | grep -o '/[^ ]*'
done | sort -u | xargs cp --dereference --parents -t "$root"
cp "$(command -v busybox)" "$root/bin"
cp "$kernel"/*.ko "$root"
cp -r scenarios/junction "$root/railbench/scenarios"
cp "$work/junction-linux/pins.txt" tests/vm/guest/* "$root/railbench"
mv "$root/railbench/init.sh" "$root/init"
(cd "$root" && find . | busybox cpio -o -H newc 2>/dev/null) >"$work/initrd"

# The guest's clock counts instructions, and jumps while it is idle. So it runs like a slow but
# undisturbed machine, however busy the host is. Its second and third UART are crossed, and so
# are two more on the PCI bus.
timeout 2000 qemu-system-x86_64 -accel tcg -icount shift=1,sleep=off -smp 1 -m 1024 -nic none \
	-nodefaults -display none -no-reboot -kernel "$kernel/vmlinuz" -initrd "$work/initrd" \
	-append "console=ttyS0 quiet panic=-1 mitigations=off tsc=reliable 8250.nr_uarts=8 TESTS=${VM_TESTS-}" \
	-serial "file:$work/console" \
	-chardev "socket,id=bench,path=$work/uart,server=on,wait=off" -serial chardev:bench \
	-chardev "socket,id=board,path=$work/uart" -device isa-serial,chardev=board,index=2,irq=4 \
	-chardev "socket,id=bench2,path=$work/uart2,server=on,wait=off" -device pci-serial,chardev=bench2 \
	-chardev "socket,id=board2,path=$work/uart2" -device pci-serial,chardev=board2 || true

tr -d '\r' <"$work/console"
grep -q '^all tests have run' "$work/console" && ! grep -q '^not ok' "$work/console"
