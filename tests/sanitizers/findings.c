/* Linked into the programs of a sanitized build. It sends the sanitizer's findings to the file that
 * KGREP_FINDINGS names, which must be opened before the sandbox forbids that. */
#include <fcntl.h>
#include <sanitizer/common_interface_defs.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

__attribute__((constructor)) static void redirect_findings(void) {
    enum { CLEAR_OF_TESTS = 12 }; /* they close and reuse the lowest descriptors */
    const char *path = getenv("KGREP_FINDINGS");
    const int fd = path ? open(path, O_WRONLY | O_APPEND | O_CREAT, 0666) : -1;
    if (fd < 0) {
        return;
    }
    const intptr_t moved = fcntl(fd, F_DUPFD_CLOEXEC, CLEAR_OF_TESTS);
    close(fd);
    if (moved >= 0) {
        __sanitizer_set_report_fd((void *)moved); /* NOLINT(performance-no-int-to-ptr) */
    }
}
