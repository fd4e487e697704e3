/* Where the program's own files are. The paths are absolute and interned. */
#pragma once

/* The folder of the running program, which also holds the emulator. */
const char *home_programs(void);

/* A path under the folder that holds interlocking/ and scenarios/: the nearest above the program.
 */
const char *home_path(const char *relative);
