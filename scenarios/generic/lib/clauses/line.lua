-- The clauses of the single line's rules. A block goes by the name of its route, and a link by its channel.
local plan = require("lib.line.plan")

---@type table<string, string[]>
local of = {}

---@param kind string
---@param name string
local function add(kind, name)
  of[kind] = of[kind] or {}
  table.insert(of[kind], name)
end

for _, run in ipairs(plan.lines) do
  add("first_stations", run.origin)
  for _, board in ipairs(run.boards) do
    add("boards", board)
  end
  for _, section in ipairs(plan.sections(run)) do
    add("sections", section)
  end
end

for _, run in ipairs(plan.runs) do
  add("stations", run.origin)
  for _, route in ipairs(run.departures) do
    add("departures", route.name)
  end
  for signal in pairs(plan.departure_signals(run)) do
    add("departure_signals", signal)
  end
  for section in pairs(plan.throat(run)) do
    add("throats", section)
  end
end

for _, block in ipairs(plan.blocks) do
  add("blocks", block.route.name)
  add("links", block.channel)
  if not block.is_departure then
    add("block_routes", block.route.name)
    if next(block.route.plan_points) then
      add("block_routes_with_points", block.route.name)
    end
  end
  for _, kind in ipairs({ "entries", "exits" }) do
    for _, route in ipairs(block[kind]) do
      add(kind, route.name)
      add("siding_routes", route.name)
    end
  end
end

