"""Compressed files and archives, as collections of graphs ship them."""

import bz2
import gzip
import io
import json
import random
import subprocess
import tarfile
import zipfile

import pytest
from harness import BIN
from reading import info, refusal
from samples import PACKERS, SAMPLES, tar_of, zip_of, zstd_of

PATH = b"1 2\n2 3\n"
EDGE = b"1 2\n"


def edges(cleave, content, *options, name="g"):
    return info(cleave, cleave.write(name, content), *options)["edges"]


@pytest.mark.parametrize("suffix", PACKERS)
def test_each_packing_keeps_the_extension_and_leaves_no_file(cleave, suffix):
    packed = PACKERS[suffix]("../g.sif", b"a pp b c\n")
    assert edges(cleave, packed, name=f"g.sif.{suffix}") == 2
    assert not [*cleave.directory.rglob("g.sif"), *cleave.directory.parent.glob("g.sif")]
    piped = cleave("info", "--json", "-", stdin=PACKERS[suffix]("g", SAMPLES["g.gml"].encode()))
    assert json.loads(piped.stdout)["edges"] == 4


@pytest.mark.parametrize("suffix", PACKERS)
def test_half_of_a_packed_file_is_refused(cleave, suffix):
    packed = PACKERS[suffix]("g", "".join(f"{v} {v + 1}\n" for v in range(150)).encode())
    assert "cut short" in refusal(cleave, packed[: len(packed) // 2])


STREAMS = ["gz", "bz2", "xz", "zst"]
FIRST, SECOND = ("".join(f"{v} {v + 1}\n" for v in range(s, s + 20)).encode() for s in (0, 20))


def edges_or_none(path, content):
    """None stands for a refusal. It is quicker than the fixture, for thousands of calls."""
    path.write_bytes(content)
    done = subprocess.run([BIN / "cleave", "info", "--json", path], capture_output=True)
    assert done.returncode in (0, 2), done.stderr
    assert done.returncode == 0 or path.name.encode() in done.stderr
    return json.loads(done.stdout)["edges"] if done.returncode == 0 else None


@pytest.mark.parametrize("suffix", STREAMS)
def test_two_streams_cut_at_any_byte_are_refused(tmp_path, suffix):
    first, second = (PACKERS[suffix]("g", part) for part in (FIRST, SECOND))
    packed, path = first + second, tmp_path / f"g.txt.{suffix}"
    found = {size: edges_or_none(path, packed[:size]) for size in range(len(packed) + 1)}
    read = {size: count for size, count in found.items() if count is not None}
    assert read == {len(first): 20, len(packed): 40}


@pytest.mark.parametrize("suffix", ["zip", "tar"])
def test_a_cut_archive_gives_all_edges_or_is_refused(tmp_path, suffix):
    pack = {"zip": zip_of, "tar": tar_of}[suffix]
    packed, path = pack({"README": EDGE, "g.txt": FIRST + SECOND}), tmp_path / f"g.{suffix}"
    sizes = {*range(12), *range(0, len(packed), 512), len(packed)}
    sizes |= set(random.Random(1).sample(range(min(len(packed), 3072)), 150))
    assert {edges_or_none(path, packed[:size]) for size in sizes} == {None, 40}


@pytest.mark.parametrize("suffix", ["gz", "bz2", "xz"])
def test_a_changed_byte_loses_no_stream(tmp_path, suffix):
    first, second = (PACKERS[suffix]("g", part) for part in (FIRST, SECOND))
    for at in range(len(second)):
        changed = first + second[:at] + b"\0" + second[at + 1 :]
        assert edges_or_none(tmp_path / "g", changed) in (None, 40), at


@pytest.mark.parametrize("padding", [b"\0", b"\0" * 4, b"\0" * 512, b"\r\n"], ids=len)
@pytest.mark.parametrize("suffix", STREAMS)
def test_streams_after_padding_are_read(tmp_path, suffix, padding):
    """xz allows only groups of four zeros, and zstd no padding."""
    packed = b"".join(PACKERS[suffix]("g", part) + padding for part in (FIRST, b"", SECOND))
    allowed = suffix in ("gz", "bz2") or (suffix == "xz" and len(padding) % 4 == 0)
    assert edges_or_none(tmp_path / "g", packed) == (40 if allowed else None)


@pytest.mark.parametrize("suffix", [*STREAMS, "zip", "tar"])
def test_other_data_after_the_end_is_refused(cleave, suffix):
    other = PACKERS["bz2" if suffix == "gz" else "gz"]("g", SECOND)
    for rest in (SECOND, b"\0" * 8 + SECOND, other):
        assert "damaged" in refusal(cleave, PACKERS[suffix]("g", FIRST) + rest)


def zip64_of(files):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(zipfile, "ZIP_FILECOUNT_LIMIT", 0)
        return zip_of(files)


@pytest.mark.parametrize("pack", [zip_of, zip64_of, tar_of])
def test_joined_archives_are_refused_and_padded_ones_read(cleave, pack):
    assert edges(cleave, pack({"a": FIRST}) + b"\0\0\n") == 20
    assert "another" in refusal(cleave, pack({"a": FIRST}) + pack({"b": FIRST + SECOND}))


def test_a_file_that_was_added_again_replaces_the_earlier_one(cleave):
    packed = io.BytesIO(tar_of({"g": EDGE}))
    with tarfile.open(fileobj=packed, mode="a") as archive:
        entry = tarfile.TarInfo("g")
        entry.size = len(PATH)
        archive.addfile(entry, io.BytesIO(PATH))
    assert edges(cleave, packed.getvalue(), "--member", "g") == 2


def test_a_cut_magic_is_refused_under_any_name_and_plain_text_is_read(cleave):
    assert "bzip2" in refusal(cleave, bz2.compress(PATH)[:7])
    assert edges(cleave, b"a,b", name="g.csv.gz") == 1


@pytest.mark.parametrize(
    "beside",
    [["k/README.k", "k/meta.k", "k/ent.k.name"], ["readme.html"], ["__MACOSX/._g", ".DS_Store"]],
)
@pytest.mark.parametrize("pack", [zip_of, tar_of])
def test_what_is_beside_the_graph_is_passed_over(cleave, pack, beside):
    packed = pack(dict.fromkeys(beside, EDGE) | {"k/out.é": PATH})
    assert edges(cleave, packed) == 2
    assert 'read "k/out.é" from the archive' in cleave("info", "g").stdout


@pytest.mark.parametrize("pack", [zip_of, tar_of])
def test_several_candidates_are_listed_and_one_is_chosen(cleave, pack):
    packed = pack({"a/g.txt": EDGE, "b/g.txt": PATH, "b/h.txt": PATH + b"3 4\n", "README": EDGE})
    assert '--member NAME: "a/g.txt", "b/g.txt", "b/h.txt"\n' in refusal(cleave, packed)
    assert '"a/g.txt", "b/g.txt"\n' in refusal(cleave, packed, "--member", "g.txt")
    assert 'no file "x". It holds "a/g.txt"' in refusal(cleave, packed, "--member", "x")
    for member, count in [("b/g.txt", 2), ("h.txt", 3), ("README", 1)]:
        assert edges(cleave, packed, "--member", member) == count


def with_password(packed):
    at = packed.index(b"PK\1\2") + 8
    return packed[:6] + b"\1" + packed[7:at] + b"\1" + packed[at + 1 :]


REFUSED = {
    "more": zip_of({f"graph-{i}.txt": EDGE for i in range(200)}),
    "holds no file": zip_of({"folder/": b""}),
    "save it as CSV": zip_of({"[Content_Types].xml": b"", "xl/workbook.xml": b""}),
    "damaged": zip_of({"g": PATH}, zipfile.ZIP_STORED).replace(PATH, b"1 2\n2 4\n"),
    "password": with_password(zip_of({"g": PATH})),
    "bzip2 data is damaged or cut short": bz2.compress(PATH) + bz2.compress(PATH)[:10],
    "compressed twice": bz2.compress(bz2.compress(PATH)),
    "packed over 4 times": gzip.compress(
        zip_of({"a": zip_of({"b": zip_of({"c": zstd_of(PATH)})})})
    ),
    'bad, "g.col":2: vertex 4': zip_of({"g.col": b"p edge 3 1\ne 1 4\n"}),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause(cleave, cause):
    assert cause in refusal(cleave, REFUSED[cause])


def test_only_an_archive_has_members(cleave):
    assert "leave out --member" in refusal(cleave, gzip.compress(PATH), "--member", "g")


@pytest.mark.large
def test_the_limit_on_size_holds_through_every_layer(cleave):
    path = cleave.write("g.zip", zip_of({"g.zst": zstd_of(PATH, repeats=16000)}))
    outcome = cleave.run("split", path, limits=[f"--as={1 << 30}"], status=2)
    assert "over the limit" in outcome.stderr


def test_vertex_processes_do_not_load_libarchive():
    assert b"libarchive" in subprocess.check_output(["ldd", BIN / "cleave"])
    assert b"libarchive" not in subprocess.check_output(["ldd", BIN / "cleave-node"])
