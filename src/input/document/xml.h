/* XML, a piece at a time, through expat. No external entity or DTD is read. Names come without
 * their prefixes: the formats give the same ones to their strict and their usual namespaces. */
#pragma once

#include "input/document/extraction.h"

/* A handler embeds this as its first member. Any of the functions may be NULL. */
struct xml_handler {
    void (*start)(struct xml_handler *handler, const char *name, const char *const *attributes);
    void (*end)(struct xml_handler *handler, const char *name);
    void (*text)(struct xml_handler *handler, struct bytes text);
};

struct xml_reader;

/* Takes over the input. Faults are the extraction's, and name the path. Returns NULL after one. */
struct xml_reader *xml_open(struct source *input, const char *path, struct xml_handler *handler,
                            struct extraction *extraction);

/* Returns false at the end, and after a fault. */
bool xml_advance(struct xml_reader *reader);

/* NULL is allowed. */
void xml_close(struct xml_reader *reader);

/* The value of an attribute, or "". A name that starts with a colon must have some prefix. */
const char *xml_attribute(const char *const *attributes, const char *name);

/* The same for a whole number. `usual` if it is none. */
uint64_t xml_number(const char *const *attributes, const char *name, uint64_t usual);

/* The character that HTML 4 has by this name, or 0. */
uint32_t html_entity(const char *name);
