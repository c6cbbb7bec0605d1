#include "walk/ignore/git_index.h"

#include "base/alloc.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define DAMAGED "git's index is damaged"

#define PART_SIZE (128 * KIB)
#define LONGEST_ENTRY (32 * KIB)

/* Version 4 shares the start of each path with the one before, and so could expand without end. */
enum { MOST_EXPANSION = 64 };

/* Bytes that are read from the front. Reading past their end gives nothing, and is remembered. */
struct cursor {
    struct bytes rest;
    bool failed;
};

static struct bytes take(struct cursor *cursor, uint64_t count) {
    cursor->failed |= count > cursor->rest.length;
    const struct bytes taken = first_bytes(cursor->rest, cursor->failed ? 0 : (size_t)count);
    cursor->rest = bytes_slice(cursor->rest, taken.length, cursor->rest.length);
    return taken;
}

static uint64_t take_number(struct cursor *cursor, size_t size) {
    const struct bytes bytes = take(cursor, size);
    uint64_t number = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        number = number << 8 | bytes.data[i];
    }
    return number;
}

/* Seven bits to a byte. Each further byte also adds one, so that no number has two forms. */
static uint64_t take_varying_number(struct cursor *cursor) {
    uint64_t byte = take_number(cursor, 1);
    uint64_t number = byte & 0x7f;
    while (byte & 0x80 && number <= UINT32_MAX) {
        byte = take_number(cursor, 1);
        number = (number + 1) << 7 | (byte & 0x7f);
    }
    return number;
}

/* A large index is read a part at a time, since fresh memory for all of it would take longer. */
struct index_file {
    int fd;
    uint64_t unread; /* before the checksum at its end */
    struct buffer part;
    struct cursor cursor; /* in the part */
};

/* Reads on until the cursor has this much, or the file ends. */
static void read_ahead_of_cursor(struct index_file *file, uint64_t wanted) {
    struct buffer *part = &file->part;
    if (file->cursor.rest.length >= wanted || file->unread == 0) {
        return;
    }
    buffer_drop_front(part, part->length - file->cursor.rest.length);
    while (part->length < wanted && file->unread > 0) {
        const size_t room = file->unread < PART_SIZE ? (size_t)file->unread : PART_SIZE;
        const ssize_t got = read(file->fd, buffer_reserve(part, room), room);
        file->cursor.failed |= got <= 0;
        file->unread -= got > 0 ? (size_t)got : file->unread;
        part->length += got > 0 ? (size_t)got : 0;
    }
    file->cursor.rest = buffer_bytes(part);
}

/* Appends an entry's path. `previous` is where in the names the last one is, and is updated. */
static void take_entry(struct cursor *cursor, uint64_t version, size_t hash_size,
                       struct buffer *names, struct span *previous) {
    enum { STAT_SIZE = 40, IS_EXTENDED = 0x4000, ALIGNMENT = 8 };
    const size_t before = cursor->rest.length;
    take(cursor, STAT_SIZE + hash_size);
    take(cursor, take_number(cursor, 2) & IS_EXTENDED ? 2 : 0);
    const size_t shareable = version == 4 ? previous->end - previous->start : 0;
    const uint64_t dropped = version == 4 ? take_varying_number(cursor) : 0;
    const struct bytes own =
        take(cursor, strnlen((const char *)cursor->rest.data, cursor->rest.length));
    take(cursor, version == 4 ? 1 : ALIGNMENT - (before - cursor->rest.length) % ALIGNMENT);
    cursor->failed |= dropped > shareable;
    if (cursor->failed) {
        return;
    }
    const size_t start = names->length;
    const size_t shared = shareable - (size_t)dropped;
    buffer_reserve(names, shared);
    buffer_append(names, (struct bytes){names->data + previous->start, shared});
    buffer_append(names, own);
    *previous = (struct span){start, names->length};
    buffer_append_byte(names, '\0');
}

/* Appends the paths in a file, and sets `link` to its extension of that name, if it has one. */
static const char *parse(struct index_file *file, size_t hash_size, struct buffer *names,
                         struct buffer *link) {
    struct cursor *cursor = &file->cursor;
    const uint64_t most_names = names->length + MOST_EXPANSION * file->unread;
    read_ahead_of_cursor(file, LONGEST_ENTRY);
    if (!has_at(take(cursor, 4), 0, bytes_of("DIRC"))) {
        return DAMAGED;
    }
    const uint64_t version = take_number(cursor, 4);
    if (!cursor->failed && (version < 2 || version > 4)) {
        return "git's index has an unknown version";
    }
    struct span previous = {0, 0};
    for (uint64_t count = take_number(cursor, 4); count > 0 && !cursor->failed; count--) {
        read_ahead_of_cursor(file, LONGEST_ENTRY);
        take_entry(cursor, version, hash_size, names, &previous);
        cursor->failed |= names->length > most_names;
    }
    while (cursor->rest.length + file->unread > 0 && !cursor->failed) {
        read_ahead_of_cursor(file, LONGEST_ENTRY);
        const bool is_link = has_at(take(cursor, 4), 0, bytes_of("link"));
        const uint64_t size = take_number(cursor, 4);
        read_ahead_of_cursor(file, size);
        const struct bytes extension = take(cursor, size);
        buffer_append(link, first_bytes(extension, is_link ? extension.length : 0));
    }
    return cursor->failed ? DAMAGED : NULL;
}

