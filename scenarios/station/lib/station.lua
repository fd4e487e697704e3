-- Steps that the station's scenarios share.
local station = {}

--- Sets a route, and sees its signal show an aspect once the points are over.
---@param route string
---@param aspect "caution"|"proceed"|"shunt"
function station.set(route, aspect)
  operator("set_route", route)
  expect(site.routes[route].from, aspect, { within = "4.2s" })
end

--- Puts a vehicle on a section by hand, and gives the interlocking time to see it.
---@param section string
function station.put(section)
  occupy(section)
  expect(section .. ".status", "occupied", { within = "50ms" })
end

--- Takes it off again, and waits until the section counts as clear.
---@param section string
function station.take(section)
  vacate(section)
  expect(section .. ".status", "clear", { within = "300ms" })
end

return station
