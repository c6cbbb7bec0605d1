/* The classic algorithms for a set, as machines. */
#pragma once

#include "machine/set/set_machine.h"

enum rival { RIVAL_AHO_CORASICK, RIVAL_SET_HORSPOOL, RIVAL_SBOM, RIVAL_COUNT };

const char *rival_name(enum rival rival);

/* Returns false, and no machine, if classes make it too large. */
bool rival_build(enum rival rival, const struct cut_set *cut, struct machine *machine);
