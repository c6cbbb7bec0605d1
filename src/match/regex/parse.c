#include "match/regex/parse.h"

#include "match/case/case.h"
#include "match/engines.h"
#include "match/regex/rust/rust_parser.h"
#include "match/regex/syntax/posix_parser.h"

struct perl_pattern parse_pattern(struct bytes pattern, const struct query *query,
                                  struct charset_pool *pool, struct buffer *error) {
    struct perl_pattern parsed = {0};
    const size_t error_length = error->length;
    if (is_plain_pattern(query, pattern)) {
        parsed.tree = node_new_literal(bytes_of(""), query->ignore_case);
        case_append_literal(&parsed.tree->literal, pattern, query);
    } else if (query->syntax != SYNTAX_PERL) {
        struct reader reader = {.pattern = pattern, .query = query};
        parsed.tree = query->syntax == SYNTAX_RUST ? parse_rust(&reader, pool, NULL)
                                                   : parse_posix(&reader, pool);
        if (reader.fault) {
            reader_describe_fault(&reader, error);
            node_free(parsed.tree);
            parsed.tree = NULL;
        }
    } else if (perl_check(pattern, query, error) != PERL_INVALID) {
        error->length = error_length;
        parsed = parse_perl(pattern, query, pool);
    }
    if (parsed.tree && newline_takes_cr(query)) {
        parsed.tree = node_allowing_crlf(parsed.tree);
    }
    return parsed;
}
