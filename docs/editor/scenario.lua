---@meta
-- What a scenario file can call. docs/scenarios.md is the reference.

---@alias railbench.Duration string With a unit: "250us", "20ms", "1.5s", "2min", "1h".
---@alias railbench.Position "normal"|"reverse"
---@alias railbench.Probe string|railbench.Train An element, NAME.status, a wire or a train.

---@alias railbench.Command
---| "start" # [BOARD]
---| "set_route" # ROUTE
---| "cancel_route" # ROUTE [emergency]
---| "throw" # POINT normal|reverse [emergency|local]
---| "control" # POINT central|local|out_of_service
---| "reset" # ELEMENT [emergency]
---| "release_lock" # LOCK

---@alias railbench.Hazard
---| "collision"
---| "moved_under_train"
---| "open_blades"
---| "trailing"
---| "occupied_way"
---| "unsecured_way"
---| "conflicting_signals"
---| "open_crossing"
---| "barrier_unwarned"
---| "false_safe"
---| "opposing_movements"
---| "moved_ahead_of_train"
---| "unwarned_stop"

---@alias railbench.TelegramKind "state"|"request"|"grant"|"deny"|"return"|"ask"|"consent"|"refuse"

---@class railbench.Mark A moment on the rig's clock.

---@class railbench.Window
---@field within? railbench.Duration The latest arrival.
---@field after? railbench.Duration The earliest arrival.
---@field since? railbench.Mark Count from then, not from now.

---@class railbench.ScenarioOptions
---@field cold? boolean Begin with no reset of the axle counters, and no start.
---@field tags? string|string[] For --tag.
---@field limit? railbench.Duration Rig time after which the scenario is an error; "48h".

---@class railbench.Refusal
---@field reason? string Such as "conflict", "locked" or "occupied".
---@field element? string The element that the interlocking must name.

---Declares a test. It starts from power-on, with the points normal and the track empty.
---@param name string
---@param options railbench.ScenarioOptions
---@param body fun()
---@overload fun(name: string, body: fun())
function scenario(name, options, body) end

---Records the rules, clauses or requirements that this scenario tests. A table at the end names the
---element on which it tries the clauses: `covers("RT-5.timed", { on = "A-N" })`.
---@param ... string|{ on: string }
function covers(...) end

---Says that a clause was left out on an element, and why. The scenario goes on.
---@param clause string
---@param element string an element's name, or "system"
---@param reason string
function not_tried(clause, element, reason) end

---Ends the scenario as skipped.
---@param reason string
function skip(reason) end

---Adds a timed line to the results, as print does.
---@param ... any
function log(...) end

---Runs a library once: "lib.steps" is lib/steps.lua.
---@param name string
---@return unknown
function require(name) end

---Checks that the value arrives in the window. With no window it must be there now.
---@param probe railbench.Probe
---@param value string|integer
---@param window? railbench.Window
---@return number seconds
function expect(probe, value, window) end

---Checks that the value is there now, and never changes for so long.
---@param probe railbench.Probe
---@param value string|integer
---@param duration railbench.Duration
function hold(probe, value, duration) end

---@class railbench.InvariantOptions
---@field fault_free? boolean A campaign's fault may rightly break it.

---Checks an invariant now and after every change, until the scenario ends.
---@param name string
---@param invariant fun(): boolean It can read, but cannot act or wait.
---@param options? railbench.InvariantOptions
function always(name, invariant, options) end

---Checks that the condition is true.
---@param condition boolean
---@param claim string What it means.
function check(condition, claim) end

---Waits for a hazard, and accepts it. Any other hazard fails the scenario.
---@param kind railbench.Hazard
---@param window? { within: railbench.Duration }
---@return number seconds
function expect_hazard(kind, window) end

---Waits, as a check that no hazard arises meanwhile.
---@param duration railbench.Duration
function expect_no_hazard(duration) end

---Lets time pass.
---@param duration railbench.Duration
function wait(duration) end

---The probe's present value.
---@param probe railbench.Probe
---@return string|integer
function read(probe) end

---The present moment.
---@return railbench.Mark
function mark() end

---The time since a mark.
---@param since railbench.Mark
---@return number seconds
function elapsed(since) end

---Checks that the command is accepted. Each word is an argument.
---@param command railbench.Command
---@param ... string
function operator(command, ...) end

---Checks that the command is refused. A table at the end says how.
---@param command railbench.Command
---@param ... string|railbench.Refusal
---@return string reason
---@return string element
function refused(command, ...) end

---Checks that the command gets no answer.
---@param command railbench.Command
---@param ... string
function unanswered(command, ...) end

---Sends a command, whatever comes of it. This is no check.
---@param command railbench.Command
---@param ... string
---@return boolean is_accepted
---@return string? reason Or "unanswered".
---@return string? element
function request(command, ...) end

---Puts a vehicle in the middle of the section.
---@param section string
---@param options? { vehicles?: integer } How many are then there at least.
function occupy(section, options) end

---Moves one of those vehicles over the joint into a neighbouring section.
---@param from string
---@param to string
function push_vehicle(from, to) end

---Lifts them off.
---@param section string
function vacate(section) end

---Takes the key, as a check that the lock is released.
---@param lock string
function take_key(lock) end

---Puts the key back.
---@param lock string
function return_key(lock) end

---Switches one board, or all.
---@param state "off"|"on"
---@param board? string
function power(state, board) end

---Calls a crossing as a train would, and checks that it answers.
---@param message "activate"|"status"
---@param crossing string
---@param options? { train: integer }
---@return string status
---@return boolean may_pass
function radio(message, crossing, options) end

---Checks that one board sends such a telegram to another.
---@param channel string Such as "A>P".
---@param kind railbench.TelegramKind
---@param window? railbench.Window
---@return number seconds
function expect_telegram(channel, kind, window) end

---How many such telegrams have been sent.
---@param channel string Such as "A>P".
---@param kind railbench.TelegramKind
---@return integer
function telegrams(channel, kind) end

---Sets one of the site's extra "in" wires.
---@param wire string
---@param level 0|1
function drive(wire, level) end

---Sends bytes as they are.
---@param bytes string
---@param board? string
function serial_send(bytes, board) end

---Checks that the target sends these bytes in a row.
---@param bytes string
---@param window? railbench.Window
---@param board? string
---@return number seconds
function serial_expect(bytes, window, board) end
