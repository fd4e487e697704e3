-- What the tests of sidings share.
local working = require("lib.line.working")

local sidings = {}

--- The block that begins at the same board, for trains of the other direction.
---@param block Block
---@return Block
function sidings.opposite_block(block)
  local other = working.first_block(block.run.opposite)
  while other.board ~= block.board do
    other = other.next
  end
  return other
end

--- One way out of each other siding of the line, for each direction.
---@param block Block
---@return Route[]
function sidings.exits_elsewhere(block)
  local routes = {}
  for _, run in ipairs({ block.run, block.run.opposite }) do
    for _, other in ipairs(run.blocks) do
      routes[#routes + 1] = other.board ~= block.board and other.exits[1] or nil
    end
  end
  return routes
end

--- The last section of a route that its own board watches.
---@param route Route
---@return string
function sidings.last_own_section(route)
  local last
  for _, section in ipairs(route.plan_sections) do
    last = site.sections[section].board == route.board and section or last
  end
  return last
end

--- Declares a field scenario for a route into or out of a siding.
---@param block Block
---@param route Route
---@param title string What follows the route's name.
---@param clauses string[]
---@param test fun(block: Block, route: Route)
function sidings.scenario(block, route, title, clauses, test)
  working.scenario(route.name .. title, route.name, clauses, function()
    if route.heading and route.from == block.signal then
      skip("it runs through the siding from the block signal, which clears for the block route too")
    end
    for _, through in ipairs({ block.route, sidings.opposite_block(block).route }) do
      if #through.approach == 0 then
        skip(through.name .. " has no approach section, so it gives way to no route of the siding")
      end
    end
    test(block, route)
  end)
end

return sidings
