-- What the boards of a single line report, why they refuse, and the bundled core's own times.
local plan = require("lib.line.plan")
local running = require("lib.line.running")
local steps = require("lib.steps")
local clock = require("lib.principles.clock")
local working = require("lib.line.working")

local timing = site.timing
local SILENCE = timing.link_silence

local function reports_scenario(title, element, clause, body)
  scenario(title, { tags = "reports" }, function()
    covers(clause, { on = element })
    body()
  end)
end

local function between(earliest, latest, since)
  return { after = steps.duration(earliest), within = steps.duration(latest), since = since }
end

local function test_handover(run)
  local first, other = run.blocks[1], working.first_block(run.opposite)
  local soon = clock.within(working.exchange(run))
  working.turn(run.opposite)
  expect(run.destination .. ".permission", "idle")
  local asked = mark()
  operator("set_route", first.route.name)
  expect(run.origin .. ".permission", "requesting", clock.within(0.1, asked))
  local in_time = clock.within(working.exchange(run), asked)
  for _, block in ipairs(run.blocks) do
    expect_telegram(block.board .. ">" .. block.next_board, "request", in_time)
    expect_telegram(block.channel, "grant", in_time)
  end
  expect(run.origin .. ".permission", "departure", soon)
  expect(run.destination .. ".permission", "none")
  for _, board in ipairs(run.boards) do
    expect(board .. ".direction", run.heading, soon)
  end
  asked = mark()
  operator("set_route", other.route.name)
  expect_telegram(first.board .. ">" .. first.next_board, "deny", clock.within(working.exchange(run), asked))
  expect(other.route.name, "idle", soon)
  expect(run.destination .. ".permission", "none")
end

