/* Each rule is filed in a trie under a key: one run of its literal bytes, which any path that it
 * matches must hold. Judging a path follows the tries along it, and tries only the rules met. */
#include "walk/glob/rule_set.h"

#include "base/alloc.h"
#include "walk/glob/glob.h"

/* Where in a path a key must stand. Each place has its own trie. */
enum place { AT_END, AT_NAME_START, AT_PATH_START, ANYWHERE, PLACE_COUNT };

/* Rules and branches are numbered from 1, so that 0 is none. */
struct rule {
    size_t glob;      /* offset in the set's globs */
    uint32_t earlier; /* the previous rule with the same key */
    bool negated;
    bool ignores_case;
    bool only_directories;
    bool on_whole_path;
};

struct branch {
    uint32_t child;
    uint32_t sibling;
    uint32_t last_rule; /* of those whose key ends here */
    uint16_t load;      /* their number, until it saturates */
    uint8_t byte;
};

struct rule_set {
    struct buffer globs; /* C strings, end to end */
    struct rule *rules;
    size_t rule_capacity;
    uint32_t rule_count;
    struct branch *branches;
    size_t branch_capacity;
    uint32_t branch_count;
    uint32_t last_keyless;
    bool has_key_anywhere_in_name;
    bool has_key_anywhere_in_path;
    uint32_t roots[PLACE_COUNT][BYTE_VALUES];
};

/* A longer key would seldom rule out more. */
enum { LONGEST_KEY = 128 };

/* In lower case, so that one index serves with and without regard to case. */
struct key {
    enum place place;
    size_t length;
    uint8_t bytes[LONGEST_KEY]; /* in the order in which they are looked up: backwards AT_END */
};

/* The branch that follows `from` on a byte. 0 is both the trie's root and no branch. */
static inline uint32_t follow(const struct rule_set *set, enum place place, uint32_t from,
                              uint8_t byte) {
    if (!from) {
        return set->roots[place][byte];
    }
    uint32_t next = set->branches[from].child;
    while (next && set->branches[next].byte != byte) {
        next = set->branches[next].sibling;
    }
    return next;
}

static unsigned load_of(const struct rule_set *set, const struct key *key) {
    uint32_t at = 0;
    for (size_t i = 0; i < key->length; i++) {
        if (!(at = follow(set, key->place, at, key->bytes[i]))) {
            return 0;
        }
    }
    return set->branches[at].load;
}

static struct branch *insert_key(struct rule_set *set, const struct key *key) {
    set->branches = xgrow(set->branches, &set->branch_capacity, set->branch_count + key->length + 1,
                          sizeof *set->branches);
    uint32_t at = 0;
    for (size_t i = 0; i < key->length; i++) {
        const uint8_t byte = key->bytes[i];
        uint32_t next = follow(set, key->place, at, byte);
        if (!next) {
            uint32_t *first = at ? &set->branches[at].child : &set->roots[key->place][byte];
            next = ++set->branch_count;
            set->branches[next] = (struct branch){.sibling = *first, .byte = byte};
            *first = next;
        }
        at = next;
    }
    return &set->branches[at];
}

static void make_key(struct key *key, struct bytes run, enum place place) {
    key->place = place;
    key->length = min_size(run.length, LONGEST_KEY);
    for (size_t i = 0; i < key->length; i++) {
        key->bytes[i] = ascii_lower(run.data[place == AT_END ? run.length - 1 - i : i]);
    }
}

/* Rules that share a key are tried one by one, so the least used key wins. Then comes the one that
 * the fewest paths are likely to hold, for which a fixed place is worth a few bytes. */
static bool is_better(const struct rule_set *set, const struct key *key, const struct key *best) {
    enum { WORTH_OF_PLACE = 2 };
    if (best->length == 0) {
        return true;
    }
    const unsigned load = load_of(set, key);
    const unsigned best_load = load_of(set, best);
    if (load != best_load) {
        return load < best_load;
    }
    return key->length + (key->place == ANYWHERE ? 0 : WORTH_OF_PLACE) >
           best->length + (best->place == ANYWHERE ? 0 : WORTH_OF_PLACE);
}

/* Reads the literal bytes up to a wildcard, and that too. Returns the rest as glob_step does. */
static const char *read_run(const char *glob, struct buffer *run, bool *ends_glob) {
    int literal = 0;
    run->length = 0;
    while (*glob && (glob = glob_step(glob, &literal)) && literal >= 0) {
        buffer_append_byte(run, (uint8_t)literal);
    }
    *ends_glob = literal >= 0;
    return glob;
}

/* Leaves the key empty if the glob has no literal byte. Returns false if the glob is malformed. */
static bool choose_key(const struct rule_set *set, const char *glob, enum place start,
                       struct key *best) {
    struct buffer run = {0};
    best->length = 0;
    for (enum place place = start; glob && *glob; place = ANYWHERE) {
        bool ends_glob;
        /* The slash after a double star need not be in the path. */
        glob = read_run(glob + (place == ANYWHERE && *glob == '/'), &run, &ends_glob);
        struct key key;
        make_key(&key, buffer_bytes(&run), ends_glob ? AT_END : place);
        if (key.length > 0 && is_better(set, &key, best)) {
            *best = key;
        }
    }
    buffer_free(&run);
    return glob != NULL;
}

