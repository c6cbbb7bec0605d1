/* The standard descriptors and the limit on the others, as the caller left them. */
#pragma once

#include "base/bytes.h"

#include <sys/types.h>

/* Call this first. A standard descriptor that is closed gets a placeholder that fails like a closed
 * one, so that no file is opened in its place. stdout and stderr are made to wait if their
 * descriptors do not block. */
void descriptors_prepare(void);

/* How many descriptors the process may have open, once it has raised its soft limit. */
uint64_t descriptor_limit(void);

/* Raises the soft limit as far as it goes, if it is below `wanted`. */
void descriptors_reserve(uint64_t wanted);

/* Writes all of the text, waiting if the descriptor does not block. Returns false with errno set.
 */
bool write_all(int fd, struct bytes text);

/* As read, but no signal interrupts it. */
ssize_t read_once(int fd, void *into, size_t length);

/* Fills the memory from an offset in a file. Returns false with errno set, to 0 if the file is too
 * short. */
bool read_all_at(int fd, uint64_t offset, void *into, size_t length);
