# shellcheck shell=bash
# The core as a board's compiler sees it.
source tests/support/e2e.sh

compile_for_avr() {
	avr-gcc -mmcu=atmega2560 -std=c11 -ffreestanding -Os -Wall -Wextra -Wconversion -Wshadow -Werror \
		-I"$ROOT" -c "$@"
}

test_the_core_and_the_shipped_tables_compile_where_int_has_16_bits() {
	bench 0 compile "$JUNCTION" --out junction.c
	bench 0 compile "$STATION" --out station.c
	compile_for_avr "$ROOT"/interlocking/{core,protocol}/*.c junction.c station.c
	avr-nm junction.o >output
	expect_output site_tables
}

test_the_core_has_no_globals_and_needs_no_library() {
	compile_for_avr "$ROOT"/interlocking/{core,protocol}/*.c
	avr-ld -m avr6 -r ./*.o -o core.all
	expect_equal "$(avr-objdump -t ./*.o | grep -E ' O (\.data|\.bss|\*COM\*)')" ""
	# What is left is the compiler's own integer helpers. Floating point would show as "sf".
	expect_equal "$(avr-nm -u core.all | awk '$2 !~ /^(__|mem(set|cpy)$)/ || $2 ~ /sf/')" ""
}
