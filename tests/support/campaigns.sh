# shellcheck shell=bash
# For the tests of fault campaigns.

FMEA=railbench-out/fmea.json

# A copy of the junction without its risks, and two scenarios for it.
write_junction() {
	cp "$JUNCTION" site.lua
	cat >cases.lua <<'LUA'
scenario("a vehicle holds the route back", function()
  occupy("TB")
  wait("1s")
  refused("set_route", "A-main")
  hold("A", "stop", "2s")
end)
scenario("a train takes the branch", function()
  operator("set_route", "A-branch")
  expect("A", "caution", { within = "5s" })
  local goods = train { at = "west", speed = 100 }
  expect("A-branch", "idle", { within = "1min" })
  expect(goods, "standing", { within = "1min" })
end)
LUA
}

write_starter() {
	bench 0 init .
}

# expect_row TARGET VARIANT FILTER JSON
expect_row() {
	expect_equal "$(jq -c --arg target "$1" --arg variant "$2" \
		".faults[] | select(.target == \$target and .variant == \$variant) | $3" "$FMEA")" "$4"
}
