#include "input/document/package.h"

#include "base/alloc.h"

#include <strings.h>

static int compare_entries(const void *first, const void *second) {
    const struct bytes a = ((const struct zip_entry *)first)->name;
    const struct bytes b = ((const struct zip_entry *)second)->name;
    const int order =
        strncasecmp((const char *)a.data, (const char *)b.data, min_size(a.length, b.length));
    return order ? order : (a.length > b.length) - (a.length < b.length);
}

static const struct zip_entry *find(const struct package *package, const char *path) {
    return bsearch(&(struct zip_entry){.name = bytes_of(path)}, package->entries,
                   package->entry_count, sizeof *package->entries, compare_entries);
}

bool package_has(const struct package *package, const char *path) {
    return find(package, path) != NULL;
}

static struct xml_reader *open_file(struct package *package, const char *path,
                                    struct xml_handler *handler) {
    const struct zip_entry *entry = find(package, path);
    struct fault *fault = &package->extraction.fault;
    if (!entry) {
        fault_raise(fault, SEVERITY_ERROR, "damaged document: %s is missing", path);
    } else if (entry->encrypted) {
        fault_raise(fault, SEVERITY_ERROR, CAUSE_ENCRYPTED);
    } else if (!fault->ends_file) {
        struct source *data = zip_open_entry(package->zip, entry);
        data->quota = package->packed_quota;
        return xml_open(data, path, handler, &package->extraction);
    }
    return NULL;
}

void package_read(struct package *package, const char *path, struct xml_handler *handler) {
    struct xml_reader *reader = open_file(package, path, handler);
    while (reader && xml_advance(reader)) {
    }
    xml_close(reader);
}

const char *package_keep(struct package *package, const char *text) {
    enum { OVERHEAD = 64 };
    package->text_size += strlen(text) + OVERHEAD;
    if (!extraction_may_hold(&package->extraction, package->text_size)) {
        return "";
    }
    char *copy = xstrdup(text);
    for (char *at = copy; *at; at++) {
        if ((uint8_t)*at < ' ') {
            *at = ' ';
        }
    }
    APPEND(package->texts, package->text_count, package->text_capacity, copy);
    return copy;
}

static void drop_last_component(struct buffer *path) {
    while (path->length > 0 && path->data[path->length - 1] != '/') {
        path->length--;
    }
}

static void append_unescaped(struct buffer *path, struct bytes text) {
    for (size_t i = 0; i < text.length; i++) {
        const int value = text.data[i] == '%' ? hex_byte_at(text, i + 1) : -1;
        buffer_append_byte(path, value >= 0 ? (uint8_t)value : text.data[i]);
        i += value >= 0 ? 2 : 0;
    }
}

static void append_resolved(struct buffer *path, const char *from, const char *url,
                            bool unescapes) {
    buffer_append_text(path, *url == '/' ? "" : from);
    drop_last_component(path);
    for (struct bytes rest = {(const uint8_t *)url, strcspn(url, "#")}; rest.length > 0;) {
        const struct bytes component = take_until(&rest, '/');
        if (bytes_are(component, "..")) {
            path->length -= path->length > 0;
            drop_last_component(path);
        } else if (component.length > 0 && !bytes_are(component, ".")) {
            (unescapes ? append_unescaped : buffer_append)(path, component);
            buffer_append_text(path, rest.length > 0 ? "/" : "");
        }
    }
}

/* Office's zips keep a URL's escapes in their names, and books do not. */
const char *package_resolve(struct package *package, const char *from, const char *url) {
    struct buffer path = {0};
    append_resolved(&path, from, url, false);
    if (!package_has(package, buffer_text(&path))) {
        path.length = 0;
        append_resolved(&path, from, url, true);
    }
    const char *kept = package_keep(package, buffer_text(&path));
    buffer_free(&path);
    return kept;
}

void package_plan(struct package *package, struct package_step step) {
    APPEND(package->steps, package->step_count, package->step_capacity, step);
}

