/* Spares most lines their folding, by first looking for a piece of each folded literal in all the
 * ways that it can be spelt. */
#pragma once

#include "match/case/case.h"
#include "match/literal_list.h"

/* Fills an empty list with strings of which any text that folds to hold one of the keys holds one,
 * ASCII case aside. Returns false, leaving it empty, if such a search would not pay. */
bool spell_out_keys(const struct literal_list *keys, enum case_rule rule,
                    struct literal_list *spellings);
