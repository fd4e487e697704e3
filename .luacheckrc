std = "lua54"
max_line_length = 110

stds.scenario = {
  read_globals = {
    "scenario", "covers", "not_tried", "skip", "log", "site",
    "expect", "hold", "always", "check", "expect_hazard", "wait", "mark", "elapsed", "read",
    "operator", "refused", "unanswered", "request", "expect_no_hazard",
    "train", "way", "occupy", "vacate", "push_vehicle",
    "take_key", "return_key", "power", "inject", "repair", "faults",
    "drive", "serial_send", "serial_expect", "radio", "expect_telegram", "telegrams",
  },
}
stds.site = {
  read_globals = {
    "site", "timing", "track", "point", "buffer", "section", "signal", "lock", "route", "wire",
    "crossing", "board", "line",
  },
}
stds.risks = { read_globals = { "accept" } }
stds.rig = { read_globals = { "rig", "board", "wire" } }

files["scenarios"].std = "+scenario"
files["docs"].std = "+scenario"
files["tests"].std = "+scenario"
files["**/site.lua"].std = "lua54+site"
files["**/rig.lua"].std = "lua54+rig"
files["**/rigs/*.lua"].std = "lua54+rig"
files["**/risks.lua"].std = "lua54+risks"
files["docs/editor/*.lua"] = {
  std = "min", allow_defined_top = true, unused = false, ignore = { "121", "131" },
}
