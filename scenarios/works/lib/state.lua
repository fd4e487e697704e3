-- Where a bit flip lands on sim.

--- The size of the core's state for this site. The decoders of the heads follow it.
return { BYTES = 451 }
