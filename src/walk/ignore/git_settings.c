#include "walk/ignore/git_settings.h"

#include "base/alloc.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

struct reader {
    struct git_listener listener;
    struct buffer section;
    struct buffer subsection;
};

bool git_setting_is(const struct git_setting *setting, const char *section, const char *key) {
    return strcasecmp(setting->section, section) == 0 && !*setting->subsection &&
           strcasecmp(setting->key, key) == 0;
}

bool git_value_is_true(const char *value) {
    return strcasecmp(value, "true") == 0 || strcasecmp(value, "yes") == 0 ||
           strcasecmp(value, "on") == 0 || strtol(value, NULL, 0) != 0;
}

static const char *read_name(const char *at, struct buffer *name) {
    const size_t length = strcspn(at, " \t\r\n=]\"#;");
    name->length = 0;
    buffer_append(name, (struct bytes){(const uint8_t *)at, length});
    return at + length + strspn(at + length, " \t\r");
}

/* Reads what follows the "[" of `[section "subsection"]`. */
static const char *read_header(struct reader *reader, const char *at) {
    at = read_name(at, &reader->section);
    reader->subsection.length = 0;
    if (*at == '"') {
        for (at++; *at && *at != '"' && *at != '\n'; at++) {
            at += *at == '\\' && at[1];
            buffer_append_byte(&reader->subsection, (uint8_t)*at);
        }
    }
    at += strcspn(at, "]\n");
    return at + (*at == ']');
}

/* Reads up to a comment or the end of the line, which a backslash continues. */
static const char *read_value(const char *at, struct buffer *value) {
    size_t kept = 0; /* the length without unquoted white space at the end */
    at += strspn(at, " \t");
    for (bool quoted = false; *at && *at != '\n' && (quoted || !strchr("#;", *at)); at++) {
        if (*at == '"') {
            quoted = !quoted;
        } else if (*at == '\\' && at[1]) {
            at += at[1] == '\r' && at[2] == '\n' ? 2 : 1;
            if (*at != '\n') {
                buffer_append_byte(value, *at == 't' ? '\t' : *at == 'n' ? '\n' : (uint8_t)*at);
            }
        } else {
            buffer_append_byte(value, (uint8_t)*at);
            if (!quoted && strchr(" \t\r", *at)) {
                continue;
            }
        }
        kept = value->length;
    }
    value->length = kept;
    return at;
}

static const char *read_setting(struct reader *reader, const char *at) {
    struct buffer key = {0};
    struct buffer value = {0};
    at = read_name(at, &key);
    const bool has_value = *at == '=';
    if (has_value) {
        at = read_value(at + 1, &value);
    }
    const struct git_setting setting = {buffer_text(&reader->section),
                                        buffer_text(&reader->subsection), buffer_text(&key),
                                        has_value ? buffer_text(&value) : "true"};
    reader->listener.hear(reader->listener.context, &setting);
    buffer_free(&key);
    buffer_free(&value);
    return at + strcspn(at, "\n");
}

void git_settings_parse(const char *text, struct git_listener listener) {
    struct reader reader = {.listener = listener};
    const char *at = text + (after_prefix(text, UTF8_MARK) ? strlen(UTF8_MARK) : 0);
    while (*(at += strspn(at, " \t\r\n"))) {
        at = *at == '[' ? read_header(&reader, at + 1) : read_setting(&reader, at);
    }
    buffer_free(&reader.section);
    buffer_free(&reader.subsection);
}

/* The name is section.key or section.subsection.key. */
static void tell(struct git_listener listener, const char *name, const char *value) {
    char *section = xstrdup(name);
    char *first_dot = strchr(section, '.');
    char *last_dot = strrchr(section, '.');
    if (first_dot && last_dot) {
        *first_dot = *last_dot = '\0';
        const char *subsection = first_dot == last_dot ? "" : first_dot + 1;
        listener.hear(listener.context,
                      &(struct git_setting){section, subsection, last_dot + 1, value});
    }
    free(section);
}

static const char *numbered_variable(const char *part, unsigned long number) {
    char name[64];
    snprintf(name, sizeof name, "GIT_CONFIG_%s_%lu", part, number);
    return getenv(name);
}

/* Reads a word in the shell's single quotes. */
static const char *read_quoted(const char *at, struct buffer *word) {
    word->length = 0;
    for (bool quoted = false; *at && (quoted || (*at != ' ' && *at != '=')); at++) {
        if (*at == '\'') {
            quoted = !quoted;
        } else {
            at += !quoted && *at == '\\' && at[1];
            buffer_append_byte(word, (uint8_t)*at);
        }
    }
    return at;
}

/* Each is 'name'='value', or 'name'= for a key alone, or from an older git 'name=value'. */
static void read_parameters(const char *at, struct git_listener listener) {
    struct buffer name = {0};
    struct buffer value = {0};
    while (*(at += strspn(at, " ")) == '\'') {
        at = read_quoted(at, &name);
        const char *sign = strchr(buffer_text(&name), '=');
        const char *given = "true";
        if (*at == '=' && *++at == '\'') {
            at = read_quoted(at, &value);
            given = buffer_text(&value);
        } else if (sign) {
            name.length = (size_t)(sign - (const char *)name.data);
            given = sign + 1;
        }
        tell(listener, buffer_text(&name), given);
    }
    buffer_free(&name);
    buffer_free(&value);
}

void git_settings_from_environment(struct git_listener listener) {
    const char *count = getenv("GIT_CONFIG_COUNT");
    for (unsigned long i = 0; count && i < strtoul(count, NULL, 10); i++) {
        const char *name = numbered_variable("KEY", i);
        const char *value = numbered_variable("VALUE", i);
        if (!name || !value) {
            break;
        }
        tell(listener, name, value);
    }
    const char *parameters = getenv("GIT_CONFIG_PARAMETERS");
    if (parameters) {
        read_parameters(parameters, listener);
    }
}