static void file_rule(struct rule_set *set, struct rule rule, const struct key *key) {
    uint32_t *last = &set->last_keyless;
    if (key->length > 0) {
        struct branch *branch = insert_key(set, key);
        branch->load = (uint16_t)min_size(branch->load + 1U, UINT16_MAX);
        last = &branch->last_rule;
        set->has_key_anywhere_in_name |= key->place == ANYWHERE;
        set->has_key_anywhere_in_path |= key->place == ANYWHERE && rule.on_whole_path;
    }
    rule.earlier = *last;
    *last = ++set->rule_count;
    set->rules = xgrow(set->rules, &set->rule_capacity, set->rule_count + 1, sizeof *set->rules);
    set->rules[set->rule_count] = rule;
}

static void add_rule(struct rule_set **to, struct bytes glob, unsigned flags) {
    struct rule rule = {.negated = flags & RULE_NEGATES, .ignores_case = flags & RULE_IGNORES_CASE};
    glob = flags & RULE_DROPS_DOT && starts_with(glob, "./") ? bytes_slice(glob, 1, glob.length)
                                                             : glob;
    rule.only_directories = glob.length > 0 && glob.data[glob.length - 1] == '/';
    glob.length -= rule.only_directories;
    if (glob.length == 0) {
        return;
    }
    struct rule_set *set = *to ? *to : (*to = xcalloc(1, sizeof **to));
    rule.on_whole_path = memchr(glob.data, '/', glob.length) != NULL;
    rule.glob = set->globs.length;
    buffer_append(&set->globs, bytes_slice(glob, glob.data[0] == '/', glob.length));
    buffer_append_byte(&set->globs, '\0');
    /* Git's way of ignoring case would let "[A]" match nothing. */
    for (size_t i = rule.glob; rule.ignores_case && i < set->globs.length; i++) {
        set->globs.data[i] = ascii_lower(set->globs.data[i]);
    }
    struct key key;
    if (choose_key(set, (const char *)set->globs.data + rule.glob,
                   rule.on_whole_path ? AT_PATH_START : AT_NAME_START, &key)) {
        file_rule(set, rule, &key);
    }
}

const char *rule_set_add(struct rule_set **set, const char *glob, unsigned flags) {
    struct buffer globs = {0};
    const char *error = glob_spell_out(glob, &globs);
    for (struct bytes rest = buffer_bytes(&globs); !error && rest.length > 0;) {
        add_rule(set, take_until(&rest, '\0'), flags);
    }
    buffer_free(&globs);
    return error;
}

/* Drops a CR, whatever follows a NUL, and spaces at the end unless a backslash quotes them. */
static struct bytes trim_line(struct bytes line) {
    line.length -= line.length > 0 && line.data[line.length - 1] == '\r';
    line.length = strnlen((const char *)line.data, line.length);
    size_t kept = 0;
    for (size_t i = 0; i < line.length; i++) {
        if (line.data[i] != ' ') {
            i += line.data[i] == '\\';
            kept = i + 1;
        }
    }
    return bytes_slice(line, 0, min_size(kept, line.length));
}

void rule_set_add_lines(struct rule_set **set, struct bytes text, unsigned flags) {
    text = without_utf8_mark(text);
    while (text.length > 0) {
        const struct bytes line = trim_line(take_until(&text, '\n'));
        if (line.length > 0 && line.data[0] != '#') {
            const bool negated = line.data[0] == '!';
            add_rule(set, bytes_slice(line, negated, line.length),
                     flags | (negated ? RULE_NEGATES : 0));
        }
    }
}

struct lookup {
    const struct rule_set *set;
    struct path path;
    bool ignore_case;
    uint32_t last_match;
};

static void try_rules(struct lookup *lookup, uint32_t number) {
    const struct rule_set *set = lookup->set;
    const struct path path = lookup->path;
    for (; number > lookup->last_match; number = set->rules[number].earlier) {
        const struct rule *rule = &set->rules[number];
        const size_t start = rule->on_whole_path ? 0 : path.name_start;
        if ((path.is_directory || !rule->only_directories) &&
            glob_matches((const char *)set->globs.data + rule->glob,
                         bytes_slice(path.text, start, path.text.length),
                         lookup->ignore_case || rule->ignores_case)) {
            lookup->last_match = number;
        }
    }
}

/* Tries the rules whose keys stand in the path from `at` on, or AT_END from there backwards. */
static inline void try_keys(struct lookup *lookup, enum place place, size_t at) {
    const struct rule_set *set = lookup->set;
    const struct bytes text = lookup->path.text;
    uint32_t branch = 0;
    /* Going back from 0 wraps around, which also ends the loop. */
    while (at < text.length && (branch = follow(set, place, branch, ascii_lower(text.data[at])))) {
        if (set->branches[branch].last_rule) {
            try_rules(lookup, set->branches[branch].last_rule);
        }
        at = place == AT_END ? at - 1 : at + 1;
    }
}

enum rule_match rule_set_match(const struct rule_set *set, struct path path, bool ignore_case) {
    if (!set) {
        return RULE_NONE;
    }
    struct lookup lookup = {set, path, ignore_case, 0};
    try_keys(&lookup, AT_END, path.text.length - 1);
    try_keys(&lookup, AT_NAME_START, path.name_start);
    try_keys(&lookup, AT_PATH_START, 0);
    if (set->has_key_anywhere_in_name) {
        const size_t first = set->has_key_anywhere_in_path ? 0 : path.name_start;
        for (size_t at = first; at < path.text.length; at++) {
            try_keys(&lookup, ANYWHERE, at);
        }
    }
    try_rules(&lookup, set->last_keyless);
    if (!lookup.last_match) {
        return RULE_NONE;
    }
    return set->rules[lookup.last_match].negated ? RULE_NEGATED : RULE_PLAIN;
}

void rule_set_free(struct rule_set *set) {
    if (set) {
        buffer_free(&set->globs);
        free(set->rules);
        free(set->branches);
        free(set);
    }
}
