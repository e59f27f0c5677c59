#include "output_value.h"

#include <stdlib.h>

#include "support/memory.h"

void output_notes_set(output_notes *notes, uint32_t count, uint32_t index, output_value value) {
    if (!notes->kinds && value.kind == VALUE_WHOLE) return;
    if (!notes->kinds) notes->kinds = memory_zeroed(count, sizeof *notes->kinds);
    notes->count = count;
    notes->kinds[index] = (uint8_t)value.kind;
    if (value.kind != VALUE_TEXT) return;
    if (!notes->texts) notes->texts = memory_zeroed(count, sizeof *notes->texts);
    free(notes->texts[index]);
    notes->texts[index] = memory_format("%s", value.text);
}

void output_notes_free(output_notes *notes) {
    for (uint32_t i = 0; notes->texts && i < notes->count; i++) free(notes->texts[i]);
    free(notes->texts);
    free(notes->kinds);
    *notes = (output_notes){0};
}
