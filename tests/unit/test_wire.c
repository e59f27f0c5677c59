/* Frame bodies, numbers and addresses: what is written reads back, and the rest is refused. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <msgpack.h>

#include "address.h"
#include "support/memory.h"
#include "support/number.h"
#include "wire.h"

static const uint64_t samples[] = {0, 127, 128, 255, 256, 65535, 65536, 1ULL << 32, UINT64_MAX};

static buffer sample_frame(void) {
    buffer out = {0};
    for (size_t i = 0; i < COUNT_OF(samples); i++) wire_put(&out, samples[i]);
    wire_put_text(&out, "東京");
    wire_put_bytes(&out, (bytes){(const uint8_t *)"a\0b", 3});
    return out;
}

static void fields_read_back(void **state) {
    (void)state;
    buffer out = sample_frame();
    wire_reader in = wire_read(buffer_view(&out));
    char text[16];
    for (size_t i = 0; i < COUNT_OF(samples); i++) assert_int_equal(wire_get(&in), samples[i]);
    wire_get_text(&in, text, sizeof text);
    assert_string_equal(text, "東京");
    assert_memory_equal(wire_get_bytes(&in).data, "a\0b", 3);
    assert_true(wire_done(&in));
    buffer_free(&out);
}

static void integers_have_the_bytes_that_msgpack_gives_them(void **state) {
    (void)state;
    for (size_t i = 0; i < 2 * COUNT_OF(samples); i++) {
        uint8_t own[WIRE_NUMBER_BYTES];
        uint64_t value = samples[i / 2] - i % 2;
        msgpack_sbuffer expected = {0};
        msgpack_pack_uint64(&(msgpack_packer){&expected, msgpack_sbuffer_write}, value);
        assert_int_equal(wire_encode(own, value), expected.size);
        assert_memory_equal(own, expected.data, expected.size);
        msgpack_sbuffer_destroy(&expected);
    }
}

static void every_truncation_fails(void **state) {
    (void)state;
    buffer out = sample_frame();
    for (size_t size = 0; size < out.size; size++) {
        wire_reader in = wire_read((bytes){out.data, size});
        char text[16];
        for (size_t i = 0; i < COUNT_OF(samples); i++) wire_get(&in);
        wire_get_text(&in, text, sizeof text);
        assert_int_equal(wire_get_bytes(&in).size, 0);
        assert_true(in.failed);
    }
    buffer_free(&out);
}

static void huge_declared_lengths_fail(void **state) {
    (void)state;
    const uint8_t kinds[] = {0xdd, 0xdf, 0xdc, 0xde, 0x9f, 0x8f, 0xc6, 0xdb, 0xc9, 0xce};
    for (size_t i = 0; i < sizeof kinds; i++) {
        const uint8_t body[] = {kinds[i], 0xff, 0xff, 0xff, 0xfe};
        wire_reader as_count = wire_read((bytes){body, sizeof body}), as_bytes = as_count;
        assert_int_equal(wire_get_count(&as_count), 0);
        assert_int_equal(wire_get_bytes(&as_bytes).size, 0);
        assert_true(as_count.failed && as_bytes.failed);
    }
}

static void decimals_are_exact(void **state) {
    (void)state;
    const char *good[] = {"0.1", ".1", "1e-1", "0.10000000000", "100E-3", "0.01e+1"};
    const char *bad[] = {"", ".", "-1", "1e", "1e-10", "0.1x", "1.2.3", "nan", "1e30", " 1"};
    uint64_t value = 0;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_true(number_parse_e9(good[i], &value));
        assert_int_equal(value, BILLION / 10);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++) assert_false(number_parse_e9(bad[i], &value));
    assert_false(number_parse("18446744073709551616", 0, UINT64_MAX, &value));
}

static void addresses_read_back(void **state) {
    (void)state;
    const char *good[] = {"127.1.0.18:4100", "[::1]:65535"};
    const char *bad[] = {"127.0.0.1", "127.0.0.1:65536", "::1:80", ":", "[::1]"};
    address a;
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        assert_true(address_parse(good[i], &a));
        address_text text = address_format(&a);
        assert_string_equal(text.text, good[i]);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++) assert_false(address_parse(bad[i], &a));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_read_back),
        cmocka_unit_test(every_truncation_fails),
        cmocka_unit_test(huge_declared_lengths_fail),
        cmocka_unit_test(decimals_are_exact),
        cmocka_unit_test(addresses_read_back),
        cmocka_unit_test(integers_have_the_bytes_that_msgpack_gives_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
