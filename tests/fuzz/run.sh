#!/usr/bin/env bash
# Runs a fuzz target from its seeds. New inputs, and one that crashes it, go into FOLDER.
# Usage: tests/fuzz/run.sh PROGRAM FOLDER [LIBFUZZER_OPTION...]
set -euo pipefail

program=$1 folder=$2
seeds=$(dirname "$0")/${program##*/}
options=(-max_len=4096 -timeout=60 -print_final_stats=1 "-artifact_prefix=$folder/" "${@:3}")
[[ ! -e $seeds.dict ]] || options+=("-dict=$seeds.dict")

mkdir -p "$folder/corpus"
[[ ! -d $seeds ]] || cp "$seeds"/* "$folder/corpus"
G_SLICE=always-malloc G_DEBUG=fatal-criticals exec "$program" "${options[@]}" "$folder/corpus"
