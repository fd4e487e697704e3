-- Random trains, commands and faults on any site. `railbench soak` runs it, and so can a scenario:
--
--   scenario("an hour of traffic", function() require("lib.traffic").run { seconds = 3600 } end)
local ambush = require("traffic_ambush")
local caution = require("traffic_caution")
local chance = require("traffic_chance")
local fleet = require("traffic_fleet")
local mishaps = require("traffic_faults")
local proving = require("traffic_proving")
local recovery = require("traffic_recovery")
local signaller = require("traffic_signaller")
local steps = require("steps")
local tally = require("traffic_tally")

local traffic = { tally = tally.counts }

local ROUND = 900 -- seconds, on average

---@class Mood How a round goes. Calm ones let trains get far, and wild ones find races.
---@field trains integer The most at once.
---@field meddling number The share of moments with a random command.
---@field ambushing number The share with an attempt on a moving train's route.
---@field tidying number The share with a round of clearing up.

---@return Mood
local function draw_mood()
  return {
    trains = math.random(2, 3 + #site.signals // 5),
    meddling = chance.spread(0.05, 1),
    ambushing = chance.spread(0.005, 0.3),
    tidying = chance.spread(0.02, 0.1),
  }
end

---@param mood Mood
---@param supply Supply? Given only while there is no fault.
local function act(mood, supply)
  for _, run in ipairs({ table.unpack(caution.runs) }) do
    for _, duty in ipairs({ fleet.tend, signaller.serve }) do
      if chance.happens(0.5) and way(run.train) then
        duty(run)
        fleet.look()
      end
    end
  end
  if #caution.runs < mood.trains and chance.happens(0.3) then
    fleet.grow()
    fleet.look()
  end
  ambush.try(mood.ambushing, supply)
  fleet.look()
  if chance.happens(mood.tidying) then
    recovery.tidy()
  elseif chance.happens(mood.meddling) then
    signaller.meddle()
  end
end

---@param mood Mood
---@param seconds number
---@param supply Supply? Given only while there is no fault.
local function operate(mood, seconds, supply)
  local start = mark()
  repeat
    wait(steps.duration(chance.happens(0.3) and chance.spread(0.005, 0.5) or chance.between(0.5, 5)))
    fleet.look()
    act(mood, supply)
  until elapsed(start) >= seconds
  fleet.look()
end

--- Traffic with a few faults, one after the other. Then the railway is cleared, restored and proved.
---@param supply Supply
---@param seconds number
local function play_round(supply, seconds)
  local mood, count, fault = draw_mood(), math.random(3), nil
  local is_repaired = true
  for _ = 1, count do
    operate(mood, seconds / count * chance.between(0.3, 0.7), supply)
    fault = mishaps.inject(supply)
    operate(mood, seconds / count * chance.spread(0.02, 0.5))
    is_repaired = fault == nil or supply.has_wrong_side or not mishaps.hides_axles(fault)
    if not is_repaired then
      break
    elseif fault then
      repair(fault.target, fault.fault)
      recovery.resume()
    end
    operate(mood, seconds / count * chance.between(0.1, 0.4), supply)
  end
  recovery.clear_trains()
  if not is_repaired then
    repair(fault.target, fault.fault)
  end
  recovery.restore()
  proving.run(fault and fault.element)
end

---@param condition boolean
---@param complaint string It is shown at the line that called traffic.run.
local function demand(condition, complaint)
  if not condition then
    error("traffic.run: " .. complaint, 3)
  end
end

---@class TrafficOptions
---@field seconds number It runs so long, and then ends its last round.
---@field faults "none"|"safe"|"all"|nil The default is "safe": none that is on the wrong side.

--- Begins on an empty railway in its basic state, and leaves it empty and in order.
---@param options TrafficOptions
function traffic.run(options)
  demand(type(options) == "table", "it takes a table, as in { seconds = 600 }")
  local which = options.faults or "safe"
  for key in pairs(options) do
    demand(key == "seconds" or key == "faults", "its options are seconds and faults, not " .. tostring(key))
  end
  demand(type(options.seconds) == "number" and options.seconds > 0, "seconds must be a number above 0")
  demand(which == "none" or which == "safe" or which == "all", 'faults must be "none", "safe" or "all"')

  local supply, start = mishaps.supply(which), mark()
  repeat
    play_round(supply, math.min(options.seconds - elapsed(start), ROUND * chance.between(0.5, 1.5)))
  until elapsed(start) >= options.seconds
  recovery.clear_trains()
  recovery.restore()
end

return traffic
