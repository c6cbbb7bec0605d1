#include "input/archive/rpm.h"

#include "input/stream/fields.h"

enum { LEAD_SIZE = 96, SIGNATURE_ALIGNMENT = 8 };

/* A header is a signature, two counts, an index and a store. Returns the cause of failure. */
static const char *skip_header(struct source *package, uint64_t alignment) {
    enum { ENTRY_COUNT_AT = 8, STORE_SIZE_AT = 12, INDEX_AT = 16, ENTRY_SIZE = 16 };
    const struct bytes head = source_peek(package, INDEX_AT);
    if (head.length < INDEX_AT) {
        source_consume(package, head.length);
        return CAUSE_TRUNCATED;
    }
    if (!starts_with(head, "\x8e\xad\xe8\x01")) {
        return "damaged header";
    }
    const uint64_t size = INDEX_AT + (uint64_t)big32(head.data + ENTRY_COUNT_AT) * ENTRY_SIZE +
                          big32(head.data + STORE_SIZE_AT);
    return source_skip(package, (size + alignment - 1) / alignment * alignment) ? NULL
                                                                                : CAUSE_TRUNCATED;
}

bool rpm_skip_headers(struct source *package, struct fault *fault) {
    source_skip(package, LEAD_SIZE);
    const char *cause = skip_header(package, SIGNATURE_ALIGNMENT);
    if (!cause) {
        cause = skip_header(package, 1);
    }
    if (!cause && source_peek(package, 1).length == 0) {
        cause = CAUSE_TRUNCATED;
    }
    if (cause) {
        source_blame(package, fault);
        fault_raise(fault, SEVERITY_ERROR, "rpm: %s", cause);
    }
    return !cause;
}