static void add_element(struct xml_handler *handler, const char *name,
                        const char *const *attributes) {
    struct element_list *list = (struct element_list *)handler;
    if (strcmp(name, list->element) == 0) {
        struct listed_element row = {{0}};
        for (size_t i = 0; i < COUNT_OF(row.values); i++) {
            row.values[i] =
                list->attributes[i]
                    ? package_keep(list->package, xml_attribute(attributes, list->attributes[i]))
                    : "";
        }
        APPEND(list->rows, list->count, list->capacity, row);
    }
}

void package_list(struct package *package, const char *path, struct element_list *list) {
    list->handler.start = add_element;
    list->package = package;
    package_read(package, path, &list->handler);
}

static int compare_rows(const void *a, const void *b) {
    return strcmp(((const struct listed_element *)a)->values[0],
                  ((const struct listed_element *)b)->values[0]);
}

void element_list_sort(struct element_list *list) {
    if (list->count > 0) {
        qsort(list->rows, list->count, sizeof *list->rows, compare_rows);
    }
}

const struct listed_element *element_list_find(const struct element_list *list, const char *key) {
    return list->count > 0 ? bsearch(&(struct listed_element){{key}}, list->rows, list->count,
                                     sizeof *list->rows, compare_rows)
                           : NULL;
}

static void start_step(struct package *package, const struct package_step *step) {
    if (step->part || step->is_global) {
        extraction_start_part(&package->extraction, step->part);
    }
    if (step->vocabulary) {
        markup_start(&package->markup, &package->extraction, step->vocabulary, step->aside);
    } else {
        worksheet_start(&package->worksheet, &package->extraction);
    }
    package->reader =
        open_file(package, step->path,
                  step->vocabulary ? &package->markup.handler : &package->worksheet.handler);
}

static void end_step(struct package *package, const struct package_step *step) {
    xml_close(package->reader);
    package->reader = NULL;
    if (step->vocabulary) {
        markup_finish(&package->markup);
    } else {
        worksheet_finish(&package->worksheet);
    }
    if (step->has_parts && package->markup.body == MARKUP_NOTHING) {
        fault_raise(&package->extraction.fault, SEVERITY_ERROR,
                    "a kind of document that kgrep cannot read");
    }
}

/* A file is left as soon as its part is, unless it may hold asides or more parts. */
static bool advance(struct extraction *extraction) {
    struct package *package = (struct package *)extraction;
    if (package->reader) {
        const struct package_step *step = &package->steps[package->next_step - 1];
        const bool is_needless = extraction->is_skipping && step->part && step->vocabulary;
        if (is_needless || !xml_advance(package->reader)) {
            end_step(package, step);
        }
        return true;
    }
    if (package->next_step == package->step_count) {
        return false;
    }
    start_step(package, &package->steps[package->next_step++]);
    return true;
}

static void release(struct extraction *extraction) {
    struct package *package = (struct package *)extraction;
    xml_close(package->reader);
    package->zip->free(package->zip);
    markup_free(&package->markup);
    worksheet_free(&package->worksheet);
    for (size_t i = 0; i < package->text_count; i++) {
        free(package->texts[i]);
    }
    free(package->texts);
    free(package->entries);
    free(package->steps);
}

struct package *package_open(struct source *file, const struct zip_directory *directory,
                             const struct document_setting *setting) {
    struct package *package = extraction_new(sizeof *package, setting);
    package->extraction.advance = advance;
    package->extraction.release = release;
    package->zip = zip_open(file, directory, NULL, setting->memory);
    package->packed_quota = setting->packed_quota;
    package->entries = xgrow(NULL, &package->entry_capacity, 1, sizeof *package->entries);
    struct zip_entry entry;
    for (size_t cursor = 0; zip_directory_next(directory, &cursor, &entry);) {
        APPEND(package->entries, package->entry_count, package->entry_capacity, entry);
    }
    qsort(package->entries, package->entry_count, sizeof *package->entries, compare_entries);
    return package;
}
