-- What a signal depends on is still watched with an onward route set, a train inside, or vehicles at the end.
local clock = require("lib.principles.clock")
local declare = require("lib.principles.declare")
local layout = require("lib.principles.layout")
local rake = require("lib.principles.rake")
local signaller = require("lib.principles.signaller")

--- A way to take away each thing that lies at that step of a route or beyond, but for one section.
local function losses(route, step, spared)
  local it, found = layout.of(route), {}
  local function add(element, target, fault, seconds)
    found[#found + 1] = {
      seconds = seconds or clock.REACTION,
      begin = function() inject(target, fault) end,
      finish = function()
        repair(target)
        clock.wait(clock.CLEARING)
        signaller.ask("reset", element)
      end,
    }
  end
  for _, point in ipairs(it.points) do
    if point.step >= step then
      add(point.name, point.name, "detection_lost")
    end
  end
  for _, lock in ipairs(it.locks) do
    add(lock, lock .. ".locked", "open")
  end
  for _, signal in ipairs(route.flank_signals) do
    add(signal, signal .. ".red", "burnt_out", clock.PROVING)
  end
  for _, section in ipairs(layout.needed_clear(route)) do
    if (layout.index_of(it.sections, section) or step) >= step and section ~= spared then
      found[#found + 1] = {
        seconds = signaller.reaction_to(route, site.sections[section]),
        begin = function() occupy(section) end,
        finish = function() vacate(section) end,
      }
    end
  end
  return found
end

local function expect_drops(signal, loss)
  loss.begin()
  expect(signal, "stop", clock.within(loss.seconds))
  clock.wait(clock.REACTION)
  loss.finish()
end

declare.field({ "SG-1.under_onward_route" }, "its signal drops as ever with the onward route set",
  function(route)
    local onward = layout.onward_here(route)[1]
    signaller.prepare_through(route)
    for _, loss in ipairs(losses(route, 1)) do
      signaller.set(onward)
      signaller.set(route)
      expect_drops(route.from, loss)
      signaller.restore(route, onward)
    end
    signaller.set(route)
  end)

declare.field({ "SG-1.ahead_of_train" }, "a shunt signal ahead of its train drops as ever", function(route)
  local signals = layout.of(route).signals
  local signal = signals[1]
  for _, each in ipairs(signals) do
    signal = each.step > signal.step and each or signal
  end
  signaller.prepare(route)
  for _, loss in ipairs(losses(route, signal.step)) do
    local train = rake.before(route)
    train:enter()
    expect(signal.name, "shunt")
    expect_drops(signal.name, loss)
    hold(signal.name, "stop", clock.duration(clock.CLEARING))
    train:clear_away()
  end
  signaller.set(route)
end)

declare.field({ "SG-1.onto_vehicles" }, "vehicles at its end excuse nothing else", function(route)
  local last = route.plan_sections[#route.plan_sections]
  signaller.lay_right(route)
  occupy(last)
  clock.wait(clock.LINE_SETTLES)
  for _, loss in ipairs(losses(route, 1, last)) do
    signaller.set(route)
    expect_drops(route.from, loss)
    hold(route.from, "stop", clock.duration(clock.CLEARING))
    signaller.restore(route)
  end

  -- RT-5: nor have they entered it.
  signaller.set(route)
  if not layout.index_of(route.approach, last) then
    signaller.take_back(route)
    signaller.set(route)
  end
end)

return true -- on some sites there is nothing to declare here, which is no error
