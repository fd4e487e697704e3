-- A random but valid layout, with derived routes. Tests put other numbers in the next line.
local seed = 1
math.randomseed(seed)
site("random " .. seed)

local function pick(choices)
  return choices[math.random(#choices)]
end

local function chance(share)
  return math.random() < share
end

local counts = {}
local function name(prefix)
  counts[prefix] = (counts[prefix] or 0) + 1
  return prefix .. counts[prefix]
end

local counted_share = pick { 0, 0.4, 1 }
local lengths = pick { { 40, 100, 600 }, { 1, 3, 5, 20, 70 }, { 2, 30, 400, 5000 } }
local loose = {} -- the joints that only one piece has named so far
local sides = {} -- the sections at each joint

local function new_section()
  local added = name("T")
  section(added) { detection = chance(counted_share) and "axle_counter" or "track_circuit" }
  if chance(0.1) then
    lock(name("K")) { section = added }
  end
  return added
end

local function take_loose()
  return table.remove(loose, math.random(#loose))
end

--- The joints of a piece: the first joins the plan, and another may close a loop.
local function joints_for(count, first, within)
  local joints = { first }
  for index = 2, count do
    joints[index] = #loose > 1 and chance(0.2) and take_loose() or name("j")
  end
  for index = count, 1, -1 do
    local joint = joints[index]
    if sides[joint] == nil then
      sides[joint] = {}
      loose[#loose + 1] = joint
    end
    table.insert(sides[joint], within)
  end
  return joints
end

local function add_track(first, within)
  local joints = joints_for(2, first, within)
  track { joints[1], joints[2], length = pick(lengths), section = within }
end

local function add_point(first, within)
  local joints, turn = joints_for(3, first, within), math.random(3)
  point(name("W")) { tip = joints[turn], normal = joints[turn % 3 + 1], reverse = joints[(turn + 1) % 3 + 1],
                     length = pick(lengths), section = within,
                     throw = pick { "20ms", "1s", "4s", "45s" }, timeout = "1min" }
end

add_track(name("j"), new_section())
for _ = 1, math.random(3, 9) do
  local first = take_loose() or name("j")
  local within = chance(0.25) and sides[first] and sides[first][1] or new_section()
  pick { add_track, add_point } (first, within)
  if chance(0.1) then -- a diamond
    add_track(name("j"), within)
  end
  if #loose == 0 then
    break
  end
end

for joint, sections in pairs(sides) do
  if #sections == 1 and chance(0.3) then
    buffer(joint)
  end
  for _, into in ipairs(sections) do
    if sections[1] ~= sections[2] and chance(0.35) then
      signal(name("S")) { at = joint, into = into, kind = pick { "main", "main", "shunt", "block" } }
    end
  end
end

if chance(0.5) then
  local times = { "10ms", "205ms", "2s", "90s", "10min" }
  timing { clearance = pick(times), lamp_proving = pick { "50ms", "1s" }, approach_release = pick(times),
           overlap_release = pick(times), rear_doubt = pick(times), lock_release = pick(times) }
end
