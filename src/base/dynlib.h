/* Shared libraries loaded on first use, so that a search which needs none starts at once. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

struct dynlib {
    const char *soname;
    const char *const *symbols; /* ends with NULL */
    void *functions;            /* a struct of function pointers, in the order of symbols */
    atomic_bool tried;
    char failure[200];
};

#define DYNLIB_POINTER(function) __typeof__(function) *(function);
#define DYNLIB_SYMBOL(function) #function,

/* Given `#define FUNCTIONS(F) F(inflate) F(inflateEnd)`, DYNLIB(zlib, "libz.so.1", FUNCTIONS)
 * defines zlib_library, and zlib.inflate and zlib.inflateEnd with the types that the library's
 * header declares. They are written once, by dynlib_load(&zlib_library). */
#define DYNLIB(name, file, FUNCTIONS)                                                              \
    static struct { FUNCTIONS(DYNLIB_POINTER) }(name);                                             \
    static const char *const name##_symbols[] = {FUNCTIONS(DYNLIB_SYMBOL) NULL};                   \
    static struct dynlib name##_library = {                                                        \
        .soname = (file), .symbols = name##_symbols, .functions = &(name)}

/* Returns NULL when the functions are ready, or else why they are not. Any thread may call it, as
 * often as it likes. */
const char *dynlib_load(struct dynlib *library);
