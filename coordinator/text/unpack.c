#include "text/unpack.h"

#include <archive.h>
#include <archive_entry.h>
#include <locale.h>
#include <stdio.h>
#include <zlib.h>

#include "support/memory.h"
#include "text/text.h"

/* Graphs pack by a factor of 3 to 50, so past this size a factor of 200 is taken for a mistake. */
enum { CHUNK_BYTES = 1 << 20, FREE_UNPACKED_BYTES = 128 << 20, MAX_PACKING = 200 };
/* Enough for a gzipped file in a tar file that is compressed, inside a zip file. */
enum { MAX_LAYERS = 4, LISTED_BYTES = 600 };

typedef struct {
    bytes packed; /* The outermost layer that is left. */
    size_t used;  /* How much of `packed` has been read. */
    buffer out;
    size_t file_bytes; /* The size of the packed file. The limit is a multiple of this. */
    const char *wanted;
    member_name *taken;
    error *err;
} job;

typedef struct packing {
    const char *name, *magic; /* A ? in the magic stands for any byte. */
    size_t magic_offset, magic_bytes;
    /* Reads one or more streams, or an archive, from `used` on, and moves that past them. */
    bool (*open)(job *j, const struct packing *p);
    int (*support)(struct archive *a);
    /* For an archive that `listing` has gone through: where it ends, or 0 if it is not whole. */
    size_t (*find_end)(bytes packed, struct archive *listing);
} packing;

static bool check_size(const job *j, size_t packed_bytes) {
    size_t size = j->out.size;
    return (size <= MAX_TEXT_BYTES &&
            (size <= FREE_UNPACKED_BYTES || size / MAX_PACKING <= packed_bytes)) ||
           error_set(j->err, "unpacked it is over the limit of 4 GiB, or of %d times its size",
                     MAX_PACKING);
}

/* ---- gzip, through zlib, because libarchive does not test its checksum ---- */

static bool inflate_member(job *j, z_stream *z) {
    for (int status = Z_OK; status != Z_STREAM_END;) {
        size_t left = j->packed.size - j->used;
        z->next_in = (uint8_t *)j->packed.data + j->used;
        z->avail_in = left < CHUNK_BYTES ? (uInt)left : CHUNK_BYTES;
        z->next_out = buffer_reserve(&j->out, CHUNK_BYTES);
        z->avail_out = CHUNK_BYTES;
        status = inflate(z, Z_NO_FLUSH);
        j->used = (size_t)(z->next_in - j->packed.data);
        j->out.size += CHUNK_BYTES - z->avail_out;
        if (!check_size(j, j->used < j->file_bytes ? j->used : j->file_bytes)) return false;
        if (status != Z_OK && status != Z_STREAM_END)
            return error_set(j->err, "the gzip data is %s",
                             status == Z_BUF_ERROR ? "cut short" : "damaged");
    }
    return true;
}

static bool open_gzip(job *j, const packing *p) {
    (void)p;
    z_stream z = {0};
    bool whole = inflateInit2(&z, 16 + MAX_WBITS) == Z_OK ? inflate_member(j, &z)
                                                          : error_set(j->err, "zlib cannot start");
    inflateEnd(&z);
    return whole;
}

/* ---- Other compression ---- */

static bool fail(const job *j, const packing *p, struct archive *a) {
    const char *cause = archive_error_string(a);
    error_set(j->err, "the %s data is damaged or cut short", p->name);
    return cause && error_append(j->err, ": %s", text_quote(text_trim(text_view(cause))).text);
}

/* `support` gives a warning if libarchive would have to run another program for it. */
static bool start(const job *j, const packing *p, struct archive *a) {
    if (p->support(a) != ARCHIVE_OK)
        return error_set(j->err, "this libarchive cannot read %s: unpack the file", p->name);
    bytes rest = text_after(j->packed, j->used);
    return archive_read_open_memory(a, rest.data, rest.size) == ARCHIVE_OK || fail(j, p, a);
}

