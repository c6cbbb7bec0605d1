/* Models as people write them. Symbols are written as machine/symbol.h says. */
#pragma once

#include "machine/model.h"

enum model_syntax {
    MODEL_LIST, /* "a=0.1,b=0.9" */
    MODEL_FILE, /* a symbol and a probability per line, between spaces, tabs or commas */
};

/* The probabilities must sum to about 1, and are scaled to sum to 1; bytes left out get 0.
 * On failure, appends to error a message that names the entry. */
bool model_parse(struct model *model, struct bytes text, enum model_syntax syntax,
                 struct buffer *error);
