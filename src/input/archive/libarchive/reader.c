/* Archives through libarchive. Only the format already recognised is enabled, since some of its
 * detectors claim ordinary text; and no filter is, so it has no occasion to run a program.
 *
 * Each reader belongs to one thread at a time. For the first header of an LHA or xar archive,
 * libarchive sets up or tears down state that all threads share; first_header_lock guards that. */
#include "input/archive/libarchive/reader.h"

#include "base/alloc.h"

#include <assert.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>

/* libarchive loses the names that its locale cannot spell. All readers share this one, which is
 * never freed: the C library keeps one set of tables behind every copy. */
static locale_t utf8_locale;

static void load_utf8_locale(void) {
    utf8_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

#define FUNCTIONS(F)                                                                               \
    F(archive_read_new)                                                                            \
    F(archive_read_free)                                                                           \
    F(archive_read_set_format)                                                                     \
    F(archive_read_set_options)                                                                    \
    F(archive_read_support_format_by_code)                                                         \
    F(archive_read_support_format_zip_streamable)                                                  \
    F(archive_read_set_seek_callback)                                                              \
    F(archive_read_open2)                                                                          \
    F(archive_read_next_header)                                                                    \
    F(archive_read_header_position) F(archive_filter_bytes) F(archive_error_string)
DYNLIB(lib, ARCHIVE_SONAME, FUNCTIONS);

static pthread_mutex_t first_header_lock = PTHREAD_MUTEX_INITIALIZER;

static uint64_t bytes_used(const struct archive_reader *reader) {
    const la_int64_t used = reader->archive ? lib.archive_filter_bytes(reader->archive, 0) : 0;
    return used > 0 ? (uint64_t)used : 0;
}

static la_ssize_t on_read(struct archive *archive, void *context, const void **data) {
    (void)archive;
    struct archive_reader *reader = context;
    /* libarchive gathers a header in memory, whatever size that claims to have. */
    const uint64_t given = feed_position(&reader->feed);
    if (given > bytes_used(reader) && given - bytes_used(reader) > reader->memory.account->limit) {
        reader->over_limit = true;
        return -1;
    }
    const struct bytes piece = feed_read(&reader->feed);
    *data = piece.data;
    return (la_ssize_t)piece.length;
}

/* If this fails libarchive reads instead, and so notices a truncation. */
static la_int64_t on_skip(struct archive *archive, void *context, la_int64_t request) {
    (void)archive;
    struct feed *feed = &((struct archive_reader *)context)->feed;
    return feed_seek(feed, feed_position(feed) + (uint64_t)request) ? request : 0;
}

static la_int64_t on_seek(struct archive *archive, void *context, la_int64_t offset, int whence) {
    (void)archive;
    struct feed *feed = &((struct archive_reader *)context)->feed;
    const uint64_t origin = whence == SEEK_SET   ? 0
                            : whence == SEEK_CUR ? feed_position(feed)
                                                 : feed->input->size - feed->start;
    const uint64_t target = origin + (uint64_t)offset;
    return feed_seek(feed, target) ? (la_int64_t)target : ARCHIVE_FATAL;
}

static const char *cause_given(const struct archive_reader *reader) {
    const char *cause = lib.archive_error_string(reader->archive);
    return cause && *cause ? cause : reader->feed.starved ? CAUSE_TRUNCATED : "corrupt data";
}

void reader_raise(struct archive_reader *reader, struct fault *fault, enum severity severity,
                  const char *cause) {
    cause = reader->over_limit ? CAUSE_OVER_LIMIT : cause ? cause : cause_given(reader);
    source_blame(reader->feed.input, fault);
    fault_raise(fault, severity, "%s: %.*s", format_name(reader->format), (int)strcspn(cause, "\n"),
                cause);
}

static int enable_format(const struct archive_reader *reader) {
    static const int codes[] = {
        [FORMAT_TAR] = ARCHIVE_FORMAT_TAR,     [FORMAT_CPIO] = ARCHIVE_FORMAT_CPIO,
        [FORMAT_AR] = ARCHIVE_FORMAT_AR,       [FORMAT_ISO] = ARCHIVE_FORMAT_ISO9660,
        [FORMAT_7Z] = ARCHIVE_FORMAT_7ZIP,     [FORMAT_RAR4] = ARCHIVE_FORMAT_RAR,
        [FORMAT_RAR5] = ARCHIVE_FORMAT_RAR_V5, [FORMAT_CAB] = ARCHIVE_FORMAT_CAB,
        [FORMAT_LHA] = ARCHIVE_FORMAT_LHA,     [FORMAT_XAR] = ARCHIVE_FORMAT_XAR,
    };
    if (reader->format == FORMAT_ZIP) {
        const int status = lib.archive_read_support_format_zip_streamable(reader->archive);
        return status >= ARCHIVE_WARN && reader->survey.crc_is_checked
                   ? lib.archive_read_set_options(reader->archive, "ignorecrc32")
                   : status;
    }
    /* tar is forced, because its detector turns down a damaged first header. */
    const int status =
        reader->format == FORMAT_TAR
            ? lib.archive_read_set_format(reader->archive, ARCHIVE_FORMAT_TAR)
            : lib.archive_read_support_format_by_code(reader->archive, codes[reader->format]);
    return status >= ARCHIVE_WARN && reader->names_as_bytes
               ? lib.archive_read_set_options(reader->archive, "hdrcharset=ISO-8859-1")
               : status;
}

static bool open_archive(struct archive_reader *reader) {
    reader->over_limit = !claim_window(&reader->memory, reader->survey.memory);
    const char *failure = reader->over_limit ? CAUSE_OVER_LIMIT : dynlib_load(&lib_library);
    failure = failure ? failure : entry_load();
    if (!failure) {
        reader->archive = lib.archive_read_new();
        failure = reader->archive ? NULL : "not enough memory";
    }
    if (!failure && enable_format(reader) >= ARCHIVE_WARN) {
        if (reader->feed.input->seekable && reader->format != FORMAT_TAR) {
            lib.archive_read_set_seek_callback(reader->archive, on_seek);
        }
        if (lib.archive_read_open2(reader->archive, reader, NULL, on_read, on_skip, NULL) >=
            ARCHIVE_WARN) {
            return true;
        }
    }
    reader_raise(reader, &reader->unpacker.fault, SEVERITY_ERROR, failure);
    reader->finished = reader->unpacker.broken = true;
    return false;
}

/* After a bad member libarchive often cannot go on, though from the start it can pass over that
 * member. Each try may decode a solid block again, so they are few. It also gives up on an LHA
 * archive at a name that is not UTF-8, without saying why. */
static bool reopen(struct archive_reader *reader) {
    enum { MOST_REOPENINGS = 16 };
    if (format_is_streamed(reader->format) || reader->format == FORMAT_ZIP ||
        (reader->feed.starved && reader->format != FORMAT_7Z)) {
        return false;
    }
    const bool for_names =
        reader->format == FORMAT_LHA && !reader->names_as_bytes && !reader->in_damage;
    reader->in_damage = false; /* giving up loses more than was reported */
    if ((reader->headers <= reader->seen && !for_names) ||
        reader->reopenings++ == MOST_REOPENINGS) {
        return false;
    }
    reader->names_as_bytes |= for_names;
    reader->seen = reader->headers > reader->seen ? reader->headers : reader->seen;
    reader->headers = 0;
    lib.archive_read_free(reader->archive);
    reader->archive = NULL;
    feed_seek(&reader->feed, 0);
    return open_archive(reader);
}

static int next_header(struct archive_reader *reader, struct archive_entry **entry) {
    const bool shares_state =
        reader->headers == 0 && (reader->format == FORMAT_LHA || reader->format == FORMAT_XAR);
    if (shares_state) {
        assert(!reader->feed.input->live); /* so no thread waits on a pipe with the lock held */
        pthread_mutex_lock(&first_header_lock);
    }
    const int status = lib.archive_read_next_header(reader->archive, entry);
    if (shares_state) {
        pthread_mutex_unlock(&first_header_lock);
    }
    return status;
}

/* A warning may mean that data was skipped, misplaced or misread. The only ones known not to are
 * about the encoding of names, and tar's access lists. */
static bool is_harmless(const char *warning) {
    return strstr(warning, "be converted from") || strstr(warning, "ACL") ||
           strstr(warning, "SCHILY.acl");
}

/* libarchive takes some truncations for a proper end. Raises the unpacker's fault for those. */
static void check_end(struct archive_reader *reader) {
    struct feed *feed = &reader->feed;
    const enum format format = reader->format;
    const uint64_t used = bytes_used(reader);
    const char *flaw = reader->survey.flaw;
    enum severity severity = reader->survey.severity;
    if ((format == FORMAT_TAR &&
         (la_int64_t)used == lib.archive_read_header_position(reader->archive)) ||
        (format == FORMAT_LHA && used == feed->input->size)) {
        flaw = CAUSE_NO_END_MARK;
        severity = SEVERITY_WARNING;
    } else if (format == FORMAT_AR && used < feed_position(feed)) {
        flaw = CAUSE_TRUNCATED;
        severity = SEVERITY_ERROR;
    }
    feed_finish(feed, used);
    if (flaw && !reader->in_damage) {
        reader_raise(reader, &reader->unpacker.fault, severity, flaw);
    }
}

/* ARCHIVE_RETRY and ARCHIVE_FAILED mean a damaged header, after which a good one may come. */
static void handle_failure(struct archive_reader *reader, int status, bool is_stuck) {
    if (status == ARCHIVE_FATAL && (reopen(reader) || reader->finished)) {
        return;
    }
    reader->finished = reader->unpacker.broken = status == ARCHIVE_FATAL || is_stuck;
    if (!reader->in_damage && (reader->finished || reader->headers >= reader->seen)) {
        reader_raise(reader, &reader->unpacker.fault, SEVERITY_ERROR, NULL);
        reader->in_damage = true;
    }
}

static enum unpacked read_headers(struct archive_reader *reader, struct member *member) {
    struct archive_entry *entry = reader->doubted;
    reader->doubted = NULL;
    if (entry && entry_describe(reader, entry, true, member)) {
        return UNPACKED_MEMBER;
    }
    for (uint64_t last_failure = UINT64_MAX; !reader->finished && !reader->unpacker.fault.raised;) {
        const int status = next_header(reader, &entry);
        if (status == ARCHIVE_EOF) {
            reader->finished = true;
            check_end(reader);
        } else if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            const uint64_t position = bytes_used(reader);
            handle_failure(reader, status, position == last_failure);
            last_failure = position;
        } else if (++reader->headers > reader->seen) {
            reader->in_damage = false;
            if (status == ARCHIVE_WARN && !is_harmless(cause_given(reader))) {
                reader_raise(reader, &reader->unpacker.fault, SEVERITY_ERROR, NULL);
                reader->doubted = entry;
            } else if (entry_describe(reader, entry, false, member)) {
                return UNPACKED_MEMBER;
            }
        }
    }
    return reader->unpacker.fault.raised ? UNPACKED_FAULT : UNPACKED_END;
}

