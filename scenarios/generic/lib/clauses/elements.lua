-- The clauses of the rules for the system, sections, points, key locks and the operator's link.
local layout = require("lib.principles.layout")
local steps = require("lib.steps")
local witness = require("lib.principles.witness")

---@param section { name: string }
---@return any
local function counts(section)
  return layout.counts_axles(section.name) and #section.heads > 0
end

---@param point { name: string }
---@return any
local function is_in_a_route(point)
  return witness.of_point(point.name)
end

---@param route Route
---@return boolean
local function claims_anything(route)
  return next(steps.claimed_points(route)) ~= nil
end

local UNSEEN = "it cannot be seen at the wires; the project's unit tests hold the bundled core to it"

---@type ClauseScope[]
return {
  { "SY-1.deterministic", "site", "Equal inputs give equal outputs, however the site file is ordered.",
    why = UNSEEN },
  { "SY-2.one_code", "site", "One code serves all sites and processors.", why = UNSEEN },
  { "SY-3.states", "boards",
    "It reports initial, basic, controlling and failure, and returns to basic by itself." },
  { "SY-4.restart", "routes",
    "A restart forgets the route, and nothing clears or moves for the vehicles about." },
  { "SY-4.before_start", "boards",
    "After a restart nothing is obeyed that would move or clear, until start." },
  { "SY-4.points", "points", "A restart stops a throw, and forgets a point's faults and who controls it." },
  { "SY-4.dead_wires", "routes", "An input at 0 reads as occupied, undetected, unproved or unlocked." },
  { "SY-5.halts", "boards",
    "Damaged tables, a damaged state or a missed cycle make all outputs safe until a restart." },
  { "SY-6.answers", "boards", "A refusal gives its reason and the element in the way." },

  { "SE-1.clearance", "sections", "A section counts as clear only after its time without a break." },
  { "SE-1.reported", "sections", "It is reported occupied at once, and clear after exactly that time." },
  { "SE-2.count", "sections",
    "A counted section is clear only when as many axles have left as entered, at any head.",
    only = counts },
  { "SE-2.rocking", "sections",
    "A wheel that turns back is not counted, and occupies the section while it is on a head.",
    only = counts },
  { "SE-3.speed", "sections", "No axle is lost at 160 km/h.", only = counts },
  { "SE-4.disturbed", "sections",
    "A count below zero or an impossible sequence blocks the section until a reset.",
    only = counts },
  { "SE-4.restart", "sections", "So does a restart.", only = counts },
  { "SE-4.head_covered", "sections", "No reset is taken while a wheel is on a head.",
    only = counts },
  { "SE-4.reported", "sections", "It is reported disturbed.", only = counts },
  { "SE-5.emergency", "sections", "Only an emergency reset discards a sound count.",
    only = counts },

  { "PT-1.locked", "routes", "No command moves a point of its path, overlap or flank.",
    only = claims_anything },
  { "PT-2.occupied", "points", "A throw starts only with the section clear, or in an emergency." },
  { "PT-2.for_route", "routes", "No route throws a point under a vehicle, be it of path, overlap or flank.",
    only = claims_anything },
  { "PT-3.turns", "points", "A throw can be turned round, but not under a vehicle." },
  { "PT-4.runs_on", "points", "A throw runs on when the section becomes occupied." },
  { "PT-5.in_position", "routes",
    "A point counts only with that end alone detected, and neither trailed nor failed.",
    only = claims_anything },
  { "PT-5.reported", "points", "A point reports where it is." },
  { "PT-6.trailed", "points",
    "A point that loses its detection under a vehicle obeys only a local throw until a reset." },
  { "PT-7.drives_back", "points",
    "A route's throw that times out drops the route, and drives back if that is safe.",
    only = is_in_a_route },
  { "PT-7.single_throw", "points", "A throw by command is never undone." },
  { "PT-8.timeout", "points", "A timeout cuts the motor, and fails the point until a reset." },
  { "PT-8.contradictory", "points", "So does detection at both ends." },
  { "PT-8.one_wire", "points", "A throw drives one wire, and only until the blades arrive." },
  { "PT-9.in_charge", "points", "A point obeys only the one in charge." },
  { "PT-9.claimed", "routes", "A claimed point cannot be taken from central control.",
    only = claims_anything },
  { "PT-10.shared", "routes", "A point or key that two routes claim is free only when both have gone.",
    only = function(route) return #layout.sharers(route) > 0 end },
  { "PT-10.following", "routes", "An overlap's end frees nothing that a route behind the train has claimed.",
    only = function(route) return #layout.followers(route) > 0 end },
  { "PT-11.reset", "points", "No reset is taken while the cause is still there." },
  { "PT-12.early", "points", "Detection that comes too early does not end a throw." },

  { "LK-1.held", "routes", "No key is released while a route holds its lock.",
    only = function(route) return #layout.of(route).locks > 0 end },
  { "LK-1.needed", "locks", "No route that needs a lock is set while it is released or open." },
  { "LK-2.release", "locks", "A release ends after its time, or on a reset." },
  { "LK-2.failed", "locks", "A lock that has lost its proof is not released." },
  { "LK-2.reported", "locks", "A lock reports released, open and failed." },
  { "LK-3.doubt", "locks", "A proof that was lost counts again only after its time without a break." },

  { "TG-3.garbage", "site", "A command is received whatever bytes came before it." },
}
