#include "cli/options/option_value.h"

#include "base/diag.h"

#include <inttypes.h>
#include <stdarg.h>
#include <strings.h>

void option_reject(const struct option_spec *option, const char *value, const char *expected, ...) {
    char wanted[256];
    va_list arguments;
    va_start(arguments, expected);
    vsnprintf(wanted, sizeof wanted, expected, arguments);
    va_end(arguments);
    if (option->name) {
        diag_fatal("invalid value '%s' for --%s: expected %s", value, option->name, wanted);
    }
    diag_fatal("invalid value '%s' for -%c: expected %s", value, option->id, wanted);
}

void option_refuse_if(const char *error, const struct option_spec *option, const char *value) {
    if (error) {
        diag_fatal("invalid value '%s' for --%s: %s", value, option->name, error);
    }
}

/* Returns the text after the number, or NULL if there is no number or it is negative. */
static const char *read_number(const char *text, uint64_t *number) {
    char *end;
    *number = strtoumax(text, &end, 10);
    const bool negative = *number != 0 && memchr(text, '-', (size_t)(end - text));
    return end == text || negative ? NULL : end;
}

/* Multiplies *number by the unit, or returns false if it is no unit. */
static bool apply_unit(const char *unit, uint64_t *number) {
    static const char prefixes[] = "kmgt";
    const char *prefix = *unit ? strchr(prefixes, ascii_lower((uint8_t)*unit)) : NULL;
    if (!prefix) {
        return !*unit || strcasecmp(unit, "B") == 0;
    }
    const unsigned shift = 10 * (unsigned)(prefix - prefixes + 1);
    *number = *number > UINT64_MAX >> shift ? UINT64_MAX : *number << shift;
    return !unit[1] || strcasecmp(unit + 1, "B") == 0 || strcasecmp(unit + 1, "iB") == 0;
}

static _Noreturn void reject_number(const struct option_spec *option, const char *value,
                                    const char *kind, uint64_t min, uint64_t max) {
    if (max == UINT64_MAX) {
        option_reject(option, value, "%s of %" PRIu64 " or more", kind, min);
    }
    option_reject(option, value, "%s from %" PRIu64 " to %" PRIu64, kind, min, max);
}

uint64_t option_count(const struct option_spec *option, const char *value, uint64_t min,
                      uint64_t max) {
    uint64_t count;
    const char *rest = read_number(value, &count);
    if (!rest || *rest || count < min || count > max) {
        reject_number(option, value, "a whole number", min, max);
    }
    return count;
}

uint64_t option_size(const struct option_spec *option, const char *value, uint64_t min,
                     uint64_t max) {
    uint64_t size;
    const char *unit = read_number(value, &size);
    if (!unit || !apply_unit(unit, &size) || size < min || size > max) {
        reject_number(option, value, "a size in bytes (K, M, G or T may follow)", min, max);
    }
    return size;
}

static const char *next_choice(const char *choice) {
    const char *bar = strchr(choice, '|');
    return bar ? bar + 1 : NULL;
}

unsigned option_choice(const struct option_spec *option, const char *value) {
    if (!value) {
        return 0;
    }
    const size_t length = strlen(value);
    unsigned index = 0;
    unsigned abbreviated = 0;
    unsigned abbreviated_count = 0;
    for (const char *choice = option->choices; choice; choice = next_choice(choice), index++) {
        const size_t choice_length = strcspn(choice, "|");
        if (length > 0 && length <= choice_length && memcmp(choice, value, length) == 0) {
            if (length == choice_length) {
                return index;
            }
            abbreviated = index;
            abbreviated_count++;
        }
    }
    if (abbreviated_count != 1) {
        struct buffer choices = {0};
        option_append_choices(&choices, option);
        option_reject(option, value, "%s", buffer_text(&choices));
    }
    return abbreviated;
}

void option_append_choices(struct buffer *out, const struct option_spec *option) {
    for (const char *choice = option->choices; choice; choice = next_choice(choice)) {
        if (choice != option->choices) {
            buffer_append_text(out, next_choice(choice) ? ", " : " or ");
        }
        buffer_append(out, (struct bytes){(const uint8_t *)choice, strcspn(choice, "|")});
    }
}

void option_store_value(const struct option_spec *option, const char *value, void *context) {
    const struct option_store *store = &option->store;
    const uint64_t *numbers = store->numbers;
    const uint64_t number =
        store->kind == STORE_COUNT ? option_count(option, value, numbers[0], numbers[1])
        : store->kind == STORE_SIZE
            ? option_size(option, value, numbers[0], numbers[1])
            : numbers[store->kind == STORE_CHOICE ? option_choice(option, value) : 0];
    const void *source = store->kind == STORE_TEXT      ? (const void *)&value
                         : store->width == sizeof(bool) ? (const void *)&(bool){number != 0}
                         : store->width == sizeof(uint32_t)
                             ? (const void *)&(uint32_t){(uint32_t)number}
                             : &number;
    memcpy((char *)context + store->offset, source, store->width);
}
