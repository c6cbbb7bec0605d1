#include "cli/options/exact_options.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "cli/options/option_hint.h"

struct words {
    const struct option_table *table;
    char *const *next;
    char *const *end;
    struct given_options *given;
};

static void add(struct words *words, const struct option_spec *option, const char *value) {
    struct given_options *given = words->given;
    APPEND(given->items, given->count, given->capacity, (struct given_option){option, value});
}

static _Noreturn void refuse(const struct words *words, const char *typed) {
    diag("unrecognized flag %s", typed);
    hint_at_unknown_option(words->table, words->next[-1]);
    exit(STATUS_TROUBLE);
}

/* `typed` has the option's dashes. `rest` is what follows it in its word. */
static void take_option(struct words *words, const struct option_spec *option, const char *typed,
                        const char *rest) {
    if (option->argument == ARGUMENT_NONE) {
        if (*rest == '=') {
            diag_fatal("flag %s takes no value", typed);
        }
        add(words, option, NULL);
    } else if (!*rest && words->next == words->end) {
        diag_fatal("missing value for flag %s", typed);
    } else {
        add(words, option, *rest ? rest + (*rest == '=') : *words->next++);
    }
}

static void take_name(struct words *words, const char *word) {
    const size_t length = strcspn(word, "=");
    char *typed = require_memory(strndup(word, length));
    const struct option_spec *option = options_find(words->table, bytes_of(typed + 2));
    if (!option) {
        refuse(words, typed);
    }
    take_option(words, option, typed, word + length);
    free(typed);
}

static void take_letters(struct words *words, const char *letters) {
    for (; *letters; letters++) {
        const struct option_spec *option;
        for (size_t i = 0; (option = options_at(words->table, i)) && option->id != *letters; i++) {
        }
        const char typed[] = {'-', *letters, '\0'};
        if (!option) {
            refuse(words, typed);
        }
        take_option(words, option, typed, letters + 1);
        if (option->argument != ARGUMENT_NONE) {
            return;
        }
    }
}

void options_read_exactly(const struct option_table *table, char *const *words, size_t count,
                          struct given_options *given) {
    struct words rest = {table, words, words + count, given};
    for (bool has_ended = false; rest.next < rest.end;) {
        const char *word = *rest.next++;
        if (has_ended || word[0] != '-' || !word[1]) {
            add(&rest, NULL, word);
        } else if (word[1] != '-') {
            take_letters(&rest, word + 1);
        } else if (word[2]) {
            take_name(&rest, word);
        } else {
            has_ended = true;
        }
    }
}
