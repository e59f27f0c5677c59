"""Every format gives the same graph however it was saved, and a broken file is refused."""

import gzip
import json

import networkx as nx
import pytest
from harness import manifest, shared_graph
from reading import read, refusal
from samples import SAMPLES

EDGES = {frozenset(edge) for edge in ("12", "23", "31", "34")}
FIELDS = ("vertices", "edges", "max_degree")
MATRIX = "%%MatrixMarket matrix"


def expected(name):
    edges = {frozenset(str(int(v) - 1) for v in e) for e in EDGES} if name.endswith("6") else EDGES
    return edges, 4 if name[2:] in ("txt", "snap", "konect", "csv", "tsv") else 5


WAYS_TO_SAVE = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "empty rows around": lambda text: f"\n\n{text}\n \n".encode(),
    "trailing spaces": lambda text: text.replace("\n", " \n").encode(),
    "runs of spaces": lambda text: text.replace(" ", "   ").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "two gzip members": lambda text: (
        gzip.compress(text[:3].encode()) + gzip.compress(text[3:].encode())
    ),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_however_it_is_saved_or_named(cleave, name):
    assert read(cleave, name, SAMPLES[name])[:2] == expected(name)
    for way, save in WAYS_TO_SAVE.items():
        assert read(cleave, "nameless", save(SAMPLES[name]))[:2] == expected(name), way


@pytest.mark.parametrize("name", ["g.csv", "g.col", "g.gr", "g.mtx", "g.net", "g.gml", "g.gv"])
def test_keywords_in_capitals(cleave, name):
    assert read(cleave, name, SAMPLES[name].upper())[:2] == expected(name)


@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.tsv", "g.col", "g.mtx", "g.net", "g.gml"])
def test_a_title_above_it(cleave, name):
    assert read(cleave, name, "My small test network\n\n" + SAMPLES[name])[:2] == expected(name)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("*Vertices 2\n1 New York 0.5\n2 Rome box\n*Edges\n1 2\n", "New_York|Rome"),
        ("p edge 3 2\ne 0 1\ne 1 2\n", "0|1 1|2"),
        ("p sp 3 2\nn 1 s\na 1 2 7\na 2 1 7\n", "1|2"),
        ("3 2 011\n9 2 5\n9 1 5 3 6\n9 2 6\n", "1|2 2|3"),
        ("3 2\n1\n0 2\n1\n", "0|1 1|2"),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n2.5\n0.0\n0\n1e-3\n0\n", "1|2 2|3"),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 2\n1 1\n1 2\n", "r1|c1 r1|c2"),
        (
            "*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n*Partition p\n*Vertices 3\n1\n1\n2\n",
            "1|2 2|3",
        ),
        ('*Vertices 2\n1 "same"\n2 "same"\n*Edges\n1 2\n', "1|2"),
        ('graph[node[id 7 label "x"]node[id 9 label "x"]edge[source 7 target 9]]', "7|9"),
        (
            'graph[edge[source 1 target 2]node[id 2 label "&#252;&amp;&eacute;"]'
            'node[id 1 label "]"]]',
            "]|ü&é",
        ),
        ('<graphml><graph><edge source="a" target="b"/></graph></graphml>', "a|b"),
        (
            '<g:graphml xmlns:g="x"><g:graph><g:node id="a"><g:data><node id="no"/></g:data>'
            '<g:graph><g:edge source="b" target="a"/></g:graph></g:node></g:graph></g:graphml>',
            "a|b",
        ),
        (
            '/* c */ digraph { rankdir=LR; subgraph s { a, b } -> "c" + "d";'
            " -1.5 -> <<b>x</b>> // e -> f\n}",
            "a|cd b|cd -1.5|<b>x</b>",
        ),
    ],
)
def test_the_ways_that_people_write_graphs(cleave, text, edges):
    wanted = {frozenset(edge.replace("_", " ").split("|")) for edge in edges.split()}
    assert read(cleave, "nameless", text)[0] == wanted


def test_code_pages(cleave):
    edges, _, said = read(cleave, "g.csv", "Zoë,€uro\n".encode("cp1252"))
    assert edges == {frozenset(("Zoë", "€uro"))}
    assert "--encoding" in said
    assert read(cleave, "g", "東京 大阪\n".encode("sjis"), "--encoding", "SHIFT_JIS")[0] == {
        frozenset(("東京", "大阪"))
    }
    xml = '<?xml version="1.0" encoding="KOI8-R"?>'
    xml += '<graphml><graph><edge source="да" target="b"/></graph></graphml>'
    assert read(cleave, "g", xml.encode("koi8-r"))[0] == {frozenset(("да", "b"))}


