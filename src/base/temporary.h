#pragma once

/* $TMPDIR, or /tmp. */
const char *temporary_directory(void);

/* Opens an empty file there that has no name, or returns -1 with errno set. */
int temporary_file(void);
