-- The smallest single line: two stations of one platform each, on a board each.
site "pair"

for _, name in ipairs({ "A", "B" }) do
  track { name .. "end", name .. "x", length = 200, section = name .. "T" }
  track { name .. "x", name .. "h", length = 50, section = name .. "W" }
  track { name .. "h", "middle", length = 500, section = name .. "L" }
  buffer(name .. "end")
  signal(name .. "X") { at = name .. "x", into = name .. "W" }
  signal(name .. "H") { at = name .. "h", into = name .. "W" }
  board(name) { name .. "T", name .. "W", name .. "L" }
end

line "AB" { from = "Ah", to = "Bh" }
