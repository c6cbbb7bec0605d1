#include "index/stamp.h"

#include "base/alloc.h"
#include "walk/path_filter.h"

#include <errno.h>
#include <fcntl.h>
#include <time.h>

#ifdef __linux__
#include <linux/magic.h>
#include <sys/vfs.h>
#endif

#define SECOND UINT64_C(1000000000)

/* The kernel's clock for files lags by up to a hundredth of a second. Some keep only seconds. */
#define FINE_MARGIN (SECOND / 10)
#define COARSE_MARGIN (2 * SECOND)

static uint64_t nanoseconds_of(struct timespec time) {
    return (uint64_t)time.tv_sec * SECOND + (uint64_t)time.tv_nsec;
}

struct stamp stamp_of(const struct stat *status) {
    return (struct stamp){status->st_dev, status->st_ino, (uint64_t)status->st_size,
                          nanoseconds_of(status->st_mtim), nanoseconds_of(status->st_ctim)};
}

/* FAT and FUSE may make the time up, a network's is cached, and /proc has none. */
bool keeps_stamps(int fd) {
#ifdef __linux__
    static const uint32_t zfs = 0x2fc12fc1;
    static const uint32_t bcachefs = 0xca451a4e;
    const uint32_t trusted[] = {EXT4_SUPER_MAGIC,
                                XFS_SUPER_MAGIC,
                                BTRFS_SUPER_MAGIC,
                                F2FS_SUPER_MAGIC,
                                OVERLAYFS_SUPER_MAGIC,
                                TMPFS_MAGIC,
                                zfs,
                                bcachefs};
    struct statfs system;
    const uint32_t type = fstatfs(fd, &system) == 0 ? (uint32_t)system.f_type : 0;
    for (size_t i = 0; i < COUNT_OF(trusted); i++) {
        if (type == trusted[i]) {
            return true;
        }
    }
#endif
    (void)fd;
    return false;
}

/* The kernel gives a file's owner a lease for reading only if there is none. */
bool has_writer(int fd) {
#ifdef F_SETLEASE
    if (fcntl(fd, F_SETLEASE, F_RDLCK) != 0) {
        return errno == EAGAIN;
    }
    fcntl(fd, F_SETLEASE, F_UNLCK);
#endif
    (void)fd;
    return false;
}

uint64_t stamp_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return nanoseconds_of(now);
}

bool stamp_settle(const struct stamp *stamp, uint64_t since) {
    const uint64_t settled =
        stamp->changed + (stamp->changed % SECOND ? FINE_MARGIN : COARSE_MARGIN);
    if (stamp->changed > since) {
        return false;
    }
    if (settled > since) {
        const struct timespec until = {(time_t)(settled / SECOND), (long)(settled % SECOND)};
        while (clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &until, NULL) == EINTR) {
        }
    }
    return true;
}

/* Another release may read a format otherwise, so it counts too. The options that go by a file's
 * name do not, since is_read_alike refuses those files. */
uint64_t reading_digest(const struct reading_options *options) {
    const struct unwrap_options *unwrap = options->unwrap;
    const char *encoding = unwrap->encoding ? unwrap->encoding : "";
    const uint64_t values[] = {index_checksum(PACKAGE_VERSION, strlen(PACKAGE_VERSION)),
                               index_checksum(encoding, strlen(encoding)),
                               unwrap->raw,
                               unwrap->only_marks,
                               unwrap->documents,
                               unwrap->max_nesting,
                               unwrap->max_expansion,
                               unwrap->max_decoder_memory,
                               options->keeps_packed,
                               options->skips_binary};
    return index_checksum(values, sizeof values);
}

static bool filters_members(const struct unwrap_options *unwrap) {
    return (unwrap->files && unwrap->files->count > 0) ||
           (unwrap->directories && unwrap->directories->count > 0) ||
           (unwrap->paths && !path_filter_is_empty(unwrap->paths));
}

bool is_read_alike(const struct indexed_file *file, const struct reading_options *options) {
    const struct unwrap_options *unwrap = options->unwrap;
    if (file->facts & FILE_IS_OPAQUE ||
        unwrap_heeds_name(&(struct open_file){.fd = -1, .name = options->name}, unwrap)) {
        return false;
    }
    if (file->facts & FILE_IS_ORDINARY) {
        return !unwrap->encoding;
    }
    /* Hints tell of how many members were searched. */
    return file->reading == reading_digest(options) &&
           !(file->facts & FILE_HAS_MEMBERS && filters_members(unwrap));
}
