/* A document that is a zip of XML files. Its format reads the few that describe it, and plans in
 * which order the others are streamed. */
#pragma once

#include "input/archive/zip.h"
#include "input/document/document.h"
#include "input/document/markup.h"
#include "input/document/worksheet.h"

struct package_step {
    const char *path;
    const char *part;                    /* the name of one that starts here, or NULL */
    const struct vocabulary *vocabulary; /* NULL for a worksheet */
    enum aside aside;
    bool has_parts; /* that start inside it */
    bool is_global; /* its asides belong to no part */
};

struct package {
    struct extraction extraction;
    struct unpacker *zip;
    struct quota *packed_quota;
    struct zip_entry *entries; /* by name, in any case */
    size_t entry_count;
    size_t entry_capacity;
    char **texts; /* that last as long as it does */
    size_t text_count;
    size_t text_capacity;
    uint64_t text_size;

    struct package_step *steps;
    size_t step_count;
    size_t step_capacity;
    size_t next_step;
    struct xml_reader *reader; /* of the step before that, or NULL */
    struct markup markup;
    struct worksheet worksheet;
};

/* The directory must outlive it. */
struct package *package_open(struct source *file, const struct zip_directory *directory,
                             const struct document_setting *setting);

bool package_has(const struct package *package, const char *path);

/* Passes a whole file to a handler. One that is missing is a fault. */
void package_read(struct package *package, const char *path, struct xml_handler *handler);

/* Returns a copy that lasts as long as the package. */
const char *package_keep(struct package *package, const char *text);

/* The same for the path to which a URL leads from a file. */
const char *package_resolve(struct package *package, const char *from, const char *url);

void package_plan(struct package *package, struct package_step step);

/* Elements of one name, by up to three of their attributes. */
struct element_list {
    struct xml_handler handler;
    struct package *package;
    const char *element;
    const char *attributes[3];
    struct listed_element {
        const char *values[3];
    } * rows;
    size_t count;
    size_t capacity;
};

/* Fills in a list that has its names. The caller frees the rows. */
void package_list(struct package *package, const char *path, struct element_list *list);

/* Sorts the rows by their first values, for the second function, which returns NULL for none. */
void element_list_sort(struct element_list *list);
const struct listed_element *element_list_find(const struct element_list *list, const char *key);

/* The formats. */
void plan_office_open_xml(struct package *package, enum document_kind kind);
void plan_open_document(struct package *package);
void plan_epub(struct package *package);
