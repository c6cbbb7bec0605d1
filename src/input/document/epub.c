#include "input/document/package.h"

#include "base/alloc.h"

static const struct markup_rule rules[] = {
    {"p div body h1 h2 h3 h4 h5 h6 li dt dd td th tr caption blockquote section article aside "
     "header "
     "footer nav figure figcaption address hr table ul ol dl main details summary svg text",
     MARKUP_BLOCK, NOT_ASIDE},
    {"pre", MARKUP_PREFORMATTED, NOT_ASIDE},
    {"br", MARKUP_SPACE, NOT_ASIDE},
    {"head script style template del rt rp annotation annotation-xml", MARKUP_SKIP, NOT_ASIDE},
};

static const struct vocabulary xhtml = {rules, COUNT_OF(rules), true};

enum { ITEM_ID, ITEM_URL, ITEM_TYPE };

struct book {
    struct package *package;
    const char *path; /* of the file that lists the others */
    struct element_list items;
    struct element_list encrypted; /* by their paths */
    bool *is_planned;              /* of each item */
};

static void plan_chapter(struct book *book, const struct listed_element *item) {
    struct package *package = book->package;
    bool *is_planned = &book->is_planned[item - book->items.rows];
    if (*is_planned) {
        return;
    }
    *is_planned = true;
    const char *path = package_resolve(package, book->path, item->values[ITEM_URL]);
    if (element_list_find(&book->encrypted, path)) {
        fault_raise(&package->extraction.fault, SEVERITY_ERROR, CAUSE_ENCRYPTED);
    } else {
        package_plan(package,
                     (struct package_step){path, last_component(path), .vocabulary = &xhtml});
    }
}

static void list_encrypted(struct book *book) {
    static const char path[] = "META-INF/encryption.xml";
    book->encrypted = (struct element_list){.element = "CipherReference", .attributes = {"URI"}};
    if (package_has(book->package, path)) {
        package_list(book->package, path, &book->encrypted);
    }
    for (size_t i = 0; i < book->encrypted.count; i++) {
        const char **url = &book->encrypted.rows[i].values[0];
        *url = package_resolve(book->package, "", *url);
    }
    element_list_sort(&book->encrypted);
}

/* What the spine leaves out, such as notes, follows it; but not the table of contents. */
static void plan_chapters(struct book *book) {
    struct package *package = book->package;
    struct element_list spine = {.element = "itemref", .attributes = {"idref"}};
    struct element_list roles = {.element = "item", .attributes = {"id", "properties"}};
    package_list(package, book->path, &spine);
    package_list(package, book->path, &roles);
    for (size_t i = 0; i < spine.count; i++) {
        const struct listed_element *item =
            element_list_find(&book->items, spine.rows[i].values[0]);
        if (!item) {
            fault_raise(&package->extraction.fault, SEVERITY_ERROR,
                        "damaged document: %s lacks a chapter that it names", book->path);
        } else if (!after_prefix(item->values[ITEM_TYPE], "image/") ||
                   strstr(item->values[ITEM_TYPE], "svg")) {
            plan_chapter(book, item);
        }
    }
    for (size_t i = 0; i < roles.count; i++) {
        const struct listed_element *item =
            element_list_find(&book->items, roles.rows[i].values[0]);
        if (item && strstr(item->values[ITEM_TYPE], "html") &&
            !strstr(roles.rows[i].values[1], "nav")) {
            plan_chapter(book, item);
        }
    }
    free(spine.rows);
    free(roles.rows);
}

void plan_epub(struct package *package) {
    struct element_list roots = {.element = "rootfile", .attributes = {"full-path"}};
    package_list(package, "META-INF/container.xml", &roots);
    struct book book = {.package = package,
                        .items = {.element = "item", .attributes = {"id", "href", "media-type"}}};
    if (roots.count > 0) {
        book.path = package_resolve(package, "", roots.rows[0].values[0]);
        package_list(package, book.path, &book.items);
        element_list_sort(&book.items);
        book.is_planned = xcalloc(book.items.count, sizeof *book.is_planned);
        list_encrypted(&book);
        plan_chapters(&book);
    }
    if (package->step_count == 0) {
        fault_raise(&package->extraction.fault, SEVERITY_ERROR,
                    "damaged document: it has no chapters");
    }
    free(roots.rows);
    free(book.items.rows);
    free(book.encrypted.rows);
    free(book.is_planned);
}
