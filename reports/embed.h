/* Takes files into the program as one string. The Makefile must know that the object needs them. */
#pragma once

#define EMBED_FILE(path) ".incbin \"" path "\"\n"
#define EMBED(name, files)                                                    \
	__asm__(".pushsection .rodata\n.global " #name "\n" #name ":\n" files \
		".byte 0\n.popsection")
