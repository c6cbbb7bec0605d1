/* ODT, ODS and ODP. */
#include "input/document/package.h"

#include "base/alloc.h"

static const struct markup_rule rules[] = {
    {"p h", MARKUP_PARAGRAPH, NOT_ASIDE},
    {"table-cell covered-table-cell", MARKUP_CELL, NOT_ASIDE},
    {"table-row", MARKUP_ROW, NOT_ASIDE},
    {"s line-break", MARKUP_SPACE, NOT_ASIDE},
    {"tab", MARKUP_TAB, NOT_ASIDE},
    {"note", MARKUP_INSET, ASIDE_NOTES},
    {"annotation", MARKUP_INSET, ASIDE_COMMENTS},
    {"frame custom-shape g rect ellipse circle line polygon path caption connector", MARKUP_INSET,
     NOT_ASIDE},
    {"text", MARKUP_PROSE, NOT_ASIDE},
    {"spreadsheet", MARKUP_SHEETS, NOT_ASIDE},
    {"presentation drawing", MARKUP_SLIDES, NOT_ASIDE},
    {"page", MARKUP_SLIDE, NOT_ASIDE},
    {"table", MARKUP_TABLE, NOT_ASIDE},
    {"header-decl", MARKUP_BLOCK, ASIDE_HEADER},
    {"footer-decl date-time-decl", MARKUP_BLOCK, ASIDE_FOOTER},
    {"tracked-changes automatic-styles content-validations dde-links ruby-text page-number",
     MARKUP_SKIP, NOT_ASIDE},
};

/* Of the master pages only headers and footers count. The rest is prompts for the author. */
static const struct markup_rule style_rules[] = {
    {"p h", MARKUP_PARAGRAPH, NOT_ASIDE},
    {"s line-break", MARKUP_SPACE, NOT_ASIDE},
    {"tab", MARKUP_TAB, NOT_ASIDE},
    {"frame custom-shape annotation", MARKUP_INSET, NOT_ASIDE},
    {"header header-left header-first", MARKUP_INSET, ASIDE_HEADER},
    {"footer footer-left footer-first", MARKUP_INSET, ASIDE_FOOTER},
    {"styles automatic-styles page-number page-count sheet-name title date time", MARKUP_SKIP,
     NOT_ASIDE},
};

static bool is_encrypted(struct package *package) {
    static const char manifest[] = "META-INF/manifest.xml";
    struct element_list keys = {.element = "encryption-data"};
    if (package_has(package, manifest)) {
        package_list(package, manifest, &keys);
    }
    free(keys.rows);
    return keys.count > 0;
}

void plan_open_document(struct package *package) {
    static const struct vocabulary content = {rules, COUNT_OF(rules), true};
    static const struct vocabulary styles = {style_rules, COUNT_OF(style_rules), true};
    if (is_encrypted(package)) {
        fault_raise(&package->extraction.fault, SEVERITY_ERROR, CAUSE_ENCRYPTED);
        return;
    }
    package_plan(package,
                 (struct package_step){"content.xml", .vocabulary = &content, .has_parts = true});
    if (package_has(package, "styles.xml")) {
        package_plan(package, (struct package_step){"styles.xml", .vocabulary = &styles,
                                                    .aside = ASIDE_UNSEEN, .is_global = true});
    }
}