local function test_refusals(run)
  local first, last = run.blocks[1], run.blocks[#run.blocks]
  local section = last.sections[#last.sections]
  occupy(section)
  clock.wait(working.SETTLING + working.exchange(run))
  refused("set_route", first.route.name, { reason = "line_not_clear", element = run.origin })
  vacate(section)
  clock.wait(working.SETTLING + working.exchange(run))
  inject(first.signal .. ".red", "burnt_out")
  clock.wait(timing.lamp_proving + 0.05)
  refused("set_route", first.route.name, { reason = "failed", element = run.origin })
  for _, block in ipairs(run.blocks) do
    for _, route in ipairs(block.entries) do
      refused("set_route", route.name, { reason = "wrong_direction", element = block.board })
    end
  end
end

local function test_second_check(run)
  local first, last = run.blocks[1], run.blocks[#run.blocks]
  local section = first.sections[#first.sections]
  working.needs_access(section)
  local delay = working.slow_down(first.channel, 1 / 4) -- So the station that asks does not know yet.
  occupy(section)
  local asked = mark()
  operator("set_route", first.route.name)
  expect_telegram(last.channel, "deny", clock.within(working.exchange(run), asked))
  expect(first.route.name, "idle", clock.within(delay + working.exchange(run)))
  expect(run.origin .. ".permission", "none")
end

local function test_answer_time(run)
  local first = run.blocks[1]
  inject(first.channel, "drop", { kind = "grant", count = 1 })
  local asked = mark()
  operator("set_route", first.route.name)
  expect(first.route.name, "setting", steps.PROMPTLY)
  expect(first.route.name, "idle", between(timing.line_answer - 0.02, timing.line_answer + 0.05, asked))
  expect(run.origin .. ".permission", "none", steps.PROMPTLY)
end

local function test_return(block)
  local status = block.board .. ".block." .. block.next_board
  running.send(block)
  expect(status, "blocked")
  refused("reset", block.board, { reason = "line_not_clear" })
  running.let_out(block)
  -- An axle counter knows a little later than the field that the last wheel has gone.
  expect(status, "free", between(working.SETTLING - 0.05, working.SETTLING + SILENCE / 10 + 0.1))
end

-- The next board hears late that its return has come, and so repeats it when the next train is already in.
local function test_old_ticket(block)
  local status = block.board .. ".block." .. block.next_board
  local behind, entered = site.signals[block.signal].behind, block.route.plan_sections[1]
  working.needs_access(entered, behind)
  running.send(block)
  running.let_out(block)
  working.slow_down(block.board .. ">" .. block.next_board, 1 / 3)
  expect(status, "free", clock.within(working.SETTLING + SILENCE))
  if block.is_departure then
    operator("set_route", block.route.name)
  end
  expect(block.route.name, "locked", steps.PROMPTLY)
  if behind then
    occupy(behind)
  end
  occupy(entered)
  expect(status, "blocked", steps.PROMPTLY)
  expect_telegram(block.channel, "return", clock.within(SILENCE / 3))
  hold(status, "blocked", steps.duration(SILENCE))
end

local function test_link(block)
  local link = block.board .. ".link." .. block.next_board
  expect(link, "up")
  inject(block.channel, "drop")
  expect(link, "down", between(0.9 * SILENCE - 0.02, SILENCE + 0.05))
  expect(block.board, "failure", steps.PROMPTLY)
  hold(link, "down", steps.duration(SILENCE))
  inject(block.channel, "insert", { kind = "state" })
  hold(link, "down", steps.duration(SILENCE / 2))
  repair(block.channel)
  expect(link, "up", clock.within(SILENCE))
end

local function test_repeated_request(block)
  inject(block.board .. ">" .. block.next_board, "repeat", { kind = "request", count = 1 })
  working.depart(block.run)
  clock.wait(working.exchange(block.run))
  check(telegrams(block.channel, "grant") == 1, "the request has had one answer")
end

-- Telegrams are held back until the next start has run just as long, so that their echo fits its clock.
local function test_earlier_start(block)
  local link = block.board .. ".link." .. block.next_board
  local function restart()
    power("off", block.board)
    clock.wait(2 * SILENCE)
    power("on", block.board)
    expect(block.board, "initial", { within = "10s" })
  end
  local began = mark()
  restart()
  clock.wait(SILENCE)
  expect(link, "up")
  inject(block.channel, "delay", { by = steps.duration(elapsed(began) + SILENCE / 2) })
  clock.wait(SILENCE / 2)
  repair(block.channel)
  inject(block.channel, "drop")
  restart()
  hold(link, "down", steps.duration(2 * SILENCE))
  repair(block.channel)
  expect(link, "up", clock.within(SILENCE))
end

for _, run in ipairs(plan.runs) do
  local name, station = run.name, run.origin
  reports_scenario(name .. ": question and answer pass from board to board", station, "LN-2.passed_on",
    function() test_handover(run) end)
  reports_scenario(name .. ": a refusal says what is wrong with the line", station, "LN-2.refused",
    function() test_refusals(run) end)
  reports_scenario(name .. ": a request is denied for a vehicle that its station has not heard of", station,
    "LN-3.line_clear", function() test_second_check(run) end)
  reports_scenario(name .. ": a request is given up after its time", station, "LN-4.timeout",
    function() test_answer_time(run) end)
end

for _, block in ipairs(plan.blocks) do
  local name = block.route.name
  reports_scenario(name .. " is reported blocked until its train is returned", name, "LN-6.half_clear",
    function() test_return(block) end)
  reports_scenario(name .. " is not freed by the return of the train before", name, "LN-5.ticket",
    function() test_old_ticket(block) end)
  reports_scenario(block.board .. " reports when " .. block.next_board .. " falls silent", block.channel,
    "TG-2.silent", function() test_link(block) end)
  reports_scenario(block.next_board .. " takes a repeated request from " .. block.board .. " once",
    block.channel, "TG-1.repeated", function() test_repeated_request(block) end)
  reports_scenario(block.board .. " takes nothing that " .. block.next_board .. " sent before its restart",
    block.channel, "TG-1.before_restart", function() test_earlier_start(block) end)
end

return true -- on some sites there is nothing to declare here, which is no error
