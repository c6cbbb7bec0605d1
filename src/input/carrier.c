#include "input/carrier.h"

#include "input/archive/survey/survey.h"
#include "input/signature.h"
#include "input/stream/fields.h"

/* The offset of a zip that has lost its directory, or 0. Only behind a script is a signature
 * enough: other binary files may hold one by chance, or a whole zip among their own data. */
static size_t find_zip_behind_script(struct source *script) {
    const struct bytes head =
        first_bytes(source_peek_at(script, 0, UNWRAP_HEAD_SIZE), UNWRAP_HEAD_SIZE);
    const uint8_t *hit = memmem(head.data, head.length, SIGNATURE_ZIP, strlen(SIGNATURE_ZIP));
    const size_t start = hit ? (size_t)(hit - head.data) : 0;
    return starts_with(head, "#!") && !has_control_byte(first_bytes(head, start)) ? start : 0;
}

bool carrier_find(struct source *carrier, struct carried *carried) {
    carried->is_zip = zip_directory_read(carrier, &carried->directory);
    carried->start = carried->is_zip ? carried->directory.start : find_self_extracted(carrier);
    if (!carried->is_zip && carried->start == 0) {
        carried->start = find_zip_behind_script(carrier);
    }
    source_seek(carrier, 0);
    return carried->is_zip || carried->start > 0;
}