static bool read_entry(job *j, const packing *p, struct archive *a) {
    for (;;) {
        la_ssize_t size = archive_read_data(a, buffer_reserve(&j->out, CHUNK_BYTES), CHUNK_BYTES);
        if (size <= 0) return size == 0 || fail(j, p, a);
        j->out.size += (size_t)size;
        if (!check_size(j, j->file_bytes)) return false;
    }
}

static bool open_stream(job *j, const packing *p) {
    struct archive *a = archive_read_new();
    struct archive_entry *entry = NULL;
    archive_read_support_format_raw(a);
    archive_read_support_format_empty(a);
    bool whole = start(j, p, a);
    /* libarchive undoes repeated compression by itself, out of reach of the limit on size. */
    if (whole && archive_filter_count(a) != 2)
        whole =
            error_set(j->err, "the %s data is %s", p->name,
                      archive_filter_count(a) < 2 ? "damaged or cut short" : "compressed twice");
    int status = whole ? archive_read_next_header(a, &entry) : ARCHIVE_EOF;
    if (status != ARCHIVE_EOF) whole = status == ARCHIVE_OK ? read_entry(j, p, a) : fail(j, p, a);
    if (whole) j->used += (size_t)archive_filter_bytes(a, -1);
    archive_read_free(a);
    return whole;
}

/* ---- Archives ---- */

/* The archive's files that are equally good choices. A higher rank is a better one. */
typedef enum { RANK_NONE, RANK_COMPANION, RANK_DATA, RANK_SAME_NAME, RANK_SAME_PATH } rank;

typedef struct {
    rank rank;
    size_t count, listed;
    size_t index; /* The entry of the last one, which replaces earlier ones of its path. */
    error names;
} choice;

static const char *path_of(struct archive_entry *entry) {
    const char *path = archive_entry_pathname(entry);
    return !path ? "?" : path + (strncmp(path, "./", 2) == 0 ? 2 : 0);
}

/* What collections put beside a graph. KONECT has out.NAME for the edges, and meta.NAME and
 * ent.NAME about them. */
static bool is_companion(const char *name) {
    bytes rest = text_view(name);
    return text_starts(rest, "readme") ||
           text_is_among(text_next_field(&rest, '.'),
                         "license licence copying citation meta ent") ||
           text_is_among(text_extension(name), "md html htm pdf png jpg svg bib");
}

static rank rank_entry(struct archive_entry *entry, const char *wanted) {
    const char *path = path_of(entry), *name = basename(path);
    if (archive_entry_filetype(entry) != AE_IFREG || archive_entry_hardlink(entry))
        return RANK_NONE;
    if (wanted && strcmp(path, wanted) == 0) return RANK_SAME_PATH;
    if (wanted && strcmp(name, wanted) == 0) return RANK_SAME_NAME;
    if (name[0] == '.') return RANK_NONE;
    return is_companion(name) ? RANK_COMPANION : RANK_DATA;
}

static void consider(choice *c, struct archive_entry *entry, size_t index, const char *wanted) {
    rank own = rank_entry(entry, wanted);
    if (own > c->rank) *c = (choice){own};
    if (own < c->rank || own == RANK_NONE) return;
    c->count++;
    c->index = index;
    if (strlen(c->names.text) > LISTED_BYTES) return;
    error_append(&c->names, "%s%s", c->listed++ ? ", " : "",
                 text_quote(text_view(path_of(entry))).text);
}

static bool check_choice(const job *j, const packing *p, const choice *c) {
    if (!c->count) return error_set(j->err, "the %s archive holds no file", p->name);
    if (j->wanted && c->rank < RANK_SAME_NAME)
        error_set(j->err, "the %s archive has no file %s. It holds %s", p->name,
                  text_quote(text_view(j->wanted)).text, c->names.text);
    else if (c->count > 1 && c->rank != RANK_SAME_PATH)
        error_set(j->err, "the %s archive holds %zu files; choose a graph with --member NAME: %s",
                  p->name, c->count, c->names.text);
    else
        return true;
    return c->listed < c->count && error_append(j->err, " and %zu more", c->count - c->listed);
}

