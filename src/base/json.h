#pragma once

#include "base/bytes.h"

/* Appends text as a quoted JSON string. A byte that is not valid UTF-8 becomes U+FFFD. */
void json_append_string(struct buffer *out, struct bytes text);

/* Appends {"text":"..."}, or {"bytes":"<base64>"} when text is not valid UTF-8: nothing is lost. */
void json_append_data(struct buffer *out, struct bytes text);

/* These append a comma and a member, whose value is null if the text is NULL or the number unknown.
 */
void json_append_text_member(struct buffer *out, const char *key, const char *text);
void json_append_number_member(struct buffer *out, const char *key, bool known, double value,
                               int places);