@pytest.mark.parametrize(
    ("text", "hint", "options", "edges"),
    [
        ("Bw\nC~\n", "--graph N", "--graph 2", 6),
        ("graph {a--b} graph {a--b--c}", "--graph N", "--graph 2", 2),
        (SAMPLES["g.gml"] + "graph [ edge [ source 1 target 2 ] ]", "--graph N", "--graph 2", 1),
        (SAMPLES["g.net"] + "*Network b\n*Vertices 2\n*Edges\n1 2\n", "--graph N", "--graph 1", 4),
        (SAMPLES["g.graphml"].replace("<graph>", "<graph/><graph>"), "--graph N", "--graph 2", 4),
    ],
    ids=lambda value: str(value)[:12],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(cleave, text, hint, options, edges):
    assert hint in refusal(cleave, text)
    assert len(read(cleave, "g", text, *options.split())[0]) == edges


@pytest.mark.parametrize(
    "name",
    [
        "g.snap",
        "g.konect",
        "g.col",
        "g.mtx",
        "g.graph",
        "g.gml",
        "g.graphml",
        "g.gv",
        "g.net",
        "g.json",
        "g.gexf",
    ],
)
def test_a_file_that_is_cut_short_is_refused(cleave, name):
    size = {"g.net": 28, "g.graph": -10}.get(name, -7 if name in ("g.col", "g.mtx") else -5)
    assert "cut short" in refusal(cleave, SAMPLES[name][:size], name=name)
    assert "cut short" in refusal(cleave, gzip.compress(SAMPLES[name].encode())[:-9])


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("g.col", "5 4", "5 5"),
        ("g.col", "5 4", "5 3"),
        ("g.mtx", "5 4", "5 3"),
        ("g.snap", "Edges: 4", "Edges: 8"),
        ("g.graph", "5 4", "5 3"),
    ],
)
def test_counts_that_disagree_get_a_warning(cleave, name, old, new):
    edges, _, said = read(cleave, name, SAMPLES[name].replace(old, new))
    assert edges == EDGES
    assert "warning   the header declares" in said


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("p edge 3 1\ne 1 4\n", "bad:2: vertex 4 is out of range"),
        ("p edge 3 1\ne 1 x\n", 'bad:2: "x"'),
        ("p edge 3 1\ne 1 2\np edge 2 1\n", "bad:3: a second graph"),
        (f"{MATRIX} coordinate pattern general\n% only this\n", "it has no sizes"),
        (f"{MATRIX} coordinate pattern general\nmany 3 1\n", "should be the number of vertices"),
        (f"{MATRIX} coordinate pattern symmetric\n2 3 1\n1 2\n", "has to be square"),
        (f"{MATRIX} coordinate pattern general\n2 3 1\n0 2\n", "bad:3: rows and columns count"),
        (f"{MATRIX} coordinate pattern general\n3 3 1\n1 7\n", "bad:3: vertex 7 is out of range"),
        (f"{MATRIX} array real general\n1 1\n0\n1\n", "bad:4: the matrix has only 1"),
        ("graph [ node [ id 1 ] edge [ source 1 ] ]", "a source and a target"),
        ('*Vertices 2\n1 "Ann\n*Edges\n1 2\n', "bad:2: a name has no closing quote"),
        ("*Vertices 2\n*Matrix\n0 1\n1 0\n1 1\n", "bad:5: the matrix has too many"),
        ('graph { a -- "b }', "cut short"),
        ("graph { a -- b /* }", "cut short"),
        ('graph { a -- "b" + <c }', "cut short"),
        (">>graph6<<Dhcc\n", "too long for 5 vertices"),
        (b"g.txt".ljust(257, b"\0") + b"ustar".ljust(255, b"\0"), "tar"),
        ("[[1,2],[2,3]]", "JSON"),
        ("graph { my-node -- b }", "in quotes"),
        ("*Vertices 2\n*Edgs\n1 2\n", "no section"),
        ("graph {\n a -- ;\n}", "bad:2: "),
        ("graph " + "{" * 5000, "nested"),
        ("graph [" + " a [" * 5000, "nested"),
        ("<graphml>" + "<a>" * 5000, "nested"),
        ('<?xml version="1.0"?><svg/>', "not GraphML"),
        ('<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml/>', "DOCTYPE"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        (b"PK\x03\x04 and so on", "zip"),
        (b"\xff\xfea\x00 \x00b", "UTF-16"),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_malformed_file_names_the_cause(cleave, content, cause):
    assert cause in refusal(cleave, content)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("e 1 2\n", "--format dimacs", 'no line like "p edge'),
        ("a b\n", "--format metis", "starts with its numbers"),
        ("3 2\n2 3\n1\n2\n", "--format metis", "only one of its ends"),
        ("2 1 1\n2 7\n1\n", "--format metis", "bad:3: an edge's weight is missing"),
        ("from,to\na,b\n", "--columns from,into", 'no header with the columns "from" and "into"'),
        ("a b\n", "--columns 1", "--columns takes two"),
        ("a b\n", "--encoding klingon", 'no encoding "klingon"'),
    ],
)
def test_a_file_that_is_not_what_its_options_say_names_the_cause(cleave, content, options, cause):
    assert cause in refusal(cleave, content, *options.split())


