-- A rake of hand vehicles: a train that moves through a route one joint at a time.
local clock = require("lib.principles.clock")
local layout = require("lib.principles.layout")
local signaller = require("lib.principles.signaller")

---@class Rake
---@field route Route
---@field sections table<integer, string> The route's, and as number 0 any behind its signal.
---@field vehicles table<integer, integer> How many are in each.
---@field front integer
---@field rear integer
---@field reused_signals string[] Those that a route set behind it has cleared.
---@field moved any A mark of its last move.
local Rake = {}
Rake.__index = Rake

local rake = {}

--- Why no train can come to a route's signal while it is clear, if that is so.
---@param route Route
---@return string?
local function obstacle(route)
  local signal = site.signals[route.from]
  if layout.uses(route, signal.behind) then
    return "it leads round into the section in which its train would stand"
  elseif not signal.behind and site.ends[signal.at].kind == "buffer" then
    return "its signal stands at a buffer, with no room for a train"
  end
end

---@param route Route
---@param span integer
---@return Rake
local function new(route, span)
  local self = { route = route, front = 0, rear = 0, vehicles = { [0] = span }, reused_signals = {} }
  self.sections = { table.unpack(layout.of(route).sections) }
  return setmetatable(self, Rake)
end

--- Stands a train at a route's signal, and sets the route. Skips the scenario if there is no room.
---@param route Route
---@param span integer? How many sections it can cover at once; by default two.
---@return Rake
function rake.before(route, span)
  if obstacle(route) then
    skip(obstacle(route))
  end
  local self = new(route, span or 2)
  self.sections[0] = site.signals[route.from].behind
  signaller.lay_right(route)
  if self.sections[0] then
    occupy(self.sections[0], { vehicles = self.vehicles[0] })
    clock.wait(layout.is_in_reach(self.sections[0]) and 0 or clock.LINE_SETTLES)
  end
  signaller.set(route)
  return self
end

--- Sets the route, for a train that will turn up in its first section with the approach clear.
---@param route Route
---@return Rake
function rake.unseen(route)
  signaller.set(route)
  return new(route, 2)
end

---@param from integer
---@param to integer
---@param count integer
function Rake:push(from, to, count)
  for _ = 1, count do
    self.vehicles[from], self.vehicles[to] = self.vehicles[from] - 1, (self.vehicles[to] or 0) + 1
    if not self.sections[from] then -- It comes in at an open end, or unseen.
      occupy(self.sections[to], { vehicles = self.vehicles[to] })
    else
      push_vehicle(self.sections[from], self.sections[to])
    end
  end
  self.moved = mark()
end

--- Checks that the signals that it has passed are at stop.
function Rake:expect_protected()
  for _, signal in ipairs(layout.of(self.route).signals) do
    if signal.step <= self.front and not layout.index_of(self.reused_signals, signal.name) then
      expect(signal.name, "stop", clock.within(clock.REACTION))
    end
  end
end

--- Its front enters the next section.
function Rake:enter()
  for step = self.rear, self.front do
    self:push(step, step + 1, self.vehicles[step] - 1)
  end
  self.front = self.front + 1
  self:expect_protected()
  clock.wait_until(self.moved, clock.REACTION)
end

--- Its rear leaves a section, which does not count as clear yet.
function Rake:start_leaving()
  self:push(self.rear, self.rear + 1, self.vehicles[self.rear])
  self.rear = self.rear + 1
end

function Rake:finish_leaving()
  clock.wait_until(self.moved, clock.CLEARING)
  self:expect_protected()
end

function Rake:leave()
  self:start_leaving()
  self:finish_leaving()
end

--- Its front backs out of a section.
function Rake:set_back()
  if self.sections[self.front - 1] then
    self:push(self.front, self.front - 1, self.vehicles[self.front])
  else
    vacate(self.sections[self.front])
    self.moved = mark()
  end
  self.front = self.front - 1
  self.rear = math.min(self.rear, self.front)
  clock.wait_until(self.moved, clock.CLEARING)
end

--- The next move of a short train.
function Rake:advance()
  if self.front == self.rear then
    self:enter()
  else
    self:leave()
  end
end

--- Runs on as a short train until it stands wholly in that section.
---@param step integer
function Rake:run_to(step)
  while self.rear < step do
    self:advance()
  end
end

--- RT-6: whether the target can see it wholly in the last section. With no approach section, it sees no rear.
---@return boolean
function Rake:has_drawn_in()
  local last = #self.sections
  return self.rear == last or self.front == 1 and last == 1 and #self.route.approach == 0
end

--- RT-4: how many sections it has released.
---@return integer
function Rake:released()
  return math.max(0, self.rear - 1)
end

---@return string
function Rake:where()
  local function name(step)
    return self.sections[step] or "front of " .. self.route.from
  end
  if self.front == self.rear then
    return "with the train in " .. name(self.front)
  end
  return ("with the train from %s to %s"):format(name(self.rear), name(self.front))
end

function Rake:lift()
  for step = 0, #self.sections do
    if self.sections[step] then
      vacate(self.sections[step])
    end
  end
end

--- Lifts it off, and frees its route.
function Rake:clear_away()
  self:lift()
  signaller.restore(self.route)
end

return rake
