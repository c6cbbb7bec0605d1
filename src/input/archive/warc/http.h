/* How an HTTP/1.1 message (RFC 9112) has packed its body. */
#pragma once

#include "input/archive/unpacker.h"

struct http_message {
    size_t header_length; /* with any interim responses before it; 0 if it has no end in reach */
    bool in_chunks;
    struct codings codings;
    bool is_plain; /* the body can be searched as one text with the header */
};

/* For the message that fills a block. Consumes nothing. */
struct http_message http_message_peek(struct source *block);
