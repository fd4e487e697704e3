#!/usr/bin/env bash
# Takes the README's picture: the report of a station's scenarios, one of which fails.
# Usage: BUILD=build tests/screenshot.sh FILE.png
set -euo pipefail
ROOT=$PWD BUILD=$(realpath "$BUILD")
picture=$(realpath "$1")
source tests/support/e2e.sh
source tests/support/browser.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r scenarios/station scenarios/generic "$scratch"
cd "$scratch"
cat >station/loop.lua <<'LUA'
scenario("a train is let into the loop", function()
  covers("RT-2", "SG-1")
  occupy("TW")
  wait("500ms")
  operator("set_route", "A-N2")
  expect("W1", "moving", { within = "100ms" })
  wait("1500ms")
  inject("W1", "jammed")
  expect("A", "caution", { within = "8s" })
end)
LUA
expect_exit 1 "$BUILD/railbench" run station

browser_start
browser_size 1100 1142
browser_open railbench-out/index.html
browser_save "$picture" Page.captureScreenshot
browser_stop
