"""Compressed files and archives, as collections of graphs ship them."""

import bz2
import gzip
import json
import subprocess
import zipfile

import pytest
from harness import BIN
from samples import PACKERS, SAMPLES, tar_of, zip_of, zstd_of
from test_formats import refusal

PATH = b"1 2\n2 3\n"
EDGE = b"1 2\n"


def edges(cleave, content, *options, name="g"):
    outcome = cleave("info", "--json", cleave.write(name, content), *options)
    assert outcome.status == 0, outcome.stderr
    return json.loads(outcome.stdout)["edges"]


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
