---@meta
-- The site as a scenario sees it. Times are seconds, and lengths metres.

---@class railbench.Element
---@field name string
---@field board string

---@class railbench.End
---@field name string
---@field kind "open"|"buffer"
---@field section string

---@class railbench.Section: railbench.Element
---@field detection "track_circuit"|"axle_counter"
---@field length number Of all its pieces.
---@field heads string[] The joints of its axle counter heads.

---@class railbench.Point: railbench.Element
---@field section string
---@field tip string
---@field normal string
---@field reverse string
---@field throw number
---@field timeout number

---@class railbench.Signal: railbench.Element
---@field kind "main"|"shunt"|"block"
---@field at string
---@field into string
---@field behind? string The section behind it, unless it is at an end.
---@field standing_length? number Of the piece behind it.
---@field standing_point? string That piece, if it is a point.
---@field standing_position? railbench.Position How that must lie to reach the signal.

---@class railbench.Lock: railbench.Element
---@field section? string

---@class railbench.CrossingSide The track that leads to a crossing from one side.
---@field joint string Where it begins.
---@field section string The section in which it begins.
---@field distance number From that joint to the middle of the crossing.
---@field points table<string, "normal"|"reverse">

---@class railbench.Crossing: railbench.Element
---@field section string
---@field sides railbench.CrossingSide[]
---@field yellow number
---@field red number
---@field timeout number
---@field closure number
---@field barrier number

---@class railbench.Board: railbench.Element
---@field line? string
---@field backward? string Its neighbour that way.
---@field forward? string
---@field backward_signal? string Its own signal for that way.
---@field forward_signal? string

---@class railbench.Route: railbench.Element
---@field from string
---@field to string
---@field kind "train"|"shunt"
---@field heading? "forward"|"backward" If it leads onto a line.
---@field length number
---@field last_section_length number
---@field approach_length number From how far its approach sees every train; `math.huge` if from anywhere.
---@field sections string[] In running order.
---@field overlap string[]
---@field approach string[]
---@field signals string[] The entry signal, and those passed.
---@field flank_signals string[]
---@field locks string[]
---@field conflicts string[]
---@field points table<string, railbench.Position>
---@field overlap_points table<string, railbench.Position>
---@field flank_points table<string, railbench.Position>
---@field plan_sections string[] As the plan has them, even if the table is wrong.
---@field plan_points table<string, railbench.Position>

---@class railbench.Timing
---@field clearance number
---@field lamp_proving number
---@field approach_release number
---@field overlap_release number
---@field rear_doubt number
---@field lock_release number
---@field link_silence number
---@field line_answer number
---@field reaction number

---@class railbench.Site Read-only. Each list is sorted by name, and takes a number or a name.
---@field name string
---@field timing railbench.Timing
---@field ends table<integer|string, railbench.End>
---@field sections table<integer|string, railbench.Section>
---@field points table<integer|string, railbench.Point>
---@field signals table<integer|string, railbench.Signal>
---@field locks table<integer|string, railbench.Lock>
---@field crossings table<integer|string, railbench.Crossing>
---@field boards table<integer|string, railbench.Board>
---@field routes table<integer|string, railbench.Route>
---@overload fun(name: string)
site = {}
