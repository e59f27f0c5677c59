#include "support/random.h"

#include <assert.h>
#include <endian.h>
#include <math.h>
#include <sodium.h>

#include "support/memory.h"
#include "support/number.h"

random_stream random_open(uint64_t seed, uint64_t stream) {
    random_stream r = {0};
    const uint64_t origin[] = {htole64(seed), htole64(stream)};
    crypto_generichash(r.key, sizeof r.key, (const uint8_t *)origin, sizeof origin, NULL, 0);
    return r;
}

uint64_t random_next(random_stream *r) {
    size_t index = r->drawn % COUNT_OF(r->block);
    if (index == 0) {
        uint64_t nonce = htole64(r->drawn);
        crypto_stream_chacha20((uint8_t *)r->block, sizeof r->block, (const uint8_t *)&nonce,
                               r->key);
    }
    r->drawn++;
    return le64toh(r->block[index]);
}

uint64_t random_below(random_stream *r, uint64_t limit) {
    assert(limit > 0);
    uint64_t value = random_next(r);
    /* Values below 2⁶⁴ mod `limit` would bias the result. The first test saves that division. */
    while (value < limit && value < -limit % limit) value = random_next(r);
    return value % limit;
}

uint64_t random_failures(random_stream *r, uint64_t p_e9) {
    if (p_e9 == 0 || p_e9 >= BILLION) return p_e9 ? 0 : UINT64_C(1) << 62;
    double uniform = (double)((random_next(r) >> 11) + 1) * 0x1p-53;
    return (uint64_t)(log(uniform) / log1p(-(double)p_e9 / (double)BILLION));
}

void random_shuffle(random_stream *r, uint32_t *items, uint32_t count) {
    for (uint32_t i = 1; i < count; i++) {
        uint32_t other = (uint32_t)random_below(r, (uint64_t)i + 1), item = items[i];
        items[i] = items[other];
        items[other] = item;
    }
}
