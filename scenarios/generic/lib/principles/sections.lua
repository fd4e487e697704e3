-- Finds out whether a target takes a section for clear: by a route over it, a point in it, or else its
-- status.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")
local witness = require("lib.principles.witness")

---@class SectionProbe
---@field route Route?
---@field point string?
---@field section string
local Probe = {}
Probe.__index = Probe

local sections = {}

--- Declares a scenario for each section. It judges by the field wherever a station route or a point shows it.
---@param ids string[]
---@param title string
---@param body fun(section: any)
function sections.declare(ids, title, body)
  declare.each(ids, title, body, function(section)
    return (witness.point_in(section.name) or witness.of_section(section.name)) and "field" or "reports"
  end)
end

--- The section must be empty.
---@param section string
---@return SectionProbe
function sections.probe(section)
  local route = witness.of_section(section)
  if route then
    signaller.lay_right(route)
  end
  return setmetatable({ route = route, point = witness.point_in(section), section = section }, Probe)
end

---@param situation string
function Probe:expect_blocked(situation)
  if self.route then
    locking.expect_ignored({ { "set_route", self.route.name } }, situation)
  elseif self.point then
    locking.expect_ignored({ { "throw", self.point, steps.opposite(read(self.point)) } }, situation)
  else
    local status = read(self.section .. ".status")
    check(status == "occupied" or status == "disturbed",
      self.section .. " is not reported clear " .. situation)
  end
end

function Probe:expect_clear()
  if self.route then
    signaller.ask("set_route", self.route.name)
    signaller.expect_clear(self.route)
    signaller.take_back(self.route)
  elseif self.point then
    signaller.lay({ [self.point] = steps.opposite(read(self.point)) })
  else
    expect(self.section .. ".status", "clear")
  end
end

--- SE-4: changes both sensors of a head at once. A rig that cannot counts an axle, which occupies it too.
---@param head string
function sections.disturb(head)
  inject(head .. ".a", "stuck_low")
  inject(head .. ".b", "stuck_low")
  for _, sensor in ipairs { ".a", ".b" } do
    clock.wait(clock.REACTION)
    repair(head .. sensor)
  end
  clock.wait(clock.REACTION)
end

--- Puts right what a false wheel has done to the neighbours, so that only this section is in the way.
---@param section { name: string, heads: string[] }
function sections.reset_neighbours(section)
  for _, head in ipairs(section.heads) do
    for _, other in ipairs(layout.counted_across(section.name, head)) do
      signaller.ask("reset", other, "emergency")
    end
  end
  clock.wait(clock.CLEARING)
end

--- Resets a board's counted sections, as after a restart.
---@param board string
---@param except string?
---@param authority "emergency"?
function sections.reset_counted(board, except, authority)
  for _, section in ipairs(site.sections) do
    if section.board == board and section.name ~= except and layout.counts_axles(section.name) then
      signaller.ask("reset", section.name, authority)
    end
  end
end

return sections
