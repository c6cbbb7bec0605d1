/* Giving up the rights that a search does not need, so that a flaw in a decoder can do less harm.
 * docs/sandbox.md says what is left. Whatever the system does not offer is quietly done without.
 *
 * There are two steps, because loading a system-call filter takes nearly as long as a whole search
 * of a small file. */
#pragma once

#include <stdbool.h>

/* Arranges for the sandbox. Where there is no seccomp, Landlock stands in, unless the search
 * `reads_processes`: it hides their files in /proc. */
void sandbox_arrange(bool reads_processes);

/* Enters it, if that was arranged and is still to do. It is called before anything is decoded and
 * before a thread starts. Descriptors that are open keep their rights. */
void sandbox_enter(void);

/* Lets requests through to a launcher, unless its socket is -1. Call it before the sandbox is
 * entered. */
void sandbox_admit_launcher(int socket);

/* For a process that was forked before then, and is about to execute a program that parses input.
 */
void sandbox_enter_for_program(void);

/* Enters it, and names what is in force: "seccomp", "Landlock" or "none". */
const char *sandbox_describe(void);