/* A warning is about a name that is not in the encoding that it claims. */
static bool is_entry(int status) { return status == ARCHIVE_OK || status == ARCHIVE_WARN; }

/* Blocks of zeros follow the last file. Without them, more files may be missing. */
static size_t find_tar_end(bytes packed, struct archive *listing) {
    size_t end = (size_t)archive_read_header_position(listing);
    return end < packed.size ? end : 0;
}

static size_t little_endian(const uint8_t *at, size_t size) {
    size_t value = 0;
    while (size--) value = value << 8 | at[size];
    return value;
}

/* The last record says where the directory lies. If that is not just before the record, then the
 * file starts with another archive, which libarchive passes over. */
static size_t find_zip_end(bytes packed, struct archive *listing) {
    enum { RECORD_BYTES = 22, AT_DIRECTORY_SIZE = 12, AT_DIRECTORY = 16, AT_COMMENT_SIZE = 20 };
    enum { ZIP64_LOCATOR_BYTES = 20, AT_ZIP64_RECORD = 8 };
    (void)listing;
    size_t at = packed.size < RECORD_BYTES ? 0 : packed.size - RECORD_BYTES + 1;
    while (at-- > 0) {
        const uint8_t *record = packed.data + at;
        if (memcmp(record, "PK\5\6", 4) != 0) continue;
        size_t end = at + RECORD_BYTES + little_endian(record + AT_COMMENT_SIZE, 2);
        size_t directory_end =
            little_endian(record + AT_DIRECTORY, 4) + little_endian(record + AT_DIRECTORY_SIZE, 4);
        bool in_place = directory_end == at;
        if (at >= ZIP64_LOCATOR_BYTES && memcmp(record - ZIP64_LOCATOR_BYTES, "PK\6\7", 4) == 0) {
            size_t zip64 = little_endian(record - ZIP64_LOCATOR_BYTES + AT_ZIP64_RECORD, 8);
            in_place = zip64 < at && memcmp(packed.data + zip64, "PK\6\6", 4) == 0;
        }
        return !in_place ? 0 : end < packed.size ? end : packed.size;
    }
    return 0;
}

static bool choose(const job *j, const packing *p, struct archive *a, choice *c) {
    struct archive_entry *entry = NULL;
    int status = 0;
    for (size_t index = 0; is_entry(status = archive_read_next_header(a, &entry)); index++) {
        if (text_is_among(text_view(path_of(entry)), "[Content_Types].xml META-INF/manifest.xml"))
            return error_set(j->err, "it is a spreadsheet or another office file: save it as CSV");
        consider(c, entry, index, j->wanted);
    }
    return status == ARCHIVE_EOF || fail(j, p, a);
}

static bool extract(job *j, const packing *p, struct archive *a, size_t index) {
    struct archive_entry *entry = NULL;
    for (size_t i = 0; i <= index; i++)
        if (!is_entry(archive_read_next_header(a, &entry))) return fail(j, p, a);
    if (archive_entry_is_encrypted(entry))
        return error_set(j->err, "the %s archive needs a password: unpack it first", p->name);
    const char *path = path_of(entry);
    size_t size = strlen(path), room = sizeof j->taken->text;
    snprintf(j->taken->text, room, "%s", path + (size < room ? 0 : size - room + 1));
    j->wanted = NULL;
    return read_entry(j, p, a);
}

/* libarchive gives names in the encoding of the locale. */
static bool open_archive(job *j, const packing *p) {
    locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0), before = uselocale(utf8);
    struct archive *listing = archive_read_new(), *reading = archive_read_new();
    choice c = {RANK_NONE};
    bool whole = start(j, p, listing) && choose(j, p, listing, &c);
    size_t end = whole ? p->find_end(j->packed, listing) : 0;
    if (whole && !end)
        whole = error_set(j->err, "the %s archive is cut short, or joined to another", p->name);
    whole =
        whole && check_choice(j, p, &c) && start(j, p, reading) && extract(j, p, reading, c.index);
    j->used = end;
    archive_read_free(listing);
    archive_read_free(reading);
    uselocale(before);
    if (utf8) freelocale(utf8);
    return whole;
}

