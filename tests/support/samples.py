"""One small graph in every format, as a clean file. The fuzzers start from these too.

It is the triangle 1, 2, 3 with the edge 3-4. Formats that declare vertices add a lone 5.
"""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
import zipfile
from pathlib import Path

SAMPLES = {
    "g.txt": "1 2\n2 3\n3 1\n3 4\n",
    "g.snap": "# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t1\n3\t4\n",
    "g.konect": "% sym unweighted\n% 4 4 4\n1 2\n2 3\n3 1\n3 4\n",
    "g.csv": 'Source,Target,Weight\n1,2,0.5\n2,3,1\n"3","1",2\n3,4,1\n',
    "g.tsv": "from\tto\n1\t2\n2\t3\n3\t1\n3\t4\n",
    "g.col": "c a comment\np edge 5 4\ne 1 2\ne 2 3\ne 3 1\ne 3 4\n",
    "g.gr": "c a comment\np tw 5 4\n1 2\n2 3\n3 1\n3 4\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real symmetric\n% c\n"
    "5 5 4\n2 1 1\n3 2 1\n3 1 1\n4 3 2\n",
    "g.graph": "% a comment\n5 4\n2 3\n1 3\n1 2 4\n3\n\n",
    "g.net": '*Vertices 5\n1 "1" 0.1\n2 "2"\n3 3\n4 "4"\n5 "5"\n'
    "*Arcs\n1 2 1\n*Edgeslist\n3 1 2 4\n",
    "g.gml": 'Creator "x"\ngraph [\n'
    + "".join(f'  node [ id {v + 10} label "{v}" graphics [ x 1 ] ]\n' for v in range(1, 6))
    + "".join(f"  edge [ source 1{u} target 1{v} ]\n" for u, v in ("12", "23", "31", "34"))
    + "]\n",
    "g.graphml": '<?xml version="1.0"?>\n'
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n<graph>\n'
    + "".join(f'<node id="{v}"><data key="label">same</data></node>\n' for v in range(1, 6))
    + "".join(f'<edge source="{u}" target="{v}"/>\n' for u, v in ("12", "23", "31", "34"))
    + "</graph>\n</graphml>\n",
    "g.gv": "strict graph G {\n  node [shape=box]; 5\n"
    '  1 -- 2 -- "3" [color=red]\n  3:n -- {1 4}\n}\n',
    "g.adjlist": "#save.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n2 3\n3 4\n4\n5\n",
    "g.multiline": "1 2\n2 {'weight': 2}\n3 {}\n3 2\n2 {}\n4 {}\n5 0\n",
    "g.matrix": ",1,2,3,4,5\n1,0,1,1,0,0\n2,1,0,1,0,0\n3,1,1,0,1,0\n4,0,0,1,0,0\n5,0,0,0,0,0\n",
    "g.json": '{"graph": {"x": NaN}, "nodes": [{"id": 1}, {"id": "\\u0032"}, {"id": 3}, {"id": 4},'
    ' {"id": 5}],\n"links": ['
    + ", ".join(
        f'{{"source": {u}, "target": {v}, "weight": 2}}' for u, v in ("12", "23", "31", "34")
    )
    + "]}\n",
    "g.gexf": '<?xml version="1.0"?>\n<gexf><graph><attributes class="edge">'
    '<attribute id="0" title="cost"><default>3</default></attribute></attributes>\n<nodes>\n'
    + "".join(f'<node id="n{v}" label="{v}"/>\n' for v in range(1, 6))
    + '</nodes><edges>\n<edge source="n1" target="n2" weight="2">'
    '<attvalues><attvalue for="0" value="7"/></attvalues></edge>\n'
    + "".join(f'<edge source="n{u}" target="n{v}"/>\n' for u, v in ("23", "31", "34"))
    + "</edges></graph></gexf>\n",
    "g.g6": "Dx?\n",
    "g.s6": ":Da@j\n",
}

OTHER_INPUTS = {
    "index.txt": " u v w\n0 a b 1.5\n1 b c 2\n2 c a NA\n3 (0, 1) a {'weight': 3}\n",
    "titled.csv": "A title\n\nid,u,v,cost\n1,1,2.0,7\n2,2,3.0,8\n3,4,,\n",
    "g.sif": "a pp b c\nb pd c\nd\n",
    "g.lgl": "# a\nb 1\n# b\nc 2\n",
    "g.tgf": "1 a\n2 b\n#\n1 2\n",
    "r.tsv": "source\ttarget\tcolor\n0\t1\t0\n2\t3\t0\n",
    "r.csv": 'source,target\n0,1\n\'=2,"3"\n',
    "r.json": '{"edges": [{"source": "0", "target": "1", "part": 0, "color": 1}]}',
    "r.gv": 'graph { "0" -- "1" [value=1]; "2" [value=3] }',
    "r.graphml": '<graphml><key id="d" attr.name="color"/><graph><edge source="0" target="1">'
    '<data key="d">1</data></edge></graph></graphml>',
    "fault": r"delay:edge=0-1,p=0.5,round=2,until=9,ms=1,jitter=2,count=1,vertex=a\,b",
}


def zip_of(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(out := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return out.getvalue()


def tar_of(files, form=tarfile.GNU_FORMAT):
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w", format=form) as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


def zstd_of(content, repeats=0):
    """A frame of one stored block, and then of blocks that each stand for 128 KiB of newlines."""
    runs = [
        (1 << 20 | 2 | (i == repeats - 1)).to_bytes(3, "little") + b"\n" for i in range(repeats)
    ]
    stored = (len(content) << 3 | (not repeats)).to_bytes(3, "little") + content
    return b"\x28\xb5\x2f\xfd\x00\x58" + stored + b"".join(runs)


# Each takes the name of a file and its bytes.
PACKERS = {
    "gz": lambda _, content: gzip.compress(content),
    "bz2": lambda _, content: bz2.compress(content, 1),
    "xz": lambda _, content: lzma.compress(content, preset=0),
    "zst": lambda _, content: zstd_of(content),
    "zip": lambda name, content: zip_of({name: content}),
    "stored.zip": lambda name, content: zip_of({name: content}, zipfile.ZIP_STORED),
    "gz.zip": lambda name, content: zip_of({name + ".gz": gzip.compress(content)}),
    "tar": lambda name, content: tar_of({name: content})[:2048],
    "tar.gz": lambda name, content: gzip.compress(tar_of({name: content}, tarfile.PAX_FORMAT)),
    "tar.bz2": lambda name, content: bz2.compress(tar_of({"README": b"x", name: content})),
}

if __name__ == "__main__":
    for name, text in {**SAMPLES, **OTHER_INPUTS}.items():
        (Path(sys.argv[1]) / name).write_text(text)
    for suffix, pack in PACKERS.items():
        (Path(sys.argv[1]) / f"g.{suffix}").write_bytes(pack("g.txt", SAMPLES["g.txt"].encode()))
