-- Steps for testing one point.
local clock = require("lib.principles.clock")
local locking = require("lib.principles.locking")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")
local witness = require("lib.principles.witness")

---@class Point One entry of site.points.
---@field name string
---@field board string
---@field section string
---@field throw number
---@field timeout number

local points = {}

--- For a loop that runs once from each end, with the blades there.
---@param point Point
---@return fun(): Position?, Position?
function points.both_ways(point)
  local ends, index = { "normal", "reverse" }, 0
  return function()
    index = index + 1
    if ends[index] then
      signaller.lay({ [point.name] = ends[index] })
      return ends[index], steps.opposite(ends[index])
    end
  end
end

---@param point Point
function points.forbid_both_wires(point)
  always(point.name .. " is never driven both ways", function()
    return read(point.name .. ".to_normal") + read(point.name .. ".to_reverse") < 2
  end, { fault_free = true })
end

--- Skips the scenario unless there is time to act while the blades move.
---@param point Point
---@param reactions integer
function points.need_slow_blades(point, reactions)
  if point.throw < reactions * clock.REACTION then
    skip("its blades are too quick to act while they move")
  end
end

---@param point Point
---@param throws string[][] Each a position, and perhaps an authority.
---@param situation string
function points.expect_ignored(point, throws, situation)
  for _, throw in ipairs(throws) do
    locking.expect_ignored({ { "throw", point.name, table.unpack(throw) } }, situation)
  end
end

--- Checks that no route is set over it, whichever way that wants it.
---@param point Point
---@param situation string
function points.expect_no_route(point, situation)
  for _, position in ipairs { "normal", "reverse" } do
    local route = witness.of_point(point.name, position)
    if route then
      locking.expect_ignored({ { "set_route", route.name } }, situation)
    end
  end
end

--- Checks that a point whose fault has been repaired obeys nothing until a reset, and then does.
---@param point Point
---@param situation string
function points.expect_out_until_reset(point, situation)
  clock.wait(clock.REACTION)
  points.expect_ignored(point,
    { { "normal" }, { "reverse" }, { "normal", "emergency" }, { "reverse", "emergency" } },
    situation)
  points.expect_no_route(point, situation)
  signaller.ask("reset", point.name)
  local to = read(point.name) == "normal" and "reverse" or "normal"
  signaller.start_throw(point.name, to)
  signaller.await_point(point.name, to)
end

return points
