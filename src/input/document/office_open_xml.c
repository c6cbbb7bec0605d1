/* DOCX, XLSX and PPTX. Their files are found through their relationships, never by their names. */
#include "input/document/package.h"

#include "base/alloc.h"

/* Word's and DrawingML's, which slides, charts and text boxes use. Deleted text is no "t". */
static const struct markup_rule rules[] = {
    {"t", MARKUP_TEXT, NOT_ASIDE},
    {"pPr rPr lstStyle del moveFrom rt rPh", MARKUP_SKIP, NOT_ASIDE},
    {"p comment", MARKUP_PARAGRAPH, NOT_ASIDE},
    {"br cr", MARKUP_SPACE, NOT_ASIDE},
    {"tab ptab", MARKUP_TAB, NOT_ASIDE},
    {"textpath", MARKUP_WORD_ART, NOT_ASIDE},
    {"noBreakHyphen", MARKUP_HYPHEN, NOT_ASIDE},
    {"Choice Fallback", MARKUP_ALTERNATIVE, NOT_ASIDE},
};

/* Those of speaker's notes and of slides' comments, whose only field is the slide's number. */
static const struct markup_rule remark_rules[] = {
    {"t text", MARKUP_TEXT, NOT_ASIDE},
    {"fld", MARKUP_SKIP, NOT_ASIDE},
    {"p cm", MARKUP_PARAGRAPH, NOT_ASIDE},
    {"br", MARKUP_SPACE, NOT_ASIDE},
    {"Choice Fallback", MARKUP_ALTERNATIVE, NOT_ASIDE},
};

static const struct vocabulary paragraphs = {rules, COUNT_OF(rules), false};
static const struct vocabulary remarks = {remark_rules, COUNT_OF(remark_rules), false};

enum { RELATION_ID, RELATION_TYPE, RELATION_TARGET };

/* Those of a file, or for "" of the package. The caller frees the rows. */
static struct element_list relationships_of(struct package *package, const char *path) {
    struct element_list list = {.element = "Relationship", .attributes = {"Id", "Type", "Target"}};
    const char *name = last_component(path);
    struct buffer own = {0};
    buffer_printf(&own, "%.*s_rels/%s.rels", (int)(name - path), path, name);
    if (package_has(package, buffer_text(&own))) {
        package_list(package, buffer_text(&own), &list);
    }
    buffer_free(&own);
    for (size_t i = 0; i < list.count; i++) {
        const char **values = list.rows[i].values;
        const char *slash = strrchr(values[RELATION_TYPE], '/');
        values[RELATION_TYPE] = slash ? slash + 1 : values[RELATION_TYPE];
        values[RELATION_TARGET] = package_resolve(package, path, values[RELATION_TARGET]);
    }
    return list;
}

/* The target of the first of this type, or NULL. */
static const char *target_of(const struct element_list *relationships, const char *type) {
    for (size_t i = 0; i < relationships->count; i++) {
        if (strcmp(relationships->rows[i].values[RELATION_TYPE], type) == 0) {
            return relationships->rows[i].values[RELATION_TARGET];
        }
    }
    return NULL;
}

enum host { IN_PROSE, IN_SHEET, IN_SLIDE };

/* Plans the files that hold more of a part's text. A slide's all follow its own. */
static void plan_related(struct package *package, const char *path, enum host host,
                         bool goes_deeper) {
    static const struct {
        const char *type;
        enum aside aside;
    } kinds[] = {
        {"header", ASIDE_HEADER},      {"footer", ASIDE_FOOTER},
        {"footnotes", ASIDE_NOTES},    {"endnotes", ASIDE_NOTES},
        {"notesSlide", ASIDE_NOTES},   {"comments", ASIDE_COMMENTS},
        {"drawing", ASIDE_TEXT_BOXES}, {"diagramData", ASIDE_TEXT_BOXES},
        {"chart", ASIDE_TEXT_BOXES},
    };
    struct element_list relationships = relationships_of(package, path);
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        for (size_t i = 0; i < relationships.count; i++) {
            const char *const *values = relationships.rows[i].values;
            if (strcmp(values[RELATION_TYPE], kinds[k].type) != 0) {
                continue;
            }
            const bool is_remark = host == IN_SLIDE && kinds[k].aside != ASIDE_TEXT_BOXES;
            package_plan(package, (struct package_step){
                                      values[RELATION_TARGET],
                                      .vocabulary = is_remark ? &remarks : &paragraphs,
                                      .aside = host == IN_SLIDE ? NOT_ASIDE : kinds[k].aside});
            if (goes_deeper && strcmp(kinds[k].type, "drawing") == 0) {
                plan_related(package, values[RELATION_TARGET], host, false);
            }
        }
    }
    if (target_of(&relationships, "aFChunk")) {
        fault_raise(&package->extraction.fault, SEVERITY_WARNING,
                    "text that is embedded in another format is not searched");
    }
    free(relationships.rows);
}

