-- Two of a kind work apart, and each counts for the state of the system.

for _, names in ipairs({ { "K1", "K2" }, { "K2", "K1" } }) do
  local lock, other = table.unpack(names)

  scenario("releasing " .. lock .. " leaves " .. other .. " locked", function()
    covers("LK-1", "SY-3")
    always(other .. " stays locked", function()
      return read(other) == "locked" and read(other .. ".status") == "locked"
    end, { fault_free = true })
    operator("release_lock", lock)
    expect(lock, "released", { within = "50ms" })
    expect(lock .. ".status", "released", { within = "50ms" })
    expect("system", "controlling", { within = "50ms" })
    take_key(lock)
    expect(lock .. ".status", "open", { within = "31s" })
    hold("system", "controlling", "1s")
    return_key(lock)
    expect("system", "basic", { within = "250ms" })
  end)
end

for _, names in ipairs({ { "LC1", "LC2" }, { "LC2", "LC1" } }) do
  local crossing, other = table.unpack(names)

  scenario("a call to " .. crossing .. " leaves " .. other .. " open", function()
    covers("LC-1", "LC-3", "SY-3")
    always(other .. " stays dark", function()
      return read(other .. ".lights") == "off"
    end, { fault_free = true })
    radio("activate", crossing)
    expect("system", "controlling", { within = "50ms" })
    expect(crossing .. ".status", "safe", { within = "16.2s" })
    local status, may_pass = radio("status", other)
    check(status == "deactivated" and not may_pass, "the train may not pass the other crossing")
  end)
end

scenario("a restart finds each crossing as it was left", function()
  covers("LC-10")
  radio("activate", "LC2")
  expect("LC2.status", "safe", { within = "16.2s" })
  inject("system", "reset")
  always("LC2 stays closed", function() return read("LC2") == "closed" end)
  expect("LC2.fault", "restart", { within = "5s" })
  expect("LC1.status", "deactivated", { within = "50ms" })
end)

for _, name in ipairs({ "A-C", "B-D" }) do
  local signal = site.routes[name].from

  scenario("both clear lamps of " .. signal .. " fail, and the other elements keep working", function()
    covers("SY-3", "SG-4")
    inject(signal .. ".green", "burnt_out")
    inject(signal .. ".yellow", "burnt_out")
    operator("set_route", signal == "A" and "C-east" or "D-west")
    operator("set_route", name)
    wait("600ms")
    expect(signal, "stop")
    hold("system", "failure", "1s")
    radio("activate", "LC1")
    expect("LC1.lights", "yellow", { within = "50ms" })
  end)
end

scenario("a lamp has failed in the very cycle in which its proving time is up", function()
  covers("SG-4")
  operator("start") -- Its answer comes as a cycle begins.
  inject("A.red", "burnt_out")
  expect("A.status", "failed", { after = "195ms", within = "205ms" })
end)