local clauses = {}
for _, row in ipairs({
  { "LN-1.needs_permission", "departures", "Without the permission, a departure moves and clears nothing." },
  { "LN-1.keeps", "stations", "The holder keeps the permission from train to train." },
  { "LN-1.race", "stations", "Of two departures asked for together, only one clears." },
  { "LN-1.lost_grant", "stations", "A lost grant does not give the permission to both stations." },
  { "LN-1.restart", "stations", "A restart does not give the permission to both stations." },

  { "LN-2.asks", "stations", "A departure without the permission asks for it, and gets it on a clear line." },
  { "LN-2.refused", "stations", "A departure that may not ask is refused." },
  { "LN-2.passed_on", "stations", "Each line point passes question and answer on." },
  { "LN-2.signals_at_stop", "departure_signals", "A station asks only with its departure signals at stop." },
  { "LN-2.started_and_heard", "boards", "The line is clear only if every board is started and heard." },
  { "LN-2.sections_clear", "sections", "The line is clear only if every section is." },
  { "LN-2.siding_route", "entries", "The line is not clear while a route into a siding is set." },
  { "LN-2.awaited", "blocks", "The line is not clear while a return indication is awaited." },

  { "LN-3.departure_set", "departures", "A station with a departure set, or being set, grants nothing." },
  { "LN-3.signals_at_stop", "departure_signals", "A station grants only with its departures at stop." },
  { "LN-3.track_beyond", "throats", "A station grants only with the track beyond those signals clear." },
  { "LN-3.line_clear", "stations", "The station that is asked checks the line again." },
  { "LN-3.gives_up_first", "stations", "The permission is given up before the grant leaves." },
  { "LN-3.line_point", "block_routes", "A line point that is no longer clear turns a grant into a denial." },

  { "LN-4.denial", "departures", "A denial ends the request and its route." },
  { "LN-4.cancellation", "stations", "A cancellation ends the request." },
  { "LN-4.timeout", "stations", "A request with no answer ends after its time." },
  { "LN-4.open_request", "stations", "The answer to an earlier request does not count." },

  { "LN-5.release", "stations", "A departure that no train has entered blocks until it is released." },
  { "LN-5.entered", "blocks", "Once a train has entered the route, its release does not free the block." },
  { "LN-5.ticket", "blocks", "A return indication with another ticket does not free the block." },

  { "LN-6.returns", "blocks", "A train that has passed the next signal is returned." },
  { "LN-6.passage", "blocks", "A train is returned only if it was seen to pass that signal." },
  { "LN-6.half_clear", "blocks", "A train is returned only once the half of the block counts as clear." },
  { "LN-6.at_stop", "stations", "A train is returned only while the signal is at stop." },
  { "LN-6.sound_red", "blocks", "A train is returned only while the signal has a sound red." },

  { "LN-7.aspects", "blocks", "A signal shows caution before one that is not clear, and otherwise proceed." },
  { "LN-7.occupied", "blocks", "It shows stop before an occupied block, and then clears again." },
  { "LN-7.not_started", "blocks", "It does not clear towards a board that is not started." },
  { "LN-7.red_ahead", "blocks", "It does not clear towards a failed red." },
  { "LN-7.direction", "stations", "Block signals are dark against the direction, and at stop with none." },

  { "LN-8.enters", "entries", "A train that has entered a siding is off the line." },
  { "LN-8.direction", "entries", "A route into a siding needs the line's direction, and ends with it." },
  { "LN-8.approached", "siding_routes", "A block route gives way to a siding's only if no train is coming." },
  { "LN-8.consent", "exits", "An idle holder consents, one with no permission asks, others refuse." },
  { "LN-8.block_ahead", "exits", "A train leaves a siding only into a clear block." },
  { "LN-8.blocks_station", "exits", "The station is blocked until the siding's part of the line is clear." },
  { "LN-8.restart", "exits", "A restart under a consent lets no other train in, and blocks no later one." },
  { "LN-8.lost_telegrams", "exits", "A siding gets over a lost question, consent or return indication." },

  { "LN-9.first_to_ask", "stations", "Nobody holds the permission at first, and the first to ask gets it." },
  { "LN-9.lost_grant", "stations", "After a lost grant, the first to ask gets it." },
  { "LN-9.restart", "stations", "A board restarts without the permission, and the first to ask gets it." },
  { "LN-9.tie", "first_stations", "Of two that ask at once, the station at the line's start wins." },

  { "LN-10.asks", "stations", "An emergency reset gets the permission of a line that is not clear." },
  { "LN-10.departure_set", "stations", "It is denied while the other station has a departure set." },
  { "LN-10.consent", "exits", "It is denied while the other station has consented to a siding." },
  { "LN-10.occupied_block", "blocks", "No signal clears onto an occupied block for it." },

  { "LN-11.cancelled", "block_routes", "A cancelled block route is held until it is set or reset." },
  { "LN-11.points", "block_routes_with_points", "A block route whose points do not go over is held." },
  { "LN-11.reset", "blocks", "A reset gives up the return indication, but only with the block clear." },
  { "LN-11.reset_with_route", "blocks", "A reset gives up nothing while the block's route is set." },

  { "LN-12.settling", "sections", "A section of the line counts as clear only after two silences." },
  { "LN-12.restart", "blocks", "That is also so after a restart." },
  { "LN-12.vehicle_at_restart", "blocks", "An occupied section does not count as clear after a restart." },

  { "LN-13.holder_sets", "stations", "The holder sets the direction." },
  { "LN-13.holder_restarts", "stations", "The direction stays when the holder restarts." },
  { "LN-13.grant_ends", "stations", "The direction ends when a grant passes." },
  { "LN-13.learns", "blocks", "A board that restarts learns the direction from its neighbours." },

  { "TG-1.repeated", "links", "A repeated telegram is not accepted." },
  { "TG-1.inserted", "links", "An inserted telegram is not accepted." },
  { "TG-1.reordered", "links", "A telegram that comes after a later one is not accepted." },
  { "TG-1.corrupted", "links", "A corrupted telegram is not accepted." },
  { "TG-1.delayed", "links", "A delayed telegram is not accepted." },
  { "TG-1.misaddressed", "links", "A misaddressed telegram is not accepted." },
  { "TG-1.before_restart", "links", "A telegram from before the receiver's restart is not accepted." },
  { "TG-1.deleted_report", "links", "A deleted report is replaced by the next." },
  { "TG-1.deleted_question", "stations", "A deleted question or answer ends in a timeout." },

  { "TG-2.silent", "links", "A neighbour that is not heard for a silence counts as occupied and at stop." },
  { "TG-2.comes_back", "links", "The link comes back without a command." },
}) do
  clauses[#clauses + 1] = { id = row[1], elements = of[row[2]] or {}, text = row[3] }
end

return clauses
