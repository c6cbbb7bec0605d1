#include "walk/directory.h"

#include "base/alloc.h"
#include "base/descriptors.h"
#include "walk/listing.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct directory *directory_new(struct directory *above, const char *name) {
    struct directory *directory = xmalloc(1, sizeof *directory);
    *directory = (struct directory){
        .above = above, .name = name, .depth = above ? above->depth + 1 : 0, .fd = -1, .users = 1};
    return directory;
}

void directory_release(struct directory *directory) {
    if (directory && atomic_fetch_sub(&directory->users, 1) == 1) {
        if (directory->fd >= 0) {
            close(directory->fd);
        }
        free(directory);
    }
}

void directory_leave(struct directory *directory) {
    if (directory->scope) {
        ignore_scope_free(directory->scope, directory->outer);
    }
    free(directory->unread.items);
    free(directory->items);
    buffer_free(&directory->names);
    buffer_free(&directory->path);
    buffer_free(&directory->real_path);
    directory_release(directory);
}

/* Each level of a tree holds a descriptor, so a deep one may need more than the soft limit. */
int directory_open_at(const struct directory *directory, const char *name, int flags) {
    const int at = directory ? directory->fd : AT_FDCWD;
    flags |= O_RDONLY | O_NOCTTY | O_CLOEXEC;
    const int fd = openat(at, name, flags);
    if (fd >= 0 || errno != EMFILE) {
        return fd;
    }
    descriptors_reserve(UINT64_MAX);
    return openat(at, name, flags);
}

static void note_unreadable(void *context, const char *path, const char *cause, bool is_harmless) {
    struct unread_files *unread = context;
    APPEND(unread->items, unread->count, unread->capacity,
           (struct unread_file){xstrdup(path), xstrdup(cause), is_harmless});
}

struct ignore_reporter directory_reporter(struct directory *directory) {
    return (struct ignore_reporter){note_unreadable, &directory->unread};
}

static bool may_open_for_members(const struct walk_options *options, mode_t kind, bool is_operand) {
    return S_ISREG(kind) &&
           (options->unpack == UNPACK_ALL || (options->unpack == UNPACK_NAMED && is_operand));
}

bool wants_file(const struct walk_options *options, const char *name, mode_t kind, bool is_operand,
                bool *only_members) {
    if (options->files.count > 0 && !name_filter_admits(&options->files, name)) {
        if (name_filter_excludes(&options->files, name)) {
            return false;
        }
        *only_members = true;
    }
    if (*only_members) {
        return may_open_for_members(options, kind, is_operand);
    }
    return S_ISREG(kind) ||
           (!S_ISLNK(kind) && (options->device_action == DEVICES_READ ||
                               (options->device_action == DEVICES_READ_OPERANDS && is_operand)));
}

/* The path of an item, made in the spare room of its directory's. */
static struct path path_of(struct buffer *directory_path, const struct item *item, mode_t kind) {
    memcpy(buffer_reserve(directory_path, item->name_length), item->name, item->name_length);
    const size_t start = directory_path->length;
    return (struct path){{directory_path->data, start + item->name_length}, start, S_ISDIR(kind)};
}

static struct path path_for_globs(struct directory *directory, const struct item *item,
                                  mode_t kind) {
    return path_below(path_of(&directory->path, item, kind), directory->glob_start);
}

/* As in ripgrep, a glob that asks for a path overrules the ignore files, and a glob, type or ignore
 * rule that asks for it overrules its being hidden. */
static bool passes_rules(struct directory *directory, const struct walk_options *options,
                         struct item *item, mode_t kind) {
    if (options->obeys_ignore_files && !options->ignores.as_ripgrep &&
        is_repository_data(item->name, S_ISDIR(kind))) {
        return false;
    }
    enum path_choice selection = PATH_OPEN;
    if (!path_filter_is_empty(&options->paths)) {
        selection = path_filter_select(&options->paths, path_for_globs(directory, item, kind));
        if (selection == PATH_BY_GLOB) {
            return true;
        }
        item->only_members = selection == PATH_UNMATCHED;
        if (selection == PATH_EXCLUDED ||
            (item->only_members && !may_open_for_members(options, kind, false))) {
            return false;
        }
    }
    const struct path path =
        directory->scope ? path_of(&directory->real_path, item, kind) : (struct path){0};
    enum ignore_verdict verdict = ignore_scope_match(directory->scope, path);
    if (verdict == VERDICT_NONE && (options->ignores.global || options->ignores.named)) {
        verdict = ignore_options_match(&options->ignores, directory->scope,
                                       path_for_globs(directory, item, kind));
    }
    const bool hidden = options->skips_hidden && item->name[0] == '.' &&
                        verdict != VERDICT_WANTED && selection != PATH_BY_TYPE;
    const struct ignore_reporter reporter = directory_reporter(directory);
    item->is_ignored = verdict == VERDICT_IGNORED_UNLESS_TRACKED;
    const bool ignored =
        verdict == VERDICT_IGNORED ||
        (item->is_ignored && (hidden || !ignore_scope_tracks(directory->scope, path, &reporter)));
    directory->skips.ignored += ignored;
    directory->skips.hidden += hidden && !ignored;
    return !ignored && !hidden;
}

static bool exceeds(struct walk_limit limit, uint64_t amount) {
    return limit.is_set && amount > limit.most;
}

