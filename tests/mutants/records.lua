--- The tables that pass between the steps of a run, and on to the next run, as tab-separated text.
local system = require("system")

---@class Batch the scenarios of one file on one site
---@field site string
---@field file string
---@field seconds number of processor time, with the unchanged core

---@class Mutant
---@field file string
---@field line integer
---@field column integer
---@field class string
---@field from string
---@field to string
---@field scope string the function, or "-"
---@field code string its line of source
---@field sources string the C files that hold it, with spaces between
---@field batches string the numbers of the batches that reach it, with spaces between
---@field outcome? "failure"|"crash"|"timeout"|"survived"
---@field batch? string the one that caught it
---@field tried? "now"|"earlier"
---@field is_of_station? boolean these two are set for the report
---@field is_caught_by_suite? boolean

local records = {}

local HEADING = "# format 1"
local STATION_MODULES = { section = true, head = true, point = true, signal = true, lock = true,
  route = true }
local NUMBERS = { line = true, column = true, seconds = true }

records.BATCH = { "site", "file", "seconds" }
records.PLAN = { "file", "line", "column", "class", "from", "to", "scope", "code", "sources", "batches" }
records.RESULT = {
  "file", "line", "column", "class", "from", "to", "outcome", "batch", "tried", "scope", "code",
}

---@param columns string[]
---@return string
local function heading_of(columns)
  return HEADING .. "\t" .. table.concat(columns, "\t")
end

---@param path string
---@param columns string[]
---@param rows table[]
function records.write(path, columns, rows)
  local lines = { heading_of(columns) }
  for _, row in ipairs(rows) do
    local fields = {}
    for i, column in ipairs(columns) do fields[i] = row[column] end
    lines[#lines + 1] = table.concat(fields, "\t", 1, #columns)
  end
  system.write(path, table.concat(lines, "\n") .. "\n")
end

---@param path string
---@param columns string[]
---@return table[]? rows nil if there is no such file, or it has another format
function records.read(path, columns)
  local file <close> = io.open(path)
  if not file or file:read("l") ~= heading_of(columns) then return nil end
  local rows = {}
  for line in file:lines() do
    local row, next_field = {}, (line .. "\t"):gmatch("([^\t]*)\t")
    for _, column in ipairs(columns) do
      local field = next_field()
      if not field then return nil end
      row[column] = NUMBERS[column] and tonumber(field) or field
    end
    rows[#rows + 1] = row
  end
  return rows
end

--- The files of the rules for sections, points, signals, key locks and routes. Their mutants meet the generic
--- suite first, since a user's own station has no other scenarios.
---@param file string a file of the core
---@return boolean
function records.has_station_rules(file)
  local module = file:match("([^/_.]*)[^/]*$")
  return STATION_MODULES[module] or false
end

---@param name string a batch's file, or its name in a result
---@return boolean
function records.is_generic(name)
  return name:find("^scenarios/generic/") ~= nil
end

---@param mutant Mutant
---@return string
function records.describe(mutant)
  local change = mutant.to == "" and "removed" or "to " .. mutant.to
  return ("%s:%d:%d: %s %s"):format(mutant.file, mutant.line, mutant.column, mutant.from, change)
end

---@param file string a file of the core
---@return string folder where its mutants are built, and their results left
function records.folder_of(file)
  return "trying-" .. file:match("[^/]*$")
end

return records
