/* Loading as much of the user's locale as a search needs. That is a good part of start-up, and most
 * searches never ask what a character is. */
#pragma once

#include "match/query.h"

/* Sets LC_CTYPE from the environment, and rules->utf8 from that. Under --unicode, UTF-8 stands in
 * for a locale that is not named or not installed. */
void load_characters(struct text_rules *rules);

/* Loads what the query's meaning depends on, and sets query->rules.utf8. `needs_characters` is for
 * reasons outside the query. */
void load_locale_for(struct query *query, bool needs_characters);