static bool wants_item(struct directory *directory, const struct walk_options *options,
                       struct item *item, uint8_t listed) {
    struct stat status;
    const int link_flag = options->follow_links ? 0 : AT_SYMLINK_NOFOLLOW;
    mode_t kind = (mode_t)DTTOIF(listed);
    if (listed == DT_UNKNOWN || (listed == DT_LNK && options->follow_links)) {
        item->error = fstatat(directory->fd, item->name, &status, link_flag) == 0 ? 0 : errno;
        kind = item->error ? S_IFREG : status.st_mode;
    }
    item->is_on_disk = directory->is_on_disk && listed == DT_REG;
    item->is_special = !S_ISREG(kind);
    if (!passes_rules(directory, options, item, kind)) {
        return false;
    }
    if (S_ISDIR(kind)) {
        if (!exceeds(options->depth, directory->depth + 2) &&
            !name_filter_excludes(&options->directories, item->name)) {
            item->directory = directory_new(directory, item->name);
            item->directory->is_ignored = item->is_ignored;
        }
        return item->directory != NULL;
    }
    if (!wants_file(options, item->name, kind, false, &item->only_members)) {
        return false;
    }
    if (item->error) {
        return !item->only_members;
    }
    const bool too_large = options->file_size.is_set &&
                           fstatat(directory->fd, item->name, &status, link_flag) == 0 &&
                           exceeds(options->file_size, (uint64_t)status.st_size);
    directory->skips.too_large += too_large;
    return !too_large;
}

static void enter_scope(struct directory *directory, const struct ignore_options *options) {
    unsigned markers = directory->is_ignored ? MARKER_ONLY_TRACKED : 0;
    for (size_t i = 0; i < directory->item_count; i++) {
        markers |= ignore_marker_of(directory->items[i].name);
    }
    const struct ignore_reporter reporter = directory_reporter(directory);
    directory->scope = ignore_scope_enter(directory->outer, buffer_text(&directory->real_path),
                                          directory->fd, markers, options, &reporter);
}

static int compare_names(const void *a, const void *b) {
    return strcmp(((const struct item *)a)->name, ((const struct item *)b)->name);
}

static void list_items(struct directory *directory, const struct walk_options *options) {
    directory->error = listing_read(directory->fd, &directory->names, &directory->item_count);
    struct item *items = directory->items = xmalloc(directory->item_count, sizeof *items);
    const char *record = (const char *)directory->names.data;
    for (size_t i = 0; i < directory->item_count; i++) {
        items[i] = (struct item){.name = record + 1, .name_length = (uint16_t)strlen(record + 1)};
        record += 1 + items[i].name_length + 1;
    }
    if (options->obeys_ignore_files) {
        enter_scope(directory, &options->ignores);
    }
    size_t kept = 0;
    for (size_t i = 0; i < directory->item_count; i++) {
        if (wants_item(directory, options, &items[i], (uint8_t)items[i].name[-1])) {
            items[kept++] = items[i];
        }
    }
    directory->item_count = kept;
    if (options->order != ORDER_AS_LISTED) {
        qsort(items, kept, sizeof *items, compare_names);
    }
}

static void extend_path(struct buffer *path, const struct buffer *above, const char *name) {
    enum { USUAL_NAME = 64 };
    buffer_reserve(path, above->length + strlen(name) + USUAL_NAME);
    buffer_append(path, buffer_bytes(above));
    buffer_append_text(path, name);
    buffer_append_byte(path, '/');
}

/* Returns whether the directory is to be listed. */
static bool open_directory(struct directory *directory, const struct walk_options *options) {
    const struct directory *above = directory->above;
    const int flags = O_DIRECTORY | (!above || options->follow_links ? 0 : O_NOFOLLOW);
    struct stat status;
    /* Opening a mount point could mount it, or fail, when it is only to be passed over. */
    if (above && options->stays_on_file_system &&
        fstatat(above->fd, directory->name, &status, 0) == 0 && status.st_dev != above->device) {
        return false;
    }
    directory->fd = directory_open_at(above, directory->name, flags);
    if (directory->fd < 0 || fstat(directory->fd, &status) != 0) {
        directory->error = errno;
        return false;
    }
    directory->device = status.st_dev;
    directory->inode = status.st_ino;
    directory->is_on_disk = above && above->device == status.st_dev
                                ? above->is_on_disk
                                : listing_is_on_disk(directory->fd);
    for (; above; above = above->above) {
        directory->is_loop |= above->device == status.st_dev && above->inode == status.st_ino;
    }
    return !directory->is_loop && !exceeds(options->depth, directory->depth + 1);
}

void directory_read(struct directory *directory, const struct walk_options *options) {
    const struct directory *above = directory->above;
    if (above) {
        extend_path(&directory->path, &above->path, directory->name);
        const bool is_working =
            above->working && bytes_are(buffer_bytes(&directory->path), above->working);
        directory->glob_start = is_working ? directory->path.length : above->glob_start;
        directory->working = is_working ? NULL : above->working;
        directory->outer = above->scope;
    }
    if (above && options->obeys_ignore_files) {
        extend_path(&directory->real_path, &above->real_path, directory->name);
    }
    if (open_directory(directory, options)) {
        list_items(directory, options);
    }

    /* Closing frees the kernel's copy of the listing, which is still in this core's cache. */
    const bool uses_files = !options->only_names || options->order >= ORDER_BY_MODIFIED;
    bool is_needed = false;
    for (size_t i = 0; i < directory->item_count && !is_needed; i++) {
        is_needed = uses_files || directory->items[i].directory;
    }
    if (!is_needed && directory->fd >= 0) {
        close(directory->fd);
        directory->fd = -1;
    }
}