/* As parse. Returns `if_missing` if there is no such file. */
static const char *read_file(const char *path, size_t hash_size, struct buffer *names,
                             struct buffer *link, const char *if_missing) {
    struct index_file file = {.fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC),
                              .cursor.rest = bytes_of("")};
    if (file.fd < 0) {
        return errno == ENOENT || errno == ENOTDIR ? if_missing : strerror(errno);
    }
    struct stat status;
    if (fstat(file.fd, &status) == 0 && (uint64_t)status.st_size > hash_size) {
        file.unread = (uint64_t)status.st_size - hash_size;
    }
    const char *flaw = parse(&file, hash_size, names, link);
    buffer_free(&file.part);
    close(file.fd);
    return flaw;
}

/* Takes the next of some paths, and appends it unless it has been deleted. */
static void pass_path(struct bytes *paths, bool is_deleted, struct buffer *names) {
    const struct bytes path = first_bytes(*paths, strlen((const char *)paths->data) + 1);
    buffer_append(names, first_bytes(path, is_deleted ? 0 : path.length));
    *paths = bytes_slice(*paths, path.length, paths->length);
}

/* The bitmap is in EWAH's form: a word that describes a run of equal words and says how many
 * literal ones follow, and so on. */
static void append_undeleted(struct bytes paths, struct cursor *bitmap, struct buffer *names) {
    enum { WORD = 8, WORD_BITS = 64 };
    take(bitmap, 4);
    struct cursor words = {take(bitmap, WORD * take_number(bitmap, 4)), false};
    while (words.rest.length > 0) {
        const uint64_t marker = take_number(&words, WORD);
        for (uint64_t run = (marker >> 1 & UINT32_MAX) * WORD_BITS; run > 0 && paths.length > 0;
             run--) {
            pass_path(&paths, marker & 1, names);
        }
        for (uint64_t literals = marker >> 33; literals > 0 && words.rest.length > 0; literals--) {
            const uint64_t word = take_number(&words, WORD);
            for (unsigned bit = 0; bit < WORD_BITS && paths.length > 0; bit++) {
                pass_path(&paths, word >> bit & 1, names);
            }
        }
    }
    buffer_append(names, paths);
}

/* A split index lists only the changes to a shared one beside it, which the link names by its hash.
 */
static const char *add_shared(struct bytes link, const char *index_path, size_t hash_size,
                              struct buffer *names) {
    struct cursor cursor = {link, false};
    const struct bytes hash = take(&cursor, hash_size);
    const char *slash = strrchr(index_path, '/');
    struct buffer path = {0};
    buffer_printf(&path, "%.*ssharedindex.", slash ? (int)(slash + 1 - index_path) : 0, index_path);
    bool has_shared = false;
    for (size_t i = 0; i < hash.length; i++) {
        buffer_printf(&path, "%02x", hash.data[i]);
        has_shared |= hash.data[i] != 0;
    }
    struct buffer further_link = {0};
    struct buffer paths = {0};
    const char *flaw = cursor.failed ? DAMAGED : NULL;
    if (has_shared) {
        flaw = read_file(buffer_text(&path), hash_size, &paths, &further_link,
                         "the shared part of git's index is missing");
        append_undeleted(buffer_bytes(&paths), &cursor, names);
    }
    buffer_free(&paths);
    buffer_free(&further_link);
    buffer_free(&path);
    return flaw;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void fold_case(struct buffer *text) {
    for (size_t i = 0; i < text->length; i++) {
        text->data[i] = ascii_lower(text->data[i]);
    }
}

static void list_paths(struct git_index *index) {
    size_t capacity = 0;
    bool is_sorted = true;
    for (size_t at = 0; at < index->names.length;) {
        const char *path = (const char *)index->names.data + at;
        is_sorted =
            is_sorted && (index->count == 0 || strcmp(index->paths[index->count - 1], path) <= 0);
        APPEND(index->paths, index->count, capacity, path);
        at += strlen(path) + 1;
    }
    if (!is_sorted) {
        qsort(index->paths, index->count, sizeof *index->paths, compare_paths);
    }
}

const char *git_index_read(struct git_index *index, const char *path, size_t hash_size,
                           bool ignore_case) {
    *index = (struct git_index){.ignore_case = ignore_case};
    struct buffer link = {0};
    const char *flaw = read_file(path, hash_size, &index->names, &link, NULL);
    if (!flaw && link.length > 0) {
        flaw = add_shared(buffer_bytes(&link), path, hash_size, &index->names);
    }
    buffer_free(&link);
    if (ignore_case) {
        fold_case(&index->names);
    }
    list_paths(index);
    return flaw;
}

/* The first path that is not before this one, or "". */
static const char *first_from(const struct git_index *index, const char *path) {
    struct span range = {0, index->count};
    while (range.start < range.end) {
        const size_t middle = range.start + (range.end - range.start) / 2;
        range = strcmp(index->paths[middle], path) < 0 ? (struct span){middle + 1, range.end}
                                                       : (struct span){range.start, middle};
    }
    return range.start < index->count ? index->paths[range.start] : "";
}

bool git_index_has(const struct git_index *index, struct bytes path, bool is_directory) {
    struct buffer key = {0};
    buffer_append(&key, path);
    if (index->ignore_case) {
        fold_case(&key);
    }
    /* A submodule is a directory that is listed like a file. */
    const char *text = buffer_text(&key);
    bool has = strcmp(first_from(index, text), text) == 0;
    if (!has && is_directory) {
        buffer_append_byte(&key, '/');
        text = buffer_text(&key);
        has = strncmp(first_from(index, text), text, key.length) == 0;
    }
    buffer_free(&key);
    return has;
}

void git_index_free(struct git_index *index) {
    buffer_free(&index->names);
    free(index->paths);
}
