-- The clauses of the rules for signals. All but the last are tried route by route.
local layout = require("lib.principles.layout")

---@param route Route
---@return boolean
local function ends_at_signal(route)
  return site.signals[route.to] ~= nil and route.to ~= route.from
end

---@param route Route
---@return boolean
local function is_continued(route)
  return route.kind ~= "shunt" and #layout.continuations(route) > 0
end

---@param route Route
---@return boolean
local function passes_signals(route)
  return #route.signals > 1
end

---@type ClauseScope[]
return {
  { "SG-1.sections", "routes", "Each section of path and overlap drops the signal, which stays at stop." },
  { "SG-1.points", "routes", "So does the detection of each point of path, overlap and flank.",
    only = function(route) return #layout.of(route).points > 0 end },
  { "SG-1.flank_signals", "routes", "Each flank signal must be at stop with a working red.",
    only = function(route) return #route.flank_signals > 0 end },
  { "SG-1.locks", "routes", "Each key lock must be proved locked.",
    only = function(route) return #layout.of(route).locks > 0 end },
  { "SG-1.under_onward_route", "routes", "Every condition is watched while the onward route is set.",
    only = function(route) return #layout.onward_here(route) > 0 end },
  { "SG-1.ahead_of_train", "routes", "Every condition is watched for a shunt signal ahead of the train.",
    only = passes_signals },
  { "SG-1.onto_vehicles", "routes", "Every other condition is watched for a shunting route onto vehicles.",
    only = function(route) return route.kind == "shunt" end },
  { "SG-1.late", "routes",
    "A signal clears when all first holds, however late, but not behind a train that passed it.",
    only = function(route) return ends_at_signal(route) and route.kind ~= "block" end },
  { "SG-1.within_50ms", "routes", "The signal drops within 50 ms." },
  { "SG-2.aspect", "routes", "The signal shows the aspect that the route's exit calls for." },
  { "SG-2.sequence", "routes", "The aspect follows the next signal up and down, for each route from there.",
    only = is_continued },
  { "SG-2.lamp_ahead", "routes", "It shows caution when the next signal's lamp does not prove.",
    only = is_continued },
  { "SG-3.drops", "routes",
    "Each signal goes back as the train passes it, and does not clear again behind it." },
  { "SG-4.failed_lamp", "routes", "A lamp that does not prove gives the next more restrictive aspect." },
  { "SG-4.red_ahead", "routes", "No route clears towards a signal whose red has failed.",
    only = ends_at_signal },
  { "SG-4.reported", "signals", "A signal reports a failed lamp after the proving time." },
  { "SG-5.onto_vehicles", "routes", "A shunting route clears onto vehicles only if they were there first.",
    only = function(route) return route.kind == "shunt" end },
  { "SG-6.own_lamp", "routes", "A route does not clear while its signal has no lamp to clear with." },
  { "SG-6.passed_signals", "routes", "Each shunt signal that it passes must have a working white and red.",
    only = passes_signals },
  { "SG-7.on_sight", "routes",
    "A train route is not clear towards a shunt signal that leads onto occupied track.",
    only = function(route) return is_continued(route) and site.signals[route.to].kind == "shunt" end },
  { "SG-8.reset", "routes", "A failed lamp that is off stays failed until a reset." },
  { "SG-8.red_recovers", "signals", "A failed red that is switched on recovers as soon as it proves." },
}
