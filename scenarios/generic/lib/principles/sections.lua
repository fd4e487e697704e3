-- Finds out whether a target takes a section for clear: by a route over it, or else by a point in it.
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local signaller = require("lib.principles.signaller")
local steps = require("lib.steps")
local witness = require("lib.principles.witness")

---@class SectionProbe
---@field route Route?
---@field point string?
local Probe = {}
Probe.__index = Probe

local sections = {}

--- The section must be empty.
---@param section string
---@return SectionProbe
function sections.probe(section)
  local route = witness.of_section(section)
  if route then
    signaller.lay_right(route)
  end
  return setmetatable({ route = route, point = not route and witness.point_in(section) or nil }, Probe)
end

---@return Command[] commands that are obeyed only if it is clear
function Probe:commands()
  return { self.route and { "set_route", self.route.name } or { "throw", self.point, steps.opposite(read(self.point)) } }
end

---@param situation string
function Probe:expect_blocked(situation)
  locking.expect_ignored(self:commands(), situation)
end

function Probe:expect_clear()
  if self.route then
    signaller.ask("set_route", self.route.name)
    signaller.expect_clear(self.route)
    signaller.take_back(self.route)
  else
    signaller.lay({ [self.point] = steps.opposite(read(self.point)) })
  end
end

--- Resets a board's counted sections, as after a restart.
---@param board string
---@param except string?
function sections.reset_counted(board, except)
  for _, section in ipairs(site.sections) do
    if section.board == board and section.name ~= except and layout.counts_axles(section.name) then
      signaller.ask("reset", section.name)
    end
  end
end

return sections
