#include "output/style.h"

#include <unistd.h>

struct style style_default(void) {
    return (struct style){
        .palette = palette_default(),
        .selected_mark = bytes_of(":"),
        .context_mark = bytes_of("-"),
        .group_separator = bytes_of("--"),
        .line_end = bytes_of("\n"),
        .path_separator = '/',
        .terminal = isatty(STDOUT_FILENO),
    };
}
