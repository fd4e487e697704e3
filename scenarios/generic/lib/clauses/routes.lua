-- The clauses of the rules for routes.
local layout = require("lib.principles.layout")
local steps = require("lib.steps")
local witness = require("lib.principles.witness")

---@param route Route
---@return integer
local function length(route)
  return layout.of(route).last
end

---@param route Route
---@return boolean
local function has_points(route)
  return #layout.of(route).points > 0
end

---@param route Route
---@return boolean
local function has_rivals(route)
  return route.kind ~= "block" and #layout.rivals(route) > 0
end

---@param route Route
---@return boolean
local function has_approach(route)
  return #layout.approach(route) > 0
end

---@param route Route
---@return boolean
local function has_several_sections(route)
  return length(route) > 1
end

---@param first integer
---@param spared integer? How many at the route's end do not count.
---@return fun(route: Route): boolean
local function has_track_circuit_from(first, spared)
  return function(route)
    for step = first, length(route) - (spared or 0) do
      if not layout.counts_axles(route.plan_sections[step]) then
        return has_several_sections(route) or has_approach(route)
      end
    end
    return false
  end
end

---@type ClauseScope[]
return {
  { "RT-1.sets", "routes",
    "A request throws the route's points, locks it and clears its signals, and nothing else." },
  { "RT-1.states", "routes", "A route reports each state from idle to released." },
  { "RT-2.occupied", "routes",
    "A route is not set, and nothing is moved or claimed, while a section is occupied.",
    only = function(route) return #layout.needed_clear(route) > 0 end },
  { "RT-2.unavailable", "routes", "Nothing is moved or claimed if one of its points cannot be had.",
    only = has_points },
  { "RT-3.conflicts", "routes", "No conflicting route is set, from the request on.", only = has_rivals },
  { "RT-3.compatible", "routes", "Every route that does not conflict clears beside it.",
    only = function(route) return #layout.compatible(route) > 0 end },
  { "RT-3.together", "site", "As many routes as can be are set at once, and each keeps its own locking.",
    only = function() return #steps.station_routes > 1 end },
  { "RT-3.released", "routes", "What has been released behind a train no longer conflicts.",
    only = function(route)
    for _, rival in ipairs(layout.rivals(route)) do
      if rival.step < length(route) then
        return true
      end
    end
  end },
  { "RT-4.sectional", "routes",
    "Each section is released when a train has left it in its turn, and no sooner." },
  { "RT-4.long_train", "routes",
    "A train that covers the whole route releases it only as its rear moves on." },
  { "RT-4.moving_train", "routes",
    "A moving train gets through while the signaller tries the points ahead of it." },
  { "RT-4.through_run", "routes", "The release of a route takes nothing from the one that continues it.",
    only = function(route) return #layout.onward_here(route) > 0 end },
  { "RT-4.flank", "routes", "Flank protection and key locks are held until the whole route is released.",
    only = function(route) return next(route.flank_points)
      or #route.flank_signals + #layout.of(route).locks > 0 end },
  { "RT-4.lost_shunt", "routes", "A section that reads clear under a train releases nothing.",
    only = has_track_circuit_from(1) },
  { "RT-4.unseen_ahead", "routes", "A section that clears while the next shows no train releases nothing.",
    only = has_track_circuit_from(2) },
  { "RT-4.out_of_turn", "routes", "Sections that are occupied out of turn, or backwards, release nothing.",
    only = has_several_sections },
  { "RT-4.any_order", "routes", "On a sample of routes, no random order of events releases anything early.",
    only = function(route) return witness.samples()[route.name] end },
  { "RT-4.set_back", "routes", "A train that enters and sets back releases nothing.",
    only = function(route) return has_several_sections(route) or has_approach(route) end },
  { "RT-5.clear_approach", "routes",
    "Cancelling drops the signal, and with the approach clear frees the route at once.",
    only = function(route) return #route.approach > 0 end },
  { "RT-5.timed", "routes",
    "With a train in any approach section, it stays locked for its whole time and no longer.",
    only = has_approach },
  { "RT-5.second_cancel", "routes",
    "A second cancellation, even in an emergency, does not shorten that time.",
    only = has_approach },
  { "RT-5.lost_approach", "routes",
    "An approach that flickers, or clears afterwards, does not shorten that time.",
    only = has_approach },
  { "RT-5.dropped_signal", "routes", "Approach locking holds though the signal was already back at stop.",
    only = has_approach },
  { "RT-5.onward_route", "routes", "A train that runs on a route approach locks the one that continues it.",
    only = function(route) return #layout.onward_here(route) > 0 end },
  { "RT-5.never_cleared", "routes", "A route whose signal never cleared is freed at once.",
    only = has_points },
  { "RT-5.entered", "routes", "A first section that is not clear counts as entered.",
    only = has_several_sections },
  { "RT-5.disturbed", "routes",
    "A disturbed section counts as a train, in the approach or as the first section.",
    only = function(route)
      for _, section in ipairs { route.plan_sections[1], table.unpack(layout.approach(route)) } do
        if site.sections[section].heads[1] then
          return true
        end
      end
    end },
  { "RT-5.voided", "routes", "A train that enters or moves on voids the cancellation.",
    only = has_several_sections },
  { "RT-6.drawn_in", "routes", "A route is released when its train has drawn in.",
    only = function(route) return not layout.of(route).waits end },
  { "RT-6.overlap", "routes",
    "The overlap is held for its whole time after that, and cancelling does not shorten it.",
    only = function(route) return #route.overlap > 0 end },
  { "RT-6.cancelled_before", "routes", "A cancellation that runs as the train draws in does not shorten it.",
    only = function(route)
      return layout.of(route).waits and (has_several_sections(route) or has_approach(route))
    end },
  { "RT-6.left_locked", "routes",
    "A route that has been left locked is freed by cancelling, after the time of RT-5.",
    only = function(route) return has_several_sections(route) or has_approach(route) end },
  { "RT-7.doubt", "routes",
    "With the approach still occupied, the first section is released only after its time.",
    only = function(route) return has_several_sections(route) and has_approach(route) end },
  { "RT-7.flicker", "routes", "A first section that is occupied again in that time starts afresh.",
    only = function(route)
    return has_several_sections(route) and has_approach(route)
      and not layout.counts_axles(route.plan_sections[1])
  end },
  { "RT-7.one_section", "routes", "A route of one section is held until its train has left the approach.",
    only = function(route) return length(route) == 1 and has_approach(route) end },
  { "RT-8.train_inside", "routes",
    "A cancellation frees nothing ahead of a train, wherever in the route that is.",
    only = function(route) return has_several_sections(route) or has_approach(route) end },
  { "RT-8.unseen_approach", "routes", "What has run over two sections in turn counts as a train.",
    only = function(route) return length(route) > 2 end },
  { "RT-8.lost_shunt", "routes", "What counts is whether a train is inside when the time is up.",
    only = has_track_circuit_from(1, 1) },
  { "RT-8.disturbed_ahead", "routes", "A section that becomes disturbed ahead of a train counts as entered.",
    only = function(route)
      for step = 1, length(route) - 1 do
        if site.sections[route.plan_sections[step]].heads[1] then
          return true
        end
      end
    end },
  { "RT-8.emergency", "routes", "An emergency cancellation frees the route even so, after the whole time.",
    only = has_several_sections },
  { "RT-8.onto_vehicles", "routes",
    "A shunting move is short of an occupied section until it has left the one before.",
    only = function(route) return route.kind == "shunt"
      and (has_several_sections(route) or has_approach(route)) end },
  { "RT-9.no_approach", "routes", "A route with no approach section is always taken to be approached.",
    only = function(route) return #route.approach == 0 end },
  { "RT-10.last_section", "routes", "Points in the last section are held for the overlap's time.",
    only = function(route)
    for point in pairs(route.plan_points) do
      if site.points[point].section == route.plan_sections[length(route)] then
        return true
      end
    end
  end },
  { "RT-11.second_request", "routes", "A second request does not clear a signal that has gone back to stop.",
    only = function(route) return route.kind ~= "block" end },
}
