#include "search/files/file_rules.h"

#include <unistd.h>

void file_rules_avoid_output(struct file_rules *rules, bool refuses, bool skips) {
    struct stat status;
    if ((refuses || skips) && fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode)) {
        rules->refuses_output = refuses;
        rules->skips_output = skips;
        rules->output_device = status.st_dev;
        rules->output_inode = status.st_ino;
    }
}
