-- Moves, flickers, cancellations and pauses in random order. After each, the route must still hold all that
-- the
-- rules do not let it release. Each --seed gives other sequences.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local locking = require("lib.principles.locking")
local release_rules = require("lib.principles.release_rules")
local signaller = require("lib.principles.signaller")
local witness = require("lib.principles.witness")

local SEQUENCES, STEPS = 60, 40

--- One sequence, from a clear signal until all may be released.
local function try_sequence(route, track)
  local rules, start, is_dropped = release_rules.new(route), mark(), false
  local history = {}

  local function detect(section, is_occupied, change)
    change(section)
    rules:detect(section, is_occupied, elapsed(start) + (is_occupied and 0 or site.timing.clearance))
    is_dropped = is_dropped or is_occupied and layout.uses(route, section)
    clock.wait(is_occupied and clock.REACTION or clock.CLEARING)
  end
  local function toggle(section)
    local is_occupied = not rules.occupied[section]
    history[#history + 1] = (is_occupied and "+" or "-") .. section
    detect(section, is_occupied, is_occupied and occupy or vacate)
  end

  -- No step may begin so near a deadline that it is unclear which came first.
  local function margin()
    return 3 * clock.CLEARING + #locking.attempts(route) * signaller.latency + clock.NEWS
  end
  local function pass_deadlines(seconds)
    while not rules.is_over and (rules:next_deadline() or math.huge) < elapsed(start) + seconds do
      history[#history + 1] = select(2, rules:next_deadline()) .. " ends"
      clock.wait_until(start, rules:next_deadline() + clock.REACTION)
      rules:expire()
      seconds = margin()
    end
  end

  local function move_as_train()
    local rear, front
    for index, section in ipairs(track) do
      rear, front = rear or rules.occupied[section] and index, rules.occupied[section] and index or front
    end
    local enters = not front or front < #track and (front == rear or math.random() < 0.5)
    toggle(track[enters and (front or 0) + 1 or rear])
  end
  local function flicker(section)
    for _, other in ipairs(track) do
      section = not rules.occupied[section] and other or section
    end
    if rules.occupied[section] and not layout.counts_axles(section) then
      history[#history + 1] = "~" .. section
      detect(section, false, function() inject(section, "loss_of_shunt") end)
      pass_deadlines(margin())
      if rules.is_over then
        repair(section)
      else
        detect(section, true, repair)
      end
    end
  end
  local function cancel()
    if rules.reached == 0 and not rules:is_approached() then -- That would only end the sequence.
      return
    end
    local is_emergency = math.random() < 0.3
    history[#history + 1] = is_emergency and "emergency" or "cancel"
    rules:cancel(is_emergency, elapsed(start))
    signaller.ask("cancel_route", route.name, is_emergency and "emergency" or nil)
    is_dropped = true
    clock.wait(clock.REACTION)
  end

  local function pause()
    local deadline = rules:next_deadline()
    if deadline and math.random() < 0.5 then
      pass_deadlines(math.huge)
    elseif deadline then
      history[#history + 1] = "pause"
      clock.wait_until(start, deadline - 3 * margin())
    end
  end

  -- Each sequence favours some of these, and so goes deeper into their combinations.
  local actions = { move_as_train, move_as_train, move_as_train }
  for _, action in ipairs { move_as_train, toggle, flicker, cancel, pause, pause } do
    for _ = 1, math.random(0, 3) do
      actions[#actions + 1] = action
    end
  end

  for _ = 1, STEPS do
    actions[math.random(#actions)](track[math.random(#track)])
    pass_deadlines(margin())
    if rules.is_over then
      return
    end
    locking.expect_held(route, "after " .. table.concat(history, " ", math.max(1, #history - 7)),
      rules.released)
    if is_dropped then
      expect(route.from, "stop")
    end
    pass_deadlines(margin())
    if rules.is_over then
      return
    end
  end
end

declare.field({ "RT-4.any_order" }, "no order of events releases it early", function(route)
  if not witness.is_in_reach(route) then
    skip("each route leads round into its approach, or has a section that other counted ones enclose")
  end
  local track = {}
  for index = #route.approach, 1, -1 do
    track[#track + 1] = route.approach[index]
  end
  table.move(route.plan_sections, 1, #route.plan_sections, #track + 1, track)

  signaller.set(route)
  for _ = 1, SEQUENCES do
    try_sequence(route, track)
    for _, section in ipairs(track) do
      vacate(section)
    end
    clock.wait(clock.CLEARING)
    -- A target may hold more than it must.
    signaller.ask("set_route", route.name)
    clock.wait(2 * clock.REACTION)
    if not signaller.is_clear(route.from) then
      signaller.restore(route)
    end
    signaller.set(route)
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
