#include "input/document/xml.h"

#include "base/alloc.h"

#include <inttypes.h>

const char *xml_attribute(const char *const *attributes, const char *name) {
    for (; *attributes; attributes += 2) {
        const char *colon = strchr(*attributes, ':');
        if (strcmp(!colon ? *attributes : colon + (*name != ':'), name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

uint64_t xml_number(const char *const *attributes, const char *name, uint64_t usual) {
    const char *value = xml_attribute(attributes, name);
    return ascii_is_digit((uint8_t)*value) ? strtoumax(value, NULL, 10) : usual;
}

#ifdef EXPAT_SONAME

#include "base/dynlib.h"
#include "base/utf8.h"

#include <expat.h>

/* clang-format off */
#define FUNCTIONS(F)                                                                               \
    F(XML_ParserCreate) F(XML_ParserFree) F(XML_Parse) F(XML_SetUserData) F(XML_SetElementHandler) \
    F(XML_SetCharacterDataHandler) F(XML_SetSkippedEntityHandler) F(XML_UseForeignDTD)             \
    F(XML_StopParser) F(XML_GetErrorCode) F(XML_ErrorString)
/* clang-format on */
DYNLIB(expat, EXPAT_SONAME, FUNCTIONS);

#define PIECE (16 * KIB)
#define LONGEST_TAG (64 * MIB)
enum { DEEPEST = 10000 };

struct xml_reader {
    XML_Parser parser;
    struct source *input;
    const char *path;
    struct xml_handler *handler;
    struct extraction *extraction;
    size_t depth;
    size_t unfinished; /* bytes in the pieces since the last one that completed a tag or any text */
    bool has_stopped;
    struct quota text_quota; /* for what entities expand to, whether or not it is searched */
};

static void stop(struct xml_reader *reader, const char *cause) {
    if (!reader->has_stopped) {
        reader->has_stopped = true;
        fault_raise(&reader->extraction->fault, SEVERITY_ERROR, "damaged document: %s: %s",
                    reader->path, cause);
        expat.XML_StopParser(reader->parser, XML_FALSE);
    }
}

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static void on_start(void *context, const char *name, const char **attributes) {
    struct xml_reader *reader = context;
    reader->unfinished = 0;
    if (++reader->depth > DEEPEST) {
        stop(reader, "elements nested too deeply");
    }
    if (!reader->has_stopped && reader->handler->start) {
        reader->handler->start(reader->handler, local_name(name), attributes);
    }
}

static void on_end(void *context, const char *name) {
    struct xml_reader *reader = context;
    reader->unfinished = 0;
    reader->depth--;
    if (!reader->has_stopped && reader->handler->end) {
        reader->handler->end(reader->handler, local_name(name));
    }
}

static void on_text(void *context, const char *text, int length) {
    struct xml_reader *reader = context;
    struct fault *fault = &reader->extraction->fault;
    reader->unfinished = 0;
    if (fault->ends_file ||
        quota_admit(&reader->text_quota, (size_t)length, fault) < (size_t)length) {
        stop(reader, "");
    }
    if (!reader->has_stopped && reader->handler->text) {
        reader->handler->text(reader->handler,
                              (struct bytes){(const uint8_t *)text, (size_t)length});
    }
}

/* For those of a DTD that is not read. Books use HTML's. */
static void on_unknown_entity(void *context, const char *name, int is_parameter) {
    struct xml_reader *reader = context;
    const uint32_t character = html_entity(name);
    uint8_t bytes[UTF8_MAX_LENGTH];
    if (character > 0) {
        on_text(reader, (const char *)bytes, (int)utf8_encode(character, bytes));
    } else if (!is_parameter) {
        fault_raise(&reader->extraction->fault, SEVERITY_WARNING,
                    "%s: the unknown entity &%.40s; is left out", reader->path, name);
    }
}

struct xml_reader *xml_open(struct source *input, const char *path, struct xml_handler *handler,
                            struct extraction *extraction) {
    const char *failure = dynlib_load(&expat_library);
    if (failure) {
        fault_raise(&extraction->fault, SEVERITY_ERROR, "%s", failure);
        extraction->fault.ends_file = true;
        source_free(input);
        return NULL;
    }
    struct xml_reader *reader = xmalloc(1, sizeof *reader);
    *reader = (struct xml_reader){
        require_memory(expat.XML_ParserCreate(NULL)),      input, path, handler, extraction,
        .text_quota = {extraction->quota->unpack_limit, 0}};
    expat.XML_SetUserData(reader->parser, reader);
    expat.XML_SetElementHandler(reader->parser, on_start, on_end);
    expat.XML_SetCharacterDataHandler(reader->parser, on_text);
    expat.XML_SetSkippedEntityHandler(reader->parser, on_unknown_entity);
    expat.XML_UseForeignDTD(reader->parser, XML_TRUE);
    return reader;
}

/* expat reads an unfinished tag again with each piece, so then the pieces grow. */
bool xml_advance(struct xml_reader *reader) {
    const size_t unfinished = reader->unfinished;
    if (unfinished >= LONGEST_TAG) {
        stop(reader, "a tag of more than 64 MiB");
        return false;
    }
    const size_t wanted = max_size(PIECE, unfinished);
    const struct bytes piece =
        first_bytes(source_peek(reader->input, unfinished > PIECE ? wanted : 1), wanted);
    source_consume(reader->input, piece.length);
    reader->unfinished += piece.length;
    if (piece.length == 0) {
        extraction_adopt_fault(reader->extraction, reader->input);
    }
    if (expat.XML_Parse(reader->parser, (const char *)piece.data, (int)piece.length,
                        piece.length == 0) != XML_STATUS_OK) {
        stop(reader, expat.XML_ErrorString(expat.XML_GetErrorCode(reader->parser)));
    }
    return piece.length > 0 && !reader->has_stopped && !reader->extraction->fault.ends_file;
}

void xml_close(struct xml_reader *reader) {
    if (reader) {
        expat.XML_ParserFree(reader->parser);
        source_free(reader->input);
        free(reader);
    }
}

#else

struct xml_reader *xml_open(struct source *input, const char *path, struct xml_handler *handler,
                            struct extraction *extraction) {
    (void)path;
    (void)handler;
    fault_raise(&extraction->fault, SEVERITY_ERROR,
                "kgrep was built without this format's library");
    extraction->fault.ends_file = true;
    source_free(input);
    return NULL;
}

bool xml_advance(struct xml_reader *reader) {
    return reader != NULL;
}

void xml_close(struct xml_reader *reader) {
    (void)reader;
}

#endif
