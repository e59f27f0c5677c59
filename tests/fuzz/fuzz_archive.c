/* Unpacks the input, as a compressed file or an archive. */
#include <stdlib.h>
#include <string.h>

#include "text/unpack.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    buffer content = {0};
    member_name taken = {""};
    error err = {""};
    buffer_append(&content, data, size);
    bool whole = unpack(&content, size % 5 == 0 ? "g.txt" : NULL, &taken, &err);
    if (whole ? content.size > MAX_TEXT_BYTES : !*err.text) abort();
    buffer_free(&content);
    return 0;
}
