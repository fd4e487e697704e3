-- RT-4 to RT-10 as the manual words them: the most that a target may have released, after any history.
local layout = require("lib.principles.layout")

---@class ReleaseRules
---@field route Route
---@field sections string[]
---@field occupied table<string, boolean> As the target sees it.
---@field reached integer The sections that were occupied in their turn.
---@field left integer Those that have cleared in their turn.
---@field released integer
---@field is_over boolean Whether all of it may be released.
---@field deadlines table<"doubt"|"cancellation"|"overlap", number> The times that are running.
---@field came_like_train boolean?
---@field has_left_approach boolean?
---@field is_emergency boolean?
local Rules = {}
Rules.__index = Rules

local release_rules = {}

--- For a route whose signal has just cleared.
---@param route Route
---@return ReleaseRules
function release_rules.new(route)
  return setmetatable({
    route = route, sections = layout.of(route).sections, occupied = {}, deadlines = {},
    reached = 0, left = 0, released = 0, is_over = false,
  }, Rules)
end

---@param step integer
---@return boolean
function Rules:holds_vehicle(step)
  return self.occupied[self.sections[step]] == true
end

--- RT-9
---@return boolean
function Rules:is_approached()
  for _, section in ipairs(self.route.approach) do
    if self.occupied[section] then
      return true
    end
  end
  return #self.route.approach == 0
end

--- RT-8
---@return boolean
function Rules:has_train_inside()
  for step = self.released + 1, self.came_like_train and self.reached < #self.sections and self.reached
    or 0 do
    if self:holds_vehicle(step) then
      return true
    end
  end
  return false
end

--- RT-6, RT-7, RT-10
---@param now number
function Rules:release(now)
  local last = #self.sections
  local is_doubted = not self.has_left_approach and self.released == 0
    and (self.deadlines.doubt or self.left == 0)
  if self.reached == 0 or is_doubted then
    return
  end
  self.released, self.deadlines.doubt = self.left, nil
  if self.reached == last and self.left == last - 1 and (last > 1 or self:holds_vehicle(1)) then
    self.released, self.is_over = last, not layout.of(self.route).waits
    self.deadlines = { overlap = now + site.timing.overlap_release }
  end
end

--- A section has come to count as occupied, or as clear.
---@param section string
---@param is_occupied boolean
---@param now number
function Rules:detect(section, is_occupied, now)
  local step = layout.index_of(self.sections, section)
  self.occupied[section] = is_occupied
  if self.deadlines.overlap then
    return
  end
  if is_occupied and step == self.reached + 1 and (step == 1 or self:holds_vehicle(step - 1)) then
    self.reached, self.came_like_train = step, step > 1 or self:is_approached()
    self.deadlines.cancellation, self.is_emergency = nil, false -- RT-5
  end
  if self.reached > 0 and (#self.route.approach == 0 or not self:is_approached()
    or section == self.route.approach[1] and not is_occupied) then
    self.has_left_approach = true
  end
  if self.left > self.released and self:holds_vehicle(self.released + 1) then -- RT-7: a flicker
    self.left, self.deadlines.doubt = self.released, nil
  elseif not is_occupied and step == self.left + 1 and step < self.reached
    and self:holds_vehicle(step + 1) then
    self.deadlines.doubt = self.left == 0 and now + site.timing.rear_doubt or self.deadlines.doubt
    self.left = step
  end
  self:release(now)
end

--- RT-5
---@param is_emergency boolean
---@param now number
function Rules:cancel(is_emergency, now)
  if not self.deadlines.overlap then
    self.is_over = self.reached == 0 and not self:holds_vehicle(1) and not self:is_approached()
    self.is_emergency = self.is_emergency or is_emergency
    self.deadlines.cancellation = self.deadlines.cancellation or now + site.timing.approach_release
  end
end

---@return number? deadline The earliest.
---@return string? name
function Rules:next_deadline()
  local earliest, earliest_name
  for name, deadline in pairs(self.deadlines) do
    if deadline < (earliest or math.huge) then
      earliest, earliest_name = deadline, name
    end
  end
  return earliest, earliest_name
end

--- The earliest deadline has come.
function Rules:expire()
  local deadline, name = self:next_deadline()
  self.deadlines[name] = nil
  if name == "doubt" then
    self:release(deadline)
  else
    self.is_over = name == "overlap" or self.is_emergency or not self:has_train_inside()
  end
end

return release_rules
