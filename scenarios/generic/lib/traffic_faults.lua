-- The faults of the traffic: one at a time, permanent, timed or intermittent.
local caution = require("traffic_caution")
local chance = require("traffic_chance")
local plan = require("traffic_plan")
local steps = require("steps")
local tally = require("traffic_tally")

---@class Fault One entry of faults().
---@field target string
---@field fault string
---@field options table
---@field title string
---@field element string
---@field board string
---@field lasts boolean
---@field wrong_side boolean

---@class Supply The faults to draw from.
---@field kinds string[]
---@field by_kind table<string, Fault[]>
---@field flickers table<string, Fault> By section: the fault that makes its track circuit read occupied.
---@field has_wrong_side boolean

local mishaps = {}

local STOPS_THE_CORE = {
  power_cut = true, reset = true, bit_flip = true, missed_cycle = true, impossible_state = true,
}

---@param which "none"|"safe"|"all"
---@return Supply
function mishaps.supply(which)
  local supply = { kinds = {}, by_kind = {}, flickers = {}, has_wrong_side = which == "all" }
  for _, fault in ipairs(which ~= "none" and faults() or {}) do
    local kind = fault.fault
    -- Nothing repairs damaged tables.
    if kind ~= "damaged_tables" and (which == "all" or not fault.wrong_side) then
      if supply.by_kind[kind] == nil then
        supply.by_kind[kind] = {}
        table.insert(supply.kinds, kind)
        tally.counts.faults[kind] = tally.counts.faults[kind] or 0
      end
      table.insert(supply.by_kind[kind], fault)
      if kind == "stuck_low" and fault.target == fault.element .. ".clear" then
        supply.flickers[fault.element] = fault
      end
    end
  end
  return supply
end

--- A head's wire at 0 hides the axles that pass, which shows only once it is sound again.
---@param fault Fault
---@return boolean
function mishaps.hides_axles(fault)
  return site.sections[fault.element] ~= nil and fault.target:find("%.[ab]$") ~= nil
end

---@param fault Fault
local function doubt_sections(fault)
  local joint = fault.target:gsub("%.[ab]$", "")
  for _, section in ipairs(site.sections[fault.element] and site.sections or {}) do
    local is_touched = section.name == fault.element
    for _, head in ipairs(section.heads) do
      is_touched = is_touched or head == joint
    end
    caution.doubted[section.name] = caution.doubted[section.name] or is_touched or nil
  end
end

--- The elements that the trains are about to need.
---@return Set
local function elements_in_use()
  local used = {}
  for _, run in ipairs(caution.runs) do
    local course = plan.set_from(run.way.signal) or run.wish
    used[caution.end_of(run.way)] = true
    for _, sections in ipairs({ run.way.under, run.way.ahead, course and course.path }) do
      for section in pairs(sections) do
        used[section] = true
        for _, point in ipairs(plan.points_in[section]) do
          used[point] = true
        end
      end
    end
  end
  return used
end

---@param fault Fault
---@param options table Gets the options of time.
---@return string word
local function draw_timing(fault, options)
  local word = chance.one_of({ "permanent", "timed", "intermittent" })
  local seconds = chance.spread(0.005, 20)
  if word == "timed" and fault.lasts then
    options.duration = steps.duration(seconds)
  elseif word == "intermittent" then
    options.duration = fault.lasts and steps.duration(seconds) or nil
    options.period = steps.duration(seconds + chance.spread(fault.lasts and 0.05 or 1, 20))
    options.jitter = chance.happens(0.5) and "500ms" or nil
  end
  return word
end

--- Every kind is as likely as the next, however many targets it has.
---@param supply Supply
---@return Fault? fault nil if there is none to draw.
function mishaps.inject(supply)
  local candidates = supply.by_kind[chance.one_of(supply.kinds)]
  if candidates == nil then
    return nil
  end
  local used = chance.happens(0.7) and elements_in_use() or {}
  local fault = chance.one_that(candidates, function(each) return used[each.element] end)
    or chance.one_of(candidates)
  local options = {}
  for key, value in pairs(fault.options) do
    options[key] = value
  end
  local may_end = supply.has_wrong_side or not mishaps.hides_axles(fault)
  log("fault:", fault.target, fault.title .. ",", may_end and draw_timing(fault, options) or "permanent")
  caution.has_lost_routes = STOPS_THE_CORE[fault.fault] or false
  caution.has_slow_news = site.boards[fault.element] ~= nil
  doubt_sections(fault)
  tally.add("faults", fault.fault)
  inject(fault.target, fault.fault, next(options) and options or nil)
  return fault
end

--- A section's track circuit drops for a moment. The fault is over when this returns.
---@param supply Supply
---@param section string
---@return boolean is_done
function mishaps.flicker(supply, section)
  local fault = supply.flickers[section]
  if fault then
    doubt_sections(fault)
    tally.add("totals", "flickers")
    inject(fault.target, fault.fault)
    wait(steps.duration(chance.spread(0.02, 2)))
    repair(fault.target, fault.fault)
  end
  return fault ~= nil
end

return mishaps