static enum unpacked next(struct unpacker *unpacker, struct member *member) {
    struct archive_reader *reader = (struct archive_reader *)unpacker;
    unpacker->fault = (struct fault){0};
    const locale_t outer = uselocale(utf8_locale); /* (locale_t)0 changes nothing */
    const bool is_open = reader->archive || reader->finished || open_archive(reader);
    const enum unpacked result = is_open ? read_headers(reader, member) : UNPACKED_FAULT;
    uselocale(outer);
    return result;
}

static void free_reader(struct unpacker *unpacker) {
    struct archive_reader *reader = (struct archive_reader *)unpacker;
    if (reader->archive) {
        lib.archive_read_free(reader->archive);
    }
    buffer_free(&reader->name);
    free(reader->survey.members);
    claim_release(&reader->memory);
    free(reader);
}

struct unpacker *libarchive_open(struct source *input, enum format format, struct survey survey,
                                 struct memory_account *memory) {
    struct archive_reader *reader = xcalloc(1, sizeof *reader);
    reader->unpacker.next = next;
    reader->unpacker.free = free_reader;
    reader->format = format;
    reader->survey = survey;
    reader->memory.account = memory;
    /* Whole blocks keep libarchive from copying any that lie past the end of a tar. */
    reader->feed = (struct feed){
        .input = input, .start = source_tell(input), .unit = format == FORMAT_TAR ? TAR_BLOCK : 1};
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_utf8_locale);
    return &reader->unpacker;
}
