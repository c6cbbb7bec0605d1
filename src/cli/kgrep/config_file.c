#include "cli/kgrep/config_file.h"

#include "base/diag.h"
#include "cli/kgrep/options.h"
#include "walk/ignore/small_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>

#define BLANKS " \t\r"

/* It must outlast a message that ends the program. */
static char place[PATH_MAX + 64];

void config_file_blame(const struct config_file *config, size_t line) {
    snprintf(place, sizeof place, "%s: %.*s:%zu", kg_options.program, (int)config->path.length,
             (const char *)config->path.data, line);
    diag_set_program(line > 0 ? place : kg_options.program);
}

static char *trim(char *line) {
    line += strspn(line, BLANKS);
    for (size_t length = strlen(line); length > 0 && strchr(BLANKS, line[length - 1]);) {
        line[--length] = '\0';
    }
    return line;
}

/* A value follows "=" or a letter directly, or else a blank, and is never quoted. */
static void apply_line(struct request *request, char *line) {
    char *arguments[] = {place, line, NULL, NULL};
    char *blank = line + strcspn(line, "=" BLANKS);
    if (*line == '-' && *blank && *blank != '=' && (line[1] == '-' || blank == line + 2)) {
        *blank = '\0';
        arguments[2] = trim(blank + 1);
    }
    const int count = arguments[2] ? 3 : 2;
    if (strcmp(line, "--") == 0) {
        diag_fatal("'--' is not an option");
    }
    const int first_operand = options_parse(&kg_options, count, arguments, request);
    if (first_operand < count) {
        diag_fatal("'%s' is not an option", arguments[first_operand]);
    }
}

static void apply_lines(struct config_file *config, struct request *request) {
    const size_t length = config->text.length;
    buffer_append_byte(&config->text, '\n');
    char *const text = (char *)config->text.data;
    char *line =
        text + (starts_with(buffer_bytes(&config->text), UTF8_MARK) ? strlen(UTF8_MARK) : 0);
    for (char *end; line < text + length; line = end + 1) {
        end = memchr(line, '\n', (size_t)(text + length + 1 - line));
        *end = '\0';
        config_file_blame(config, ++request->config_line);
        if (line + strlen(line) < end) {
            diag_fatal("a NUL byte; the file must not be in UTF-16");
        }
        line = trim(line);
        if (*line && *line != '#') {
            apply_line(request, line);
        }
    }
    config_file_blame(config, request->config_line = 0);
}

void config_file_apply(struct config_file *config, struct request *request, int argc,
                       char *const *argv) {
    if (!append_config_home(&config->path)) {
        return;
    }
    buffer_append_text(&config->path, "/kgrep/config");
    const char *path = buffer_text(&config->path);
    const int error = small_file_read(AT_FDCWD, path, true, &config->text);
    if (error == ENOENT || options_include(&kg_options, argc, argv, "no-config")) {
        return;
    }
    if (error) {
        diag_fatal("%s: %s; --no-config does without it", path, strerror(error));
    }
    apply_lines(config, request);
}

void config_file_free(struct config_file *config) {
    buffer_free(&config->path);
    buffer_free(&config->text);
}
