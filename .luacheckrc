std = "lua54"
max_line_length = 110

stds.scenario = {
  read_globals = {
    "scenario", "covers", "skip", "log", "site",
    "expect", "hold", "always", "check", "expect_hazard", "wait", "mark", "elapsed", "read",
    "operator", "refused", "unanswered",
    "train", "occupy", "vacate", "take_key", "return_key", "power", "inject", "repair",
  },
}
stds.site = {
  read_globals = { "site", "timing", "track", "point", "buffer", "section", "signal", "lock", "route" },
}

files["scenarios"].std = "+scenario"
files["tests"].std = "+scenario"
files["**/site.lua"].std = "lua54+site"
