---@meta
-- What risks.lua can declare. docs/campaigns.md is the reference.

---@alias railbench.Finding railbench.Hazard|"invariant"

---@class railbench.Risk
---@field target string|string[] Where the fault is; * is any text.
---@field fault railbench.FaultKind|railbench.FaultKind[]
---@field hazard? railbench.Finding|railbench.Finding[] Without it any, with a warning.
---@field scenario? string|string[] By default any; * is any text.
---@field reason string Why this risk is borne.

---Lets a campaign pass although these faults lead to these hazards.
---@param risk railbench.Risk
function accept(risk) end
