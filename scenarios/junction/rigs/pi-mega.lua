-- A Raspberry Pi as the bench. "railbench doctor" checks the rig against this file.
rig "pi" { site = "junction", tolerance = "1ms" }

-- The Mega has 5 V pins and the Pi 3.3 V ones: every wire needs a level shifter.
board {
  port = "/dev/ttyACM0", -- better: its name under /dev/serial/by-id
  reset = "dtr",
  firmware = "mega2560",
  flash = { "avrdude", "-p", "m2560", "-c", "wiring", "-P", "{port}", "-D",
            "-U", "flash:w:{firmware}:i" },
}

local header = "pinctrl-*"

wire "TA.clear"      { chip = header, line =  4 } -- pin  7, to the board's D22
wire "TB.clear"      { chip = header, line =  5 } -- pin 29, to the board's D23
wire "TC.clear"      { chip = header, line =  6 } -- pin 31, to the board's D24
wire "W1.to_normal"  { chip = header, line =  7 } -- pin 26, from the board's D25
wire "W1.to_reverse" { chip = header, line =  8 } -- pin 24, from the board's D26
wire "W1.at_normal"  { chip = header, line =  9 } -- pin 21, to the board's D27
wire "W1.at_reverse" { chip = header, line = 10 } -- pin 19, to the board's D28
wire "A.red"         { chip = header, line = 11 } -- pin 23, from the board's D29
wire "A.yellow"      { chip = header, line = 12 } -- pin 32, from the board's D30
wire "A.green"       { chip = header, line = 13 } -- pin 33, from the board's D31
wire "A.proved"      { chip = header, line =  2 } -- pin  3, to the board's D32
wire "B.red"         { chip = header, line = 16 } -- pin 36, from the board's D33
wire "B.yellow"      { chip = header, line = 17 } -- pin 11, from the board's D34
wire "B.green"       { chip = header, line = 18 } -- pin 12, from the board's D35
wire "B.proved"      { chip = header, line =  3 } -- pin  5, to the board's D36
wire "C.red"         { chip = header, line = 19 } -- pin 35, from the board's D37
wire "C.white"       { chip = header, line = 20 } -- pin 38, from the board's D38
wire "C.proved"      { chip = header, line = 21 } -- pin 40, to the board's D39
wire "j1.a"          { chip = header, line = 22 } -- pin 15, to the board's A8
wire "j1.b"          { chip = header, line = 23 } -- pin 16, to the board's A9
wire "j2.a"          { chip = header, line = 24 } -- pin 18, to the board's A10
wire "j2.b"          { chip = header, line = 25 } -- pin 22, to the board's A11
wire "j3.a"          { chip = header, line = 26 } -- pin 37, to the board's A12
wire "j3.b"          { chip = header, line = 27 } -- pin 13, to the board's A13