@pytest.mark.parametrize("option", ["--header yes", "--header no", "--columns 1,2"])
@pytest.mark.parametrize(
    "name", [name for name in SAMPLES if name[2:] not in ("txt", "snap", "konect", "csv", "tsv")]
)
def test_an_option_for_tables_leaves_another_format_as_it_is(cleave, name, option):
    if (name, option) == ("g.matrix", "--header no"):
        assert "matrix" in refusal(cleave, SAMPLES[name], *option.split())
        return
    edges, vertices, said = read(cleave, name, SAMPLES[name], "--quiet", *option.split())
    assert (edges, vertices) == expected(name)
    applies = name == "g.matrix" and option.startswith("--header")
    assert (f"to which {option.split()[0]} does not apply" in said) != applies


def test_an_option_for_tables_does_not_let_a_foreign_format_in(cleave):
    assert "TGF" in refusal(cleave, "1 a\n2 b\n#\n1 2\n", "--header", "no")


@pytest.mark.parametrize(
    ("name", "text", "option"),
    [
        ("g.mtx", f"{MATRIX} coordinate pattern symmetric\n2 1\n3 2\n3 1\n4 3\n", "--header no"),
        ("g.graph", "4 3\n1 2\n2 3\n3 1\n", "--columns 1,2"),
    ],
)
def test_a_table_with_a_misleading_name_is_read_with_an_option(cleave, name, text, option):
    assert "cut short" in refusal(cleave, text, name=name)
    for options in (option, "--format edgelist"):
        assert read(cleave, name, text, *options.split())[:2] == (EDGES, 4)


@pytest.mark.large
@pytest.mark.parametrize(
    "text",
    [
        "p edge 4000000000 1\ne 1 2\n",
        "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 1\n1 2\n",
        "4000000000 1\n2\n1\n",
        "*Vertices 4000000000\n*Edges\n1 2\n",
        ":~~BmYq_?\n",
    ],
    ids=["dimacs", "mtx", "metis", "pajek", "sparse6"],
)
def test_billions_of_vertices_are_refused_without_memory(cleave, text):
    outcome = cleave.run(
        "split", cleave.write("g.graph", text), limits=[f"--as={1 << 30}"], status=2
    )
    assert "over the limit" in outcome.stderr


@pytest.mark.large
def test_a_gzip_bomb_is_refused(cleave):
    path = cleave.write("g.gz", gzip.compress(b"1 2\n" * (1 << 22)) * 400)
    assert (
        "over the limit" in cleave.run("split", path, limits=[f"--as={1 << 30}"], status=2).stderr
    )


@pytest.mark.parametrize(
    "write",
    [
        nx.write_gml,
        nx.write_graphml,
        nx.write_pajek,
        nx.write_graph6,
        nx.write_sparse6,
        nx.write_edgelist,
    ],
)
@pytest.mark.parametrize("n", [16, 70])
def test_what_networkx_writes(cleave, write, n):
    graph = nx.gnp_random_graph(n, 0.3, seed=n)
    write(graph, cleave.directory / "g")
    edges = {frozenset(map(str, edge)) for edge in graph.edges}
    assert read(cleave, "g", (cleave.directory / "g").read_bytes())[:2] == (edges, n)


@pytest.mark.parametrize("file", list(manifest()))
def test_a_real_graph_matches_its_manifest(cleave, file):
    path, row = shared_graph(file), manifest()[file]
    content = path.read_bytes()
    crlf = cleave.write(row["file"], content.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    packed = cleave.write(row["file"] + ".gz", gzip.compress(content, 1))
    for name, stdin in [
        (path, b""),
        ("-", content),
        (packed, b""),
        ("-", packed.read_bytes()),
        (crlf, b""),
    ]:
        outcome = cleave("info", "--json", name, stdin=stdin)
        found = json.loads(outcome.stdout or "{}")
        assert [found.get(key) for key in FIELDS] == [int(row[key]) for key in FIELDS], (
            outcome.stderr
        )
    loops, repeats = int(row["self_loops_dropped"]), int(row["duplicates_merged"])
    assert f"{loops:,}; repeated edges merged: {repeats:,}" in outcome.stderr or not loops + repeats


def test_info_tells_a_person_what_was_read(cleave):
    text = cleave("info", cleave.write("g", SAMPLES["g.col"].replace("e 3 4", "e 3 3"))).stdout
    for phrase in [
        "dimacs",
        "loops dropped: 1",
        "0 to 2, median 2",
        "components: 3",
        "5 processes",
    ]:
        assert phrase in text
