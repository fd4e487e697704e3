rig "own target"

board { process = { "./target" }, handshake = false, boot = "100ms" }
