-- Random telegram faults and restarts. Each --seed gives other ones.
local line = require("lib.line")

local STATIONS = { "Aston", "Brook" }
local SIDING_EXITS = { { "S1XF-P2F", "S1XB-P1B" }, { "S2XF-BH", "S2XB-P2B" } }
local KINDS = { "request", "grant", "deny", "return", "ask", "consent", "refuse" }
local FAULTS = { "drop", "delay", "repeat", "reorder", "corrupt", "misaddress", "insert" }
local LONGEST_FAULT_MS = 1500

local function one_of(list) return list[math.random(#list)] end
local function up_to(ms) return math.random(ms) .. "ms" end

local function damage_telegrams()
  local at = math.random(#line.boards - 1)
  local ends = { line.boards[at], line.boards[at + 1] }
  local from = table.remove(ends, math.random(2))
  local fault = one_of(FAULTS)
  local options = { kind = (fault == "insert" or math.random(2) == 1) and one_of(KINDS) or nil }

  if fault ~= "insert" then options.duration = up_to(LONGEST_FAULT_MS) end
  if fault == "delay" or fault == "repeat" then options.by = up_to(one_of { 400, LONGEST_FAULT_MS }) end
  if fault == "misaddress" then options.to = line.boards[at + 2] or line.boards[at - 1] end
  inject(from .. ">" .. ends[1], fault, options)
end

local function upset()
  if math.random(8) > 1 then return damage_telegrams() end
  local board = one_of(line.boards)
  line.power_cycle(board)
  operator("start", board)
end

--- Waits until every fault is over, and every question answered or given up.
local function calm_down()
  wait("15s")
end

local function cancel_routes()
  for _, route in ipairs(site.routes) do
    if route.kind ~= "block" and read(route.name) ~= "idle" then operator("cancel_route", route.name) end
  end
  wait("6s") -- for the sidings' points
end

local function both_stations_can_send()
  for _, station in ipairs { "Aston", "Brook" } do
    line.depart(station)
    operator("cancel_route", line.departure[station])
    wait("200ms")
  end
end

scenario("stations and sidings ask at once among faults", function()
  covers("LN-1", "LN-9")
  line.never_two_holders()
  for _ = 1, 4 do
    damage_telegrams()
    damage_telegrams()
    local first = math.random(2)
    for _, station in ipairs { STATIONS[first], STATIONS[3 - first] } do
      if math.random(3) > 1 then operator("set_route", line.departure[station]) end
      wait(up_to(80))
    end
    for _, exits in ipairs(SIDING_EXITS) do
      if math.random(2) > 1 then operator("set_route", one_of(exits)) end
    end
    for _ = 1, 6 do
      upset()
      wait(up_to(100))
    end
    calm_down()
    cancel_routes()
  end
  both_stations_can_send()
end)

scenario("the permission goes to and fro among faults", function()
  covers("LN-1", "LN-9", "LN-10")
  line.never_two_holders()
  for _ = 1, 200 do
    local station = one_of(STATIONS)
    -- The one way of asking that is taken whatever the links are doing.
    if read(station .. ".permission") == "none" then operator("reset", station, "emergency") end
    if math.random(6) == 1 then upset() end
    wait(up_to(200))
  end
  calm_down()
  both_stations_can_send()
end)

scenario("a train runs among faults", function()
  covers("LN-1", "LN-9", "TG-2")
  line.never_two_holders()
  local goods = line.send_train()
  for _ = 1, 30 do
    damage_telegrams()
    wait(up_to(8000))
  end
  calm_down()
  goods:set_speed(100) -- in case a signal went back too late for it to stop
  operator("set_route", "BH-Bend1")
  expect("BT1", "occupied", { within = "5min" })
  expect(goods, "standing", { within = "1min" })
  for _, board in ipairs(line.boards) do operator("reset", board) end
  wait("200ms")
  line.depart("Brook")
end)
