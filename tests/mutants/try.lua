--- Builds and tries the mutants of one file. Arguments: "all" or "survivors", and the file.
local bench = require("bench")
local records = require("records")
local system = require("system")

local OPTIMISE_AFTER_SECONDS = 3

local mode, file = ...
local folder = records.folder_of(file)
local is_generic_first = records.has_station_rules(file)
local original = system.read(file)
local batches = assert(records.read("batches.tsv", records.BATCH)) --[[@as Batch[] ]]

---@param batch Batch
---@return string
local function name_of(batch)
  return batch.file .. " on " .. batch.site:match("([^/]*)/site.lua$")
end

--- The mutants of this file, and a name for each that outlasts the moving of lines.
---@param mutants Mutant[]
---@return Mutant[]
---@return table<string, Mutant>
local function of_this_file(mutants)
  local own, by_key, seen = {}, {}, {}
  for _, mutant in ipairs(mutants) do
    if mutant.file == file then table.insert(own, mutant) end
  end
  table.sort(own, function(one, other)
    if one.line ~= other.line then return one.line < other.line end
    if one.column ~= other.column then return one.column < other.column end
    return one.class < other.class
  end)
  for _, mutant in ipairs(own) do
    local key = table.concat({ mutant.scope, mutant.code, mutant.column, mutant.class }, "\t")
    seen[key] = (seen[key] or 0) + 1
    by_key[key .. seen[key]] = mutant
  end
  return own, by_key
end

---@param mutant Mutant
---@param flags string
local function build(mutant, flags)
  local start = 0
  for _ = 2, mutant.line do start = original:find("\n", start + 1, true) end
  start = start + mutant.column
  assert(original:sub(start, start + #mutant.from - 1) == mutant.from, records.describe(mutant))
  system.write(folder .. "/" .. file,
    original:sub(1, start - 1) .. " " .. mutant.to .. " " .. original:sub(start + #mutant.from))

  local objects = {}
  for object in system.run("ls unchanged/*.o"):gmatch("unchanged/(%S+)") do
    local is_changed = mutant.sources:find("/" .. object:gsub("o$", "c"), 1, true)
    table.insert(objects, is_changed and object or "../unchanged/" .. object)
  end
  system.run(("cd %s && gcc -std=c11 -w -pipe -fPIC %s -I. -c %s && ld -shared -Bsymbolic %s -o libcore.so")
    :format(folder, flags, mutant.sources, table.concat(objects, " ")),
    records.describe(mutant) .. " does not compile")
end

--- Whether the compiler has made the same code of it as of the unchanged core.
---@param mutant Mutant
---@return boolean
local function is_same_code(mutant)
  for name in mutant.sources:gmatch("([^/ ]*)%.c") do
    if system.read(("%s/%s.o"):format(folder, name)) ~= system.read(("unchanged/%s.o"):format(name)) then
      return false
    end
  end
  return true
end

---@type table<Batch, Mutant[]>
local catches = {}

--- A batch is likelier to catch a mutant if it has caught others nearby.
---@param batch Batch
---@param mutant Mutant
---@return number
local function promise(batch, mutant)
  local weight = 1
  for _, caught in ipairs(catches[batch] or {}) do
    if caught.scope == mutant.scope then weight = weight + 10 / (1 + math.abs(caught.line - mutant.line)) end
  end
  return (weight + math.sqrt(#(catches[batch] or {}))) / batch.seconds
end

---@param mutant Mutant
---@param earlier? Mutant its result in the run before
local function try(mutant, earlier)
  local order, rank = {}, {}
  for number in mutant.batches:gmatch("%d+") do
    local batch = batches[tonumber(number)]
    rank[batch] = earlier and earlier.batch == name_of(batch) and math.huge or promise(batch, mutant)
    table.insert(order, batch)
  end
  table.sort(order, function(one, other)
    if is_generic_first and records.is_generic(one.file) ~= records.is_generic(other.file) then
      return records.is_generic(one.file)
    end
    return rank[one] > rank[other]
  end)

  local seconds, is_optimised = 0, false
  build(mutant, "")
  mutant.outcome, mutant.batch, mutant.tried = "survived", #order == 0 and "never reached" or "-", "now"
  for _, batch in ipairs(order) do
    -- Most are caught sooner than the optimiser would pay.
    seconds = seconds + batch.seconds
    if seconds > OPTIMISE_AFTER_SECONDS and not is_optimised then
      is_optimised = true
      build(mutant, "-O2 -fno-semantic-interposition")
      if is_same_code(mutant) then
        mutant.batch = "compiles to the same code"
        return
      end
    end
    local outcome = bench.judge(folder, batch)
    if outcome then
      mutant.outcome, mutant.batch = outcome, name_of(batch)
      catches[batch] = catches[batch] or {}
      table.insert(catches[batch], mutant)
      return
    end
  end
end

local mutants, by_key = of_this_file(assert(records.read("plan.tsv", records.PLAN)))
local _, earlier_by_key = of_this_file(records.read("earlier.tsv", records.RESULT) or {})
local earlier_of, survivors = {}, 0
for key, mutant in pairs(by_key) do earlier_of[mutant] = earlier_by_key[key] end

system.run(("mkdir %s && cp -r interlocking %s"):format(folder, folder))
for _, mutant in ipairs(mutants) do
  local earlier = earlier_of[mutant]
  local is_settled = earlier and earlier.outcome ~= "survived"
    and (not is_generic_first or records.is_generic(earlier.batch))
  if mode == "survivors" and is_settled then
    mutant.outcome, mutant.batch, mutant.tried = earlier.outcome, earlier.batch, "earlier"
  else
    try(mutant, earlier)
  end
  if mutant.outcome == "survived" then survivors = survivors + 1 end
end
records.write(folder .. "/results.tsv", records.RESULT, mutants)
io.stderr:write(("%s: %d of %d caught\n"):format(file, #mutants - survivors, #mutants))
