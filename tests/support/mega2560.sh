# shellcheck shell=bash
# For tests on the emulated Mega.

# rig.lua: the built-in rig, with an emulator that records its time and stack in the file usage.
write_measuring_rig() {
	cat >rig.lua <<-END
		rig "emulated"
		board { firmware = "mega2560",
		        process = { "{bin}/railbench-mega2560", "--addresses", "{firmware_folder}/addresses.txt",
		                    "--usage", "$PWD/usage", "{firmware}", "{pins}" } }
	END
}

verdicts() {
	jq -c '[.scenarios[] | [.name, .verdict, [.checks[].passed]]]' "$1/results.json"
}

# largest COLUMN: of what the emulator has written to the file usage.
largest() {
	cut -d' ' -f"$1" usage | sort -n | tail -n 1
}

expect_time_and_stack_to_spare() {
	echo "worst cycle $(largest 1) us, stack $(largest 2) bytes"
	(($(largest 1) > 100 && $(largest 1) < 5000)) || fail "the worst cycle is not under half of 10 ms"
	(($(largest 2) > 100 && $(largest 2) < 1024)) || fail "the stack does not fit its reserve"
}
