"""Edge lists, CSV and TSV: each is read as its author meant it, or cleave says what is unclear."""

import pytest
from test_formats import read, refusal


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a,b\nb,c\n", "a|b b|c"),
        ("a, b\nb, c\n", "a|b b|c"),
        ("a;b;0,5\nb;c;1,5\n", "a|b b|c"),
        ("sep=;\na;b\nb;c\n", "a|b b|c"),
        ("a|b\nb|c\n", "a|b b|c"),
        ("a b 0,5\nb c 1,5\n", "a|b b|c"),
        ("a b {'w': 1, 'x': 2}\nb c {'w': 1, 'x': 2}\n", "a|b b|c"),
        ("1 2\t0.5\n2 3\t0.5\n", "1|2 2|3"),
        ("a\t\tb\nb\t\tc\n", "a|b b|c"),
        ("New York\tSan Jose\nEl Paso\tNew York\n", "New_York|San_Jose El_Paso|New_York"),
        ('"New York" Rome\nRome "a ""b"""\n', 'New_York|Rome Rome|a_"b"'),
        ('source,target\n"Neil, Jr.",b\n,,\n\nb,a"b\n', 'Neil,_Jr.|b b|a"b'),
        ("id,weight,Target,Source\n7,1,b,a\n8,1,c,b\n", "a|b b|c"),
        (",source,target\n0,a,b\n1,b,c\n", "a|b b|c"),
        ("u v\n1 2\n2 3\n", "1|2 2|3"),
        ("u v\nv w\nw u\n", "u|v v|w w|u"),
        ("source target\ntarget x\n", "source|target target|x"),
        ("node1 node2\nnode3 node4\n", "node1|node2 node3|node4"),
        ("Person A,Person B\nAnn,Bo\nBo,Cy\n", "Ann|Bo Bo|Cy"),
        ("hero,villain,weight\nAnn,Bo,1\nBo,Cy,2\n", "Ann|Bo Bo|Cy"),
        ("#a #b\n#b c#\n# a comment\n", "#a|#b #b|c#"),
        ("source,target\n#a,b\n", "#a|b"),
        ("0 18446744073709551615\n900000 0\n", "0|18446744073709551615 900000|0"),
        ("3 8\n" + "1 2\n2 3\n" * 4, "1|2 2|3"),
        ("3 2\n1 2 0.5\n2 3 0.5\n", "1|2 2|3"),
        ("2 3\n1 2\n0 1\n0 2\n", "2|3 1|2 0|1 0|2"),
        ("cat dog\nparent child\narm leg\n", "cat|dog parent|child arm|leg"),
        ("source,target\na,b\nsource,target\nc,d\n", "a|b c|d"),
        ("id,source,target\n1,source,a\n2,a,Target\n", "source|a a|Target"),
        ("nodeA nodeB\nnodeC nodeD\n", "nodeA|nodeB nodeC|nodeD"),
        ("node1 node2\n", "node1|node2"),
        ("BRCA1 BRCA2\nTP53 MDM2\nEGFR GRB2\n", "BRCA1|BRCA2 TP53|MDM2 EGFR|GRB2"),
        ("a b {'weight': 4}\nc d {}\nd e {}\n", "a|b c|d d|e"),
        ("a b # first\nc d\n// note\nd e\n", "a|b c|d d|e"),
        ("1\t2 0.5\n2\t3 0.7\n", "1|2 2|3"),
        ("1 -> 2\n2 -> 3\n", "1|2 2|3"),
        ('"V1","V2"\n"a","b"\n"b","c"\n', "a|b b|c"),
        (",u,v\n0,a,b\n1,b,c\n", "a|b b|c"),
        ("New York,San Jose\nEl Paso,New York\n", "New_York|San_Jose El_Paso|New_York"),
        ("3\n1 2\n2 3\n", "1|2 2|3"),
        ("% bip unweighted\n1 1\n1 2\n", "L1|R1 L1|R2"),
    ],
)
def test_the_ways_that_people_write_tables(cleave, text, edges):
    wanted = {frozenset(edge.replace("_", " ").split("|")) for edge in edges.split()}
    assert read(cleave, "nameless", text)[0] == wanted


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("follower,followee\nann,bo\nbo,cy\n", "an edge; --header yes"),
        ("u v\n1 2\n2 3\n", "a header"),
        ("#a b\nb c\n", "comments"),
        ("source,target\n#TODO fix,later\nb,c\n", "for edges"),
        ("4 5\n1 2\n2 3\n3 4\n1 3\n2 4\n", "--header yes"),
        ("Title\n1 2\n", "a title"),
    ],
)
def test_each_guess_is_announced(cleave, text, remark):
    assert remark in read(cleave, "g", text)[2]


@pytest.mark.parametrize(
    ("text", "hint", "options", "edges"),
    [
        ("(0,1) (0,2)\n(0,2) (1,2)\n", "--format edgelist", "--format edgelist", 2),
        ("a b\t0.5\nb c\t0.7\n", "--format tsv", "--format edgelist", 2),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', "--columns", "--columns 2,3", 2),
        (",x,y\n0,a,b\n1,b,c\n", "--columns", "--columns 2,3", 2),
        ("a pp b\na pp c\n", "--columns", "--columns 1,3", 2),
        ("e 1 2\ne 2 3\n", "DIMACS", "--columns 2,3", 2),
        ("year,buyer,seller\n1999,a,b\n2000,b,c\n", "--columns", "--columns buyer,seller", 2),
        ("Target,Weight\na,1\nb,2\n", "--columns", "--columns 1,2", 2),
        ("a pp b\nb pp c\nc pd a\n", "--columns", "--columns 1,3", 3),
        ("1 2 3 4\n2 1\n3 1 4\n", "--format metis", "--columns 1,2", 2),
        ("0 1 1\n1 0 1\n1 1 0\n", "matrix", "--columns 1,2", 1),
        ("9 8\n" + "".join(f"{v} {v + 1}\n" for v in range(1, 9)), "--header", "--header yes", 8),
    ],
    ids=lambda value: str(value)[:12],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(cleave, text, hint, options, edges):
    assert hint in refusal(cleave, text)
    assert len(read(cleave, "g", text, *options.split())[0]) == edges


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('a,b\nb,c\nc,d\nd,"e\n', "not closed"),
        ("source,target\na,b\nc,\n", "bad:3: an edge needs two labels"),
        ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n", "--format"),
        ("Ann Lee E1 {}\nBo Kim E1 {}\n", "torn"),
        ("(1, 2)\n(2, 3)\n", "torn"),
        ("from,to\nSmith, J,Lee\nLee,Kim\n", "bad:2: this row has more columns"),
        ("0,2,3,0\n2,0,0,1\n3,0,0,4\n0,1,4,0\n", "matrix"),
        ("1: 2 3\n2: 1 3\n", "adjacency lists"),
        ("a b c d\nb c e\nc d\n", "adjacency lists"),
        ("1\u00a02\n", "no-break"),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_malformed_table_names_the_cause(cleave, content, cause):
    assert cause in refusal(cleave, content)
