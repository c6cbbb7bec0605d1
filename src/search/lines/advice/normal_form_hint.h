/* A pattern does not match the same letters in Unicode's other normal form, as when its accents are
 * composed and the text's are not. This tells when a search has missed a line for that reason. */
#pragma once

#include "match/matcher.h"

struct normal_form_hint;

/* Returns NULL if the patterns have no other form, or if the query matches both already. The query
 * must outlive the result, which threads may share. */
struct normal_form_hint *normal_form_hint_new(const struct query *query);
void normal_form_hint_free(struct normal_form_hint *hint);

/* Whether even a text of ASCII may have the other form, as ; is one of the Greek question mark. */
bool has_ascii_form(const struct normal_form_hint *hint);

/* One thread's own. */
struct normal_form_check;

struct normal_form_check *normal_form_check_new(const struct normal_form_hint *hint);
void normal_form_check_free(struct normal_form_check *check);

/* Whether any of these whole lines matches only when it and the patterns are normalised. */
bool misses_other_form(struct normal_form_check *check, struct bytes lines);
