--- Prints the report on the files named on standard input, and writes results.tsv.
--- Exits with 0 if enough mutants were caught, and with 3 if not, since Lua itself fails with 1.
local operators = require("operators")
local records = require("records")
local system = require("system")

local REQUIRED_PERCENT = 97
local REQUIRED_GENERIC_PERCENT = 90
local OUTCOMES = { "failure", "crash", "timeout", "survived" }

local files, is_tried, mutants = {}, {}, {}
for file in io.lines() do table.insert(files, file) end
table.sort(files)
for _, file in ipairs(files) do
  local results = assert(records.read(records.folder_of(file) .. "/results.tsv", records.RESULT))
  table.move(results, 1, #results, #mutants + 1, mutants)
  is_tried[file] = true
end
if #mutants ~= #records.read("plan.tsv", records.PLAN) then system.give_up("a mutant has no result") end

---@param field string
---@param value string|boolean
---@param among? Mutant[]
---@return Mutant[]
local function those_with(field, value, among)
  local found = {}
  for _, mutant in ipairs(among or mutants) do
    if mutant[field] == value then table.insert(found, mutant) end
  end
  return found
end

for _, mutant in ipairs(mutants) do
  mutant.is_of_station = records.has_station_rules(mutant.file)
  mutant.is_caught_by_suite = records.is_generic(mutant.batch)
end

--- Rounded down, so that it never shows more than was reached.
---@param count integer
---@param group Mutant[]
---@return number
local function percent(count, group)
  return count * 1000 // #group / 10
end

---@param group Mutant[]
---@return number
local function percent_caught(group)
  return percent(#group - #those_with("outcome", "survived", group), group)
end

---@param group Mutant[] of the station rules' files
---@return number
local function percent_caught_by_suite(group)
  return percent(#those_with("is_caught_by_suite", true, group), group)
end

---@param name string
---@param group Mutant[]
local function print_row(name, group)
  if #group == 0 then return end
  io.write(("%-16s %8d"):format(name, #group))
  for _, outcome in ipairs(OUTCOMES) do io.write((" %8d"):format(#those_with("outcome", outcome, group))) end
  io.write((" %6.1f %%"):format(percent_caught(group)))
  local is_measured = #those_with("is_of_station", true, group) == #group
  print(is_measured and (" %6.1f %%"):format(percent_caught_by_suite(group)) or "")
end

local survivors = those_with("outcome", "survived")
for _, mutant in ipairs(survivors) do
  local remark = mutant.batch ~= "-" and ", " .. mutant.batch or ""
  print(("%s%s: %s"):format(records.describe(mutant), remark, mutant.code))
end
local of_station = those_with("is_of_station", true)
for _, mutant in ipairs(those_with("is_caught_by_suite", false, of_station)) do
  if mutant.outcome ~= "survived" then
    print(("%s, survives the generic suite: %s"):format(records.describe(mutant), mutant.code))
  end
end
print(("\n%-16s" .. (" %8s"):rep(7))
  :format("", "mutants", "failure", "crash", "timeout", "survived", "caught", "generic"))
for _, file in ipairs(files) do print_row(file:match("[^/]*$"), those_with("file", file)) end
print()
for _, class in ipairs(operators.classes) do print_row(class, those_with("class", class)) end
print()
print_row("station rules", of_station)
print_row("all", mutants)

local carried_over = #those_with("tried", "earlier")
print(("\nThe scenarios catch %d of %d mutants: %.1f %%. They must catch %d %%.")
  :format(#mutants - #survivors, #mutants, percent_caught(mutants), REQUIRED_PERCENT))
local is_enough = percent_caught(mutants) >= REQUIRED_PERCENT
if #of_station > 0 then
  print(("The generic suite alone catches %d of the station rules' %d: %.1f %%. It must catch %d %%.")
    :format(#those_with("is_caught_by_suite", true, of_station), #of_station,
      percent_caught_by_suite(of_station),
      REQUIRED_GENERIC_PERCENT))
  is_enough = is_enough and percent_caught_by_suite(of_station) >= REQUIRED_GENERIC_PERCENT
end
if carried_over > 0 then print(("%d of those catches are from an earlier run."):format(carried_over)) end

local kept = table.move(mutants, 1, #mutants, 1, {})
for _, earlier in ipairs(records.read("earlier.tsv", records.RESULT) or {}) do
  earlier.tried = "earlier"
  if not is_tried[earlier.file] and io.open(earlier.file) then table.insert(kept, earlier) end
end
records.write("results.tsv", records.RESULT, kept)
os.exit(is_enough and 0 or 3)