/* ---- Layers ---- */

/* A zip file is read from its directory, so that passing over a file does not unpack it. */
static const packing packings[] = {
    {"gzip", "\x1f\x8b", 0, 2, open_gzip},
    {"bzip2", "BZh?1AY&SY", 0, 10, open_stream, archive_read_support_filter_bzip2},
    {"bzip2", "BZh?\x17rE8P\x90", 0, 10, open_stream,
     archive_read_support_filter_bzip2}, /* Empty. */
    {"xz", "\3757zXZ", 0, 5, open_stream, archive_read_support_filter_xz},
    {"zstd", "\x28\xb5\x2f\xfd", 0, 4, open_stream, archive_read_support_filter_zstd},
    {"zstd", "\x50\x2a\x4d\x18", 0, 4, open_stream, archive_read_support_filter_zstd}, /* pzstd. */
    {"zip", "PK\3\4", 0, 4, open_archive, archive_read_support_format_zip_seekable, find_zip_end},
    {"zip", "PK\5\6", 0, 4, open_archive, archive_read_support_format_zip_seekable,
     find_zip_end}, /* Empty. */
    {"tar", "ustar\0", 257, 6, open_archive, archive_read_support_format_tar, find_tar_end},
    {"tar", "ustar  \0", 257, 8, open_archive, archive_read_support_format_tar,
     find_tar_end}, /* GNU's. */
};

/* Data that ends within the magic has it too, from the second byte on. */
static bool has_magic(bytes data, const packing *p) {
    if (data.size < p->magic_offset + (p->magic_offset ? p->magic_bytes : 2)) return false;
    data = text_after(data, p->magic_offset);
    for (size_t i = 0; i < p->magic_bytes && i < data.size; i++)
        if (p->magic[i] != '?' && (uint8_t)p->magic[i] != data.data[i]) return false;
    return true;
}

static const packing *identify(bytes data) {
    for (const packing *p = packings; p < packings + COUNT_OF(packings); p++)
        if (has_magic(data, p)) return p;
    return NULL;
}

static bool is_padding(uint8_t byte) { return !byte || text_is_space(byte); }

/* Every byte has to be padding or part of a stream, because any other might have been an edge. */
static bool open_layer(job *j, const packing *p) {
    for (size_t before = 0; p->open(j, p); before = j->used) {
        while (j->used < j->packed.size && is_padding(j->packed.data[j->used])) j->used++;
        if (j->used == j->packed.size) return true;
        const packing *next = identify(text_after(j->packed, j->used));
        if (p->find_end || !next || strcmp(next->name, p->name) != 0 || j->used == before)
            return error_set(j->err,
                             "the %s data ends after %zu of %zu bytes: the rest is cut short, "
                             "damaged, or another file",
                             p->name, j->used, j->packed.size);
    }
    return false;
}

bool unpack(buffer *data, const char *wanted, member_name *taken, error *err) {
    job j = {.file_bytes = data->size, .wanted = wanted, .taken = taken, .err = err};
    const packing *p = NULL;
    for (int layers = 0; (p = identify(buffer_view(data))); layers++) {
        if (layers == MAX_LAYERS) return error_set(err, "it is packed over %d times", MAX_LAYERS);
        j.packed = buffer_view(data);
        j.used = 0;
        j.out = (buffer){0};
        buffer_reserve(&j.out, 1);
        bool whole = open_layer(&j, p);
        buffer_free(data);
        *data = j.out;
        if (!whole) return false;
    }
    return !j.wanted || error_set(err, "it is no zip or tar archive: leave out --member");
}

bool unpack_check_name(bytes data, const char *name, error *err) {
    const char *dot = strrchr(name, '.');
    if (!dot || !text_is_among(text_view(dot + 1), "gz bz2 xz zst zip tar tgz") || identify(data))
        return true;
    for (size_t i = 0; i < data.size; i++)
        if (is_padding(data.data[i]) || strchr(",;|", data.data[i])) return true;
    return error_set(err, "it is cut short: %zu bytes are too few for a %s file", data.size, dot);
}