/* The sheets or the slides, in the order in which the main file lists them. */
static void plan_parts(struct package *package, const char *path,
                       struct element_list *relationships, enum host host) {
    struct element_list parts = {.element = host == IN_SHEET ? "sheet" : "sldId",
                                 .attributes = {":id", "name"}};
    package_list(package, path, &parts);
    element_list_sort(relationships);
    struct buffer name = {0};
    for (size_t i = 0, number = 0; i < parts.count; i++) {
        const char *id = parts.rows[i].values[0];
        const struct listed_element *relationship = element_list_find(relationships, id);
        if (host == IN_SLIDE && !*id) {
            continue; /* a section names its slides again */
        }
        name.length = 0;
        buffer_printf(&name, "slide %zu", ++number);
        const char *part =
            host == IN_SHEET ? parts.rows[i].values[1] : package_keep(package, buffer_text(&name));
        if (!relationship) {
            fault_raise(&package->extraction.fault, SEVERITY_ERROR,
                        "damaged document: %s is missing", part);
            continue;
        }
        const char *target = relationship->values[RELATION_TARGET];
        package_plan(package,
                     (struct package_step){target, part,
                                           .vocabulary = host == IN_SHEET ? NULL : &paragraphs});
        plan_related(package, target, host, true);
    }
    buffer_free(&name);
    free(parts.rows);
}

static void read_workbook(struct package *package, const char *path,
                          const struct element_list *relationships) {
    struct worksheet *sheet = &package->worksheet;
    const char *strings = target_of(relationships, "sharedStrings");
    const char *styles = target_of(relationships, "styles");
    if (strings) {
        worksheet_start(sheet, &package->extraction);
        package_read(package, strings, &sheet->handler);
        worksheet_finish(sheet);
    }
    if (styles) {
        package_read(package, styles, date_styles_start(&sheet->styles));
    }
    struct element_list settings = {.element = "workbookPr", .attributes = {"date1904"}};
    package_list(package, path, &settings);
    const char *choice = settings.count > 0 ? settings.rows[0].values[0] : "";
    sheet->styles.counts_from_1904 = strcmp(choice, "1") == 0 || strcmp(choice, "true") == 0;
    free(settings.rows);
}

void plan_office_open_xml(struct package *package, enum document_kind kind) {
    static const char *const usual[] = {[DOCUMENT_WORD] = "word/document.xml",
                                        [DOCUMENT_EXCEL] = "xl/workbook.xml",
                                        [DOCUMENT_POWERPOINT] = "ppt/presentation.xml"};
    struct element_list relationships = relationships_of(package, "");
    const char *path = target_of(&relationships, "officeDocument");
    path = path ? path : usual[kind];
    free(relationships.rows);
    if (kind == DOCUMENT_WORD) {
        package_plan(package, (struct package_step){path, "", .vocabulary = &paragraphs});
        plan_related(package, path, IN_PROSE, true);
        return;
    }
    relationships = relationships_of(package, path);
    if (kind == DOCUMENT_EXCEL) {
        read_workbook(package, path, &relationships);
    }
    plan_parts(package, path, &relationships, kind == DOCUMENT_EXCEL ? IN_SHEET : IN_SLIDE);
    free(relationships.rows);
}
