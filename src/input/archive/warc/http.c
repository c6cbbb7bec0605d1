#include "input/archive/warc/http.h"

#include "input/archive/warc/header.h"
#include "input/encoding/encoding.h"
#include "input/stream/fields.h"

/* Those with a signature are known by that, since a crawler may have undone any coding. */
static void add_coding(struct http_message *message, struct bytes name) {
    struct codings *codings = &message->codings;
    if (value_is(name, "chunked")) {
        message->in_chunks = true;
    } else if (name.length > 0 && !value_is(name, "identity")) {
        codings->deflate =
            codings->deflate << 1 | (value_is(name, "deflate") || value_is(name, "x-deflate"));
        codings->opaque =
            codings->opaque << 1 |
            (value_is(name, "br") || value_is(name, "dcb") || value_is(name, "sdch") ||
             value_is(name, "aes128gcm") || value_is(name, "exi"));
    }
}

/* A field lists its codings in the order in which they were applied, and may be repeated. */
static void add_codings(struct http_message *message, struct bytes header, const char *field) {
    for (struct bytes list; header_next_field(&header, field, &list);) {
        while (list.length > 0) {
            add_coding(message, value_take_item(&list));
        }
    }
}

/* Interim responses, and a proxy's answer to CONNECT, are headers with another right behind. */
static struct span find_last_header(struct source *block) {
    static const struct bytes status_line = MAGIC("HTTP/");
    struct span header = {0, header_end(block, 0)};
    while (header.end > 0 &&
           has_at(source_peek(block, header.end + status_line.length), header.end, status_line)) {
        const size_t end = header_end(block, header.end);
        if (end == 0) {
            break;
        }
        header = (struct span){header.end, end};
    }
    return header;
}

struct http_message http_message_peek(struct source *block) {
    const struct span last = find_last_header(block);
    const size_t wanted = last.end + TAR_BLOCK;
    const struct bytes head = first_bytes(source_peek(block, wanted), wanted);
    const struct bytes header = bytes_slice(head, last.start, last.end);
    const struct bytes body = bytes_slice(head, last.end, head.length);
    struct http_message message = {.header_length = last.end, .codings.keeps_rest = true};
    add_codings(&message, header, "Content-Encoding");
    add_codings(&message, header, "Transfer-Encoding");
    message.is_plain =
        last.end == 0 || body.length == 0 ||
        !(message.in_chunks || message.codings.deflate || message.codings.opaque ||
          sniff(body, false) != FORMAT_TEXT || encoding_detect(body, false, NULL, false).name);
    return message;
}
