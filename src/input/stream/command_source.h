/* The source that reads what a program prints. */
#pragma once

#include "base/launcher/launcher.h"
#include "input/stream/source.h"

struct command_run {
    const struct launcher *launcher;
    size_t program;
    const char *label; /* its name in messages */
    const char *name;  /* its argument, if it takes one */
    int input;
    double patience;        /* seconds that it may keep the reader waiting in all; 0 for ever */
    const char *if_missing; /* what to add to the message then, or NULL */
};

/* If the program fails, the source ends in an error that has the program's message. */
struct source *command_source_open(const struct command_run *run);
