#include "wire.h"

#include <msgpack.h>
#include <string.h>

#include "support/memory.h"

static int append(void *out, const char *data, size_t size) {
    buffer_append(out, data, size);
    return 0;
}

void wire_put(buffer *out, uint64_t value) {
    if (out->capacity - out->size < WIRE_NUMBER_BYTES) buffer_reserve(out, WIRE_NUMBER_BYTES);
    out->size += wire_encode(out->data + out->size, value);
}

void wire_put_bytes(buffer *out, bytes value) {
    msgpack_pack_bin(&(msgpack_packer){out, append}, value.size);
    buffer_append(out, value.data, value.size);
}

void wire_put_text(buffer *out, const char *text) {
    msgpack_pack_str(&(msgpack_packer){out, append}, strlen(text));
    buffer_append(out, text, strlen(text));
}

void wire_begin(buffer *out, uint64_t type) {
    buffer_clear(out);
    wire_put(out, type);
}

void wire_fail(wire_reader *in) {
    in->rest.size = 0;
    in->failed = true;
}

static bool starts_container(uint8_t first) {
    return (first >= 0x80 && first <= 0x9f) || (first >= 0xdc && first <= 0xdf);
}

static void skip(wire_reader *in, size_t size) {
    in->rest.data += size;
    in->rest.size -= size;
}

static bool get_scalar(wire_reader *in, msgpack_object_type type, msgpack_object *object) {
    static msgpack_zone unused; /* Only arrays and maps allocate from it. */
    size_t size = 0;
    if (wire_more(in) && !starts_container(in->rest.data[0]) &&
        msgpack_unpack((const char *)in->rest.data, in->rest.size, &size, &unused, object) > 0 &&
        object->type == type) {
        skip(in, size);
        return true;
    }
    wire_fail(in);
    return false;
}

/* The usual cases need no parser: a byte below 128, or a tag and then 1, 2, 4 or 8 bytes. */
uint64_t wire_get(wire_reader *in) {
    uint8_t first = wire_more(in) ? in->rest.data[0] : 0xc1;
    size_t size = first >= 0xcc && first <= 0xcf ? (size_t)1 << (first - 0xcc) : 0;
    if (first < 0x80 || (size && size < in->rest.size)) {
        uint64_t value = size ? 0 : first;
        for (size_t i = 1; i <= size; i++) value = value << 8 | in->rest.data[i];
        skip(in, size + 1);
        return value;
    }
    msgpack_object object;
    return get_scalar(in, MSGPACK_OBJECT_POSITIVE_INTEGER, &object) ? object.via.u64 : 0;
}

uint32_t wire_get_below(wire_reader *in, uint32_t limit) {
    uint64_t value = wire_get(in);
    if (value < limit) return (uint32_t)value;
    wire_fail(in);
    return 0;
}

uint32_t wire_get_count(wire_reader *in) {
    uint32_t count = wire_get_u32(in);
    if (count <= in->rest.size) return count;
    wire_fail(in);
    return 0;
}

bytes wire_get_bytes(wire_reader *in) {
    const uint8_t *at = in->rest.data;
    if (in->rest.size >= 2 && at[0] == 0xc4 && at[1] <= in->rest.size - 2) { /* Under 256 bytes. */
        skip(in, 2 + (size_t)at[1]);
        return (bytes){at + 2, at[1]};
    }
    msgpack_object object;
    if (!get_scalar(in, MSGPACK_OBJECT_BIN, &object)) return (bytes){0};
    return (bytes){(const uint8_t *)object.via.bin.ptr, object.via.bin.size};
}

static msgpack_object_str get_str(wire_reader *in) {
    msgpack_object object;
    bool present = get_scalar(in, MSGPACK_OBJECT_STR, &object) && object.via.str.size > 0;
    return present ? object.via.str : (msgpack_object_str){.ptr = ""};
}

void wire_get_text(wire_reader *in, char *text, size_t capacity) {
    msgpack_object_str str = get_str(in);
    size_t size = str.size < capacity ? str.size : capacity - 1;
    memcpy(text, str.ptr, size);
    text[size] = '\0';
}

char *wire_get_string(wire_reader *in) {
    msgpack_object_str str = get_str(in);
    return memcpy(memory_zeroed((size_t)str.size + 1, 1), str.ptr, str.size);
}
