"""Edge lists, CSV and TSV: each is read as its author meant it, or cleave says what is unclear."""

import re

import networkx as nx
import pytest
from reading import read, refusal


def edges_of(text):
    return {frozenset(edge.replace("_", " ").split("|")) for edge in text.split()}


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
    assert read(cleave, "nameless", text)[0] == edges_of(edges)


def numbered(rows, start=0, sep=","):
    return "".join(f"{i}{sep}{row}\n" for i, row in enumerate(rows, start))


WORDS = ["ann,bo", "ann,cy", "bo,cy", "cy,di"]
NUMBERS = ["0,1", "0,2", "0,3", "1,2", "1,5", "2,4", "3,4", "4,5"]
SPACED = [row.replace(",", " ") for row in WORDS]
OF_WORDS, OF_NUMBERS = (" ".join(rows).replace(",", "|") for rows in (WORDS, NUMBERS))

OF_IDS = "1000000001|1000000002 1000000001|1000000003 1000000002|1000000003"


def complaints(said):
    return [line for line in said.splitlines() if line.startswith("warning")]


@pytest.mark.parametrize(
    ("text", "edges", "lone"),
    [
        (" source target weight\n" + numbered([f"{r} 1" for r in SPACED], sep=" "), OF_WORDS, 0),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n', "a|b b|c", 0),
        ("giver,taker\n" + numbered(WORDS), OF_WORDS, 0),
        (" 0 1\n" + numbered(NUMBERS).replace(",", " "), OF_NUMBERS, 0),
        ("source target\n0 1 0.5\n1 2 0.7\n2 3 1\n", "0|1 1|2 2|3", 0),
        ("0,1\n" + "\n".join(WORDS), OF_WORDS, 0),
        (",x,y\n0,a,b\n1,b,c\n", "a|b b|c", 0),
        ("Unnamed: 0,x,y\n" + numbered(NUMBERS), OF_NUMBERS, 0),
        ("id,gene1,gene2\n" + numbered(WORDS), OF_WORDS, 0),
        ("teacher,class,lessons\nT1,7A,3\nT1,7B,1\nT2,7A,1\n", "T1|7A T1|7B T2|7A", 0),
        ("caller,callee,start,end\nann,bo,10:00,10:05\nbo,cy,9:10,9:30\n", "ann|bo bo|cy", 0),
        ("# weight source target\n3 1 2\n1 2 3\n", "1|2 2|3", 0),
        ("| who | whom |\n|:--|--:|\n| a | b |\n| b | c |\n", "a|b b|c", 0),
        ("(0, 0) (1, 0) {}\n(0, 0) (0, 1) {'a': 1, 'b': 2}\n", "(0,_0)|(1,_0) (0,_0)|(0,_1)", 0),
        ("(0,1) (0,2)\n(0,2) (1,2)\n", "(0,1)|(0,2) (0,2)|(1,2)", 0),
        ("(0, (1, 2)),(3, 4)\n(3, 4),(5, 6)\n", "(0,_(1,_2))|(3,_4) (3,_4)|(5,_6)", 0),
        ("[0, 0] [0, 1]\n[0, 1] [1, 1]\n", "[0,_0]|[0,_1] [0,_1]|[1,_1]", 0),
        ("a,b\n10.0.0.1,10.0.0.2\n10.0.0.2,10.0.0.3\n", "10.0.0.1|10.0.0.2 10.0.0.2|10.0.0.3", 0),
        ("row,col,value\n0,1,3\n1,2,5\n", "0|1 1|2", 0),
        ("# FromNodeId\tToNodeId\n0\t1\n0\t2\n", "0|1 0|2", 0),
        ("0 1 5\n1 2 3\n2 3 4\n3 4 1\n", "0|1 1|2 2|3 3|4", 0),
        ("ann bo friend\nbo cy foe\ncy ann friend\nann di foe\n", "ann|bo bo|cy cy|ann ann|di", 0),
        ("source,target\na,b\nc,\n,d\nNew York,\na,\n", "a|b", 3),
        ("a b\nc\nd # alone\nb e\n", "a|b b|e", 2),
        ("a\nb\nc\nd\na b\n", "a|b", 2),
        ("Ann Lee\tBo Kim\nBo Kim\tCy\nDi Ray\t\nEd\n", "Ann_Lee|Bo_Kim Bo_Kim|Cy", 2),
        ("x\na\nb\nc\na b\nb c\n", "a|b b|c", 1),
        ("Report\nBy me\n2024\nhero,villain,weight\nAnn,Bo,1\n", "Ann|Bo", 0),
        ("user,item,type\n1,2,user\n2,3,item\n", "1|2 2|3", 0),
        ('"from","to"\n"a","b",3\n"b","c",4\n', "a|b b|c", 0),
        ("from to\n1 a b\n2 b c\n5 c d\n", "a|b b|c c|d", 0),
        ("1 2 NA\n2 3 0.5\n3 1 NA\n", "1|2 2|3 3|1", 0),
        ("a,b,{'weight': 1}\nb,c,{'weight': 2}\n", "a|b b|c", 0),
        ('"Lee, A" "Kim, B"\n"Kim, B" "Ray, C"\n', "Lee,_A|Kim,_B Kim,_B|Ray,_C", 0),
        ('"(0, 0)" "(0, 1)" 2\n"(0, 1)" "(1, 1)" 3\n', "(0,_0)|(0,_1) (0,_1)|(1,_1)", 0),
        ("Ann Lee,b,1\nBo Kim,b,2\nAnn Lee,c,3\n", "Ann_Lee|b Bo_Kim|b Ann_Lee|c", 0),
        ("0 1\n10.0.0.1 10.0.0.2\n10.0.0.2 10.0.0.3\n", "10.0.0.1|10.0.0.2 10.0.0.2|10.0.0.3", 0),
        ("cost,origin,dest\n7,a,x\n8,b,y\n", "a|x b|y", 0),
        ("id,V1,V2\n1,1,0\n2,2,0\n3,3,2\n", "1|0 2|0 3|2", 0),
        ("id,V1,V2\n1,1,3\n2,2,4\n3,2,3\n", "1|3 2|4 2|3", 0),
        ("caller,callee,start,end\na,b,10,15\nb,c,20,25\na,c,30,35\n", "a|b b|c a|c", 0),
        ("line,start,end\n7,a,x\n7,b,y\n", "a|x b|y", 0),
        ("roads of the town\n1 2\n2 3\n", "1|2 2|3", 0),
        ("Roads,2024,draft\nsource,target\na,b\n", "a|b", 0),
        ("sep=:\na:b\nb:c\n", "a|b b|c", 0),
        ("# Nodes: some Edges: many\n1 2\n", "1|2", 0),
        ("a b #note\nb c #later\n", "a|b b|c", 0),
        ("0,1,\na,b,\nb,c,\n", "a|b b|c", 0),
        ("u,v,w\n0,1,2\n1,0,2\n1,2,0\n", "0|1 1|2", 0),
        ("1 4 1\n2 4 1\n2 3 1\n1 3 1\n", "1|4 2|4 2|3 1|3", 0),
        ("1 0 1700000300\n2 0 1700000100\n3 1 1700000200\n", "1|0 2|0 3|1", 0),
        ("1 0 1700000300000\n2 0 1700000100000\n3 1 1700000200000\n", "1|0 2|0 3|1", 0),
        ("# source -> target\n1 2 5\n2 3 7\n1 3 7\n", "1|2 2|3 1|3", 0),
        ("# Format: u v\n1 2 5\n2 3 7\n1 3 7\n", "1|2 2|3 1|3", 0),
        ("month,day,origin,dest\n1,2,a,x\n1,1,b,y\n2,1,a,y\n", "a|x b|y a|y", 0),
        ("a -> b\nb -> c\nc -> a\n", "a|b b|c c|a", 0),
        ('a b {"w": 1}\nc d {"w": 2}\nd e {"w": 2}\n', "a|b c|d d|e", 0),
        ("0 1\n0 x\nx 1\n1 y\n", "0|1 0|x x|1 1|y", 0),
        ("a b\n\nb1 a1\n", "a|b b1|a1", 0),
        ("x,y,weight,note\na,b,1,p\nb,c,2,q\n", "a|b b|c", 0),
        ("Roads of the town\n-----\n1 2\n2 3\n", "1|2 2|3", 0),
        ("ann art 0.5\nbo law 0.7\ncy art 0.1\ndi law 0.2\n", "ann|art bo|law cy|art di|law", 0),
        ("a,b,\nb,c,2\nc,a,3\n", "a|b b|c c|a", 0),
        ("1 2 0.5\n2 3 1\n3 1 1\n1 4 2\n", "1|2 2|3 3|1 1|4", 0),
        ("# child parent km\n1 0 5\n2 0 3\n3 1 4\n", "1|0 2|0 3|1", 0),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_clear_table_needs_no_option_and_gets_no_warning(cleave, text, edges, lone):
    found, vertices, said = read(cleave, "g", text)
    assert found == edges_of(edges)
    assert vertices == len(frozenset().union(*found)) + lone
    assert not complaints(said)


@pytest.mark.parametrize(
    ("text", "remark", "edges"),
    [
        (numbered(WORDS), "column 1 seems to hold a row index", OF_WORDS),
        (numbered(NUMBERS, 101), "column 1 seems to hold a row index", OF_NUMBERS),
        ("2020-01-01 a b\n2020-01-02 b c\n", "column 1 seems to hold times", "a|b b|c"),
        ("0.5,a,b\n0.7,b,c\n", "column 1 seems to hold fractions", "a|b b|c"),
        ("year,buyer,seller\n1999,a,b\n2000,b,c\n", "share no labels", "a|b b|c"),
        ("source,target\n" + numbered(NUMBERS), "one field short", OF_NUMBERS),
        ("source,target\n0,1.0\n1,2.0\n", "like 1.0", "0|1 1|2"),
        ("from,to\na,b\nc,NA\n", '"NA" was read as a vertex', "a|b c|NA"),
        ("parent,child\nann,bo\nbo,cy\n", "a header", "ann|bo bo|cy"),
        ("#a b\nb c\n", "comments", "b|c"),
        ("source,target\n#TODO fix,later\nb,c\n", "for edges", "#TODO_fix|later b|c"),
        ("Title\n1 2\n", "a title", "1|2"),
        ("a b\nb c\nd", "cut short", "a|b b|c"),
        ("a,b\nb,c\nd,", "cut short", "a|b b|c"),
        ("1\t2\n2\t3\n4\t", "cut short", "1|2 2|3"),
        ("1 2\n2 3\n3\n", "cut short", "1|2 2|3"),
        ("id,from,to\n1,a,b\n2,b,c\n3,d", "cut short", "a|b b|c"),
        ("a,b\nb,c\nc,a\n(3 rows)\n", "footer", "a|b b|c c|a"),
        ("a b\n(edge 1 2)\nb c\n", "lacks its delimiter", "a|b b|c"),
        ("(1, 2) 7\n(2, 3) 7\n", "pair in brackets", "(1,_2)|7 (2,_3)|7"),
        ("Red Oak E1\nRed Elm E1\nOld Oak E2\n", "torn", "Red|Oak Red|Elm Old|Oak"),
        ("a b\nb c\nNew York a\nc a\na d\n", "torn", "a|b b|c New|York c|a a|d"),
        ("source target\na b\nNew York b\n", "line 3 has more words", "a|b New|York"),
        ("a b\nb c\n" * 1000 + "New York b\n", "line 2001 has more words", "a|b b|c New|York"),
        ("ann Room 1\nbo Room 2\ncy Room 1\n", "torn", "ann|Room bo|Room cy|Room"),
        ("0,1,1,2\n1,2,3,3\n", "a row of sources", "0|1 1|2"),
        ("a,b,c,c,d,d\nu,v,w,x,y,z\n", "a row of sources", "a|b u|v"),
        ("id,teacher,class\n1,T1,7A\n2,T1,7B\n3,T2,7A\n", "a row index", "T1|7A T1|7B T2|7A"),
        ("3,0,1\n2,0,4\n0,0,5\n4,1,2\n1,0,3\n5,3,5\n", "a row index", "3|0 2|0 4|1 1|0 5|3"),
        ("2,a,x\n0,a,y\n1,b,x\n", "pass --columns 2,3", "2|a 0|a 1|b"),
        ("5,a,b\n2,b,c\n9,c,d\n", "column 1 seems to hold a row index", "a|b b|c c|d"),
        ("from to\n2 1 5\n3 1 4\n4 2 5\n", "column 1 was taken for vertices", "2|1 3|1 4|2"),
        ("from to\n0 1 5\n1 2 1\n2 3 2\n", "column 1 was taken for vertices", "0|1 1|2 2|3"),
        ("from,to\n1,a,5\n2,b,4\n3,a,4\n", "column 1 was taken for a row index", "a|5 b|4 a|4"),
        ("1.1 2.1 1 2\n1.2 2.2 2 1\n", "seems to hold fractions", "1.1|2.1 1.2|2.2"),
        ("".join(f"9:3{i},{row}\n" for i, row in enumerate(NUMBERS)), "hold times", OF_NUMBERS),
        ("# source target\na b\nNew York b\n", "line 3 has more words", "a|b New|York"),
        ('1,"2,3"\n2,"1,3"\n3,"1,2"\n', "in one field", "1|2,3 2|1,3 3|1,2"),
        ("node,friends\n1,[2]\n2,[1]\n", "in one field", "1|[2] 2|[1]"),
        ("1,2,2,3,3,4\n2,3,4,4,5,5\n7,9,8,7,9,9\n", "a row of sources", "1|2 2|3 7|9"),
    ],
    ids=lambda value: str(value)[:14],
)
def test_each_guess_gets_a_warning(cleave, text, remark, edges):
    found, _, said = read(cleave, "g", text, "--quiet")
    assert found == edges_of(edges)
    assert remark in "".join(complaints(said))


@pytest.mark.parametrize(
    ("text", "status", "edges"),
    [
        ("follower,followee\nann,bo\nbo,cy\n", 0, "ann|bo bo|cy"),
        ("follower followee\nann bo\nbo cy\n", 0, "ann|bo bo|cy"),
        ("0,1,2\n3,4,1\n4,5,1\n", 0, "3|4 4|5"),
        ("0 1\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n", 0, "1|2 1|3 1|4 2|3 2|4 3|4"),
        ("0 1\n17 42\n42 99\n", 0, "17|42 42|99"),
        ("0 1 2\n0 2 0.5\n2 3 1.5\n", 0, "0|2 2|3"),
        ("0 1 2 3\n0 2 7 70\n2 3 7 80\n0 3 9 90\n2 4 8 80\n3 4 8 70\n", 0, "0|2 2|3 0|3 2|4 3|4"),
        ("".join(f"{i * i},{row}\n" for i, row in enumerate(NUMBERS)), 0, OF_NUMBERS),
        ("".join(f"{i * 3 % 8},{row}\n" for i, row in enumerate(NUMBERS)), 0, OF_NUMBERS),
        ("0,pp,7\n0,pd,8\n1,pp,9\n1,pp,7\n", 0, "0|7 0|8 1|9 1|7"),
        ("0,1 0,2\n0,2 1,2\n", 2, "0,1|0,2 0,2|1,2"),
        ("1.1.1.1 2.2.2.2 3.3.3.3\n0 1 1\n1 0 0\n1 0 0\n", 2, "1.1.1.1|2.2.2.2 1.1.1.1|3.3.3.3"),
        ("1 2 0 0 0\n2 1 3 0 0\n0 3 1 0 0\n0 0 0 1 4\n0 0 0 4 1\n", 0, "0|1 1|2 3|4"),
        ("4 5\n1 2\n2 3\n3 4\n1 3\n2 4\n", 0, "1|2 2|3 3|4 1|3 2|4"),
        (numbered(NUMBERS), 0, OF_NUMBERS),
        (numbered(["ann,1", "ann,2", "bo,1"], 7), 0, "ann|1 ann|2 bo|1"),
        ("source,target\n5,1,2\n3,2,3\n", 0, "1|2 2|3"),
        ("1999,a,b\n1999,b,c\n2000,c,a\n", 0, "a|b b|c c|a"),
        ("1 2 3\n2 1 3\n3 1 4\n4 3 2\n", 0, "1|2 1|3 2|3 3|4 4|2"),
        ("1 pp 2\n2 pp 3\n3 pp 1\n1 pd 4\n", 0, "1|2 2|3 3|1 1|4"),
        ("a b\t0.5\nb c\t0.7\n", 2, "a|b b|c"),
        ("a pp b\na pp c\n", 2, "a|b a|c"),
        ("a pp b\nb pp c d\nc pd a\n", 2, "a|b b|c b|d c|a"),
        ("a,likes,b\nb,knows,c\n", 2, "a|b b|c"),
        ("road a b\nroad b c\nroad c a\n", 0, "a|b b|c c|a"),
        (numbered(NUMBERS[:5]) + numbered(NUMBERS[5:] + NUMBERS[:2]), 0, OF_NUMBERS),
        (",x,y,z\na,1,0,0\nb,0,1,1\nc,1,0,1\nd,0,0,1\ne,0,1,0\n", 2, "a|x b|y b|z c|x c|z d|z e|y"),
        ("0 0 4 1\n1 0 1 4\n2 1 3 3\n3 0 3 1\n", 0, "0|4 0|1 1|3 0|3"),
        ("a,b,c,d\n1,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,1\n", 2, "a|b b|c c|d"),
        ("a b c\nb c\nc d\nd a\n", 0, "a|b a|c b|c c|d d|a"),
        ("a,b,c,\nb,a,c,d\nc,a,b,\nd,b,e,\ne,d,,\n", 2, "a|b a|c b|c b|d d|e"),
        ("0,1000000001,1000000002\n1,1000000001,1000000003\n2,1000000002,1000000003\n", 0, OF_IDS),
        ("a,b,c,\nb,c,d,e\nc,d,,\n", 0, "a|b a|c b|c b|d b|e c|d"),
        ("e 1 2\ne 2 3\n", 2, "1|2 2|3"),
        ("1 2 3 4\n2 1\n3 1 4\n", 2, "1|2 1|3 1|4 3|4"),
        ("1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", 2, "1|2 1|3 1|4 2|3 2|4 3|4"),
        ("1: 2 3\n2: 1 3\n", 2, "1|2 1|3 2|3"),
        ("a b c d\nb c e\nc d\n", 2, "a|b a|c a|d b|c b|e c|d"),
        ("0 1 1\n1 0 1\n1 1 0\n", 2, "0|1 0|2 1|2"),
        ("0,2,3,0\n2,0,0,1\n3,0,0,4\n0,1,4,0\n", 2, "0|1 0|2 1|3 2|3"),
        ("a,b,c\n0,1,1\n1,0,0\n1,0,0\n", 2, "a|b a|c"),
        ("9 8\n" + numbered(range(2, 10), 1, " "), 2, numbered(range(2, 10), 1, "|")),
    ],
    ids=lambda value: str(value)[:14],
)
def test_the_suggested_option_gives_the_graph_that_was_meant(cleave, text, status, edges):
    outcome = cleave("info", cleave.write("g", text))
    assert outcome.status == status
    option = re.search(r"pass (--\w+ [\w,]+( --\w+)?)", outcome.stdout + outcome.stderr).group(1)
    found, _, said = read(cleave, "g", text, *option.split())
    assert {frozenset(v.split("/")[-1] for v in edge) for edge in found} == edges_of(edges)
    assert "pass --" not in said


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(9),
        nx.cycle_graph(2100),
        nx.balanced_tree(2, 3),
        nx.complete_graph(6),
        nx.Graph([(0, 1), (2, 3), (4, 5)]),
        nx.Graph([(0, 1), (1, 2), (1, 3), (1, 4), (4, 5)]),
    ],
    ids=["path", "long cycle", "tree", "complete", "matching", "tree from a leaf"],
)
def test_an_edge_list_that_starts_with_0_1_gets_no_warning(cleave, graph):
    text = "".join(f"{u} {v}\n" for u, v in sorted(graph.edges, key=max))
    assert text.startswith("0 1\n")
    assert not complaints(cleave("info", "-", stdin=text).stdout)


@pytest.mark.parametrize(
    ("text", "edges", "condition"),
    [
        ("0,1\n1,2\n", "0|1 1|2", "only if it names the columns 0, 1, ..., as pandas does"),
        (
            "1 0 5\n2 0 3\n3 1 4\n4 1 2\n",
            "1|0 2|0 3|1 4|1",
            "read from columns 1 and 2; only if they are in columns 2 and 3 instead",
        ),
    ],
)
def test_a_warning_on_a_correct_file_says_when_its_option_is_right(cleave, text, edges, condition):
    found, _, said = read(cleave, "g", text)
    assert found == edges_of(edges)
    assert condition in said


@pytest.mark.parametrize(
    "rows",
    [
        [(0, 6, 7), (1, 5, 5), (2, 7, 6), (3, 5, 2)],
        [(2 * i, 2 * i + 1, i) for i in range(30)],
        [(0, 1), (1, 2), (2, 3, 4), (3, 4, 9), (4, 5, 2)],
    ],
    ids=["small weights", "matching with times", "path with some weights"],
)
def test_rising_sources_stay_the_sources(cleave, rows):
    text = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    assert read(cleave, "g", text)[0] == {frozenset(map(str, row[:2])) for row in rows}


@pytest.mark.parametrize(
    ("text", "columns", "edges"),
    [
        ("teacher,room,class,hours\nT1,R1,7A,2\nT2,R1,7B,1\n", "teacher,class", "T1|7A T2|7B"),
        ("student,course,credits\n17,Art,3\n12,Law,3\n", "1,2", "17|Art 12|Law"),
        ("user,item,price\n1,17,3\n2,12,5\n3,17,3\n", "1,2", "1|17 2|12 3|17"),
        ("id,user,item\n1,10,7\n2,11,5\n3,12,7\n", "2,3", "10|7 11|5 12|7"),
        ("Target,Weight\na,1\nb,2\n", "1,2", "a|1 b|2"),
        ("id,boss,team\n1,3,7\n2,3,8\n3,1,7\n4,1,8\n", "id,boss", "1|3 2|3 4|1"),
        (" x y z\n0 a k p\n1 b l q\n2 c m p\n", "x,z", "a|p b|q c|p"),
    ],
)
def test_unclear_columns_are_listed_and_none_is_suggested(cleave, text, columns, edges):
    said = refusal(cleave, text)
    assert "choose two with --columns," in said
    assert all(f'"{name}" (' in said for name in re.findall(r"\w+", text.split("\n")[0]))
    assert read(cleave, "g", text, "--columns", columns)[0] == edges_of(edges)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('a,b\nb,c\nc,d\nd,"e\n', "not closed"),
        ("source,target,w\na,b,1\n,,2\n", "bad:3: an edge needs two labels"),
        ("a b\nb c\nc d\nd,e\n", "bad:4: an edge needs two labels"),
        ("a\nb\nc\n", "no row has two"),
        ("Ann Lee E1 {}\nBo Kim E1 {}\n", "torn"),
        ("(1, 2)\n(2, 3)\n", "leave out the brackets"),
        ("from,to\nSmith, J,Lee\nLee,Kim\n", "bad:2: this row has more columns"),
        ("0,0,0,1,2,3\n1,2,3,2,4,4\n", "transpose"),
        ("1\u00a02\n", "no-break"),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_malformed_table_names_the_cause(cleave, content, cause):
    assert cause in refusal(cleave, content)


def test_info_and_a_run_say_how_the_table_was_read(cleave):
    text = ",from,to,when\n0,a,b,2020-01-01\n1,b,c,2020-01-02\n2,c,a,2020-01-02\n"
    lines = (
        'table     commas, a header; ends in columns 2 "from" and 3 "to"; first edge "a" - "b"\n'
        "          other columns: 1 (a row index), 4 (times)\n"
    )
    assert lines in cleave("info", "-", stdin=text).stdout
    assert lines in read(cleave, "g", text)[2]
    assert 'spaces, no header; ends in columns 1 and 2; first edge "1" - "2"\n' in (
        cleave("info", "-", stdin="1 2\n").stdout
    )


def test_a_lone_vertex_keeps_its_side_and_needs_no_weight(cleave):
    text = "source,target,w\n1,1,5\n2,,\n,2,\n"
    said = cleave("info", "-", "--bipartite", "--weights", "w", stdin=text).stdout
    assert "vertices  4\nedges     1\n" in said


@pytest.mark.parametrize(
    "forms", [("Zo\u00eb", "Zoe\u0308"), ("Zoe\u0308", "Zo\u00eb"), ("\u212b", "A\u030a")]
)
def test_two_unicode_forms_of_a_name_are_one_vertex(cleave, forms):
    first, second = forms
    found, vertices, said = read(cleave, "g", f"{first} a\n{second} b\nZoe a\n")
    assert (found, vertices) == (edges_of(f"{first}|a {first}|b Zoe|a"), 4)
    assert "Unicode form" in said
    result = cleave.write("r.tsv", f"source\ttarget\tcolor\n{second}\ta\t0\n")
    assert cleave("verify", "edge-color", cleave.write("g", f"{first} a\n"), result).status == 0


def test_a_table_of_another_shape_gets_no_advice_about_a_header(cleave):
    text = "Red Fir White Oak\nWhite Elm Old Oak\nOld Ash White Elm\nWhite Ash Red Oak\n"
    outcome = cleave("info", cleave.write("g", text))
    assert "torn apart" in outcome.stdout + outcome.stderr
    assert "--header" not in outcome.stdout + outcome.stderr


@pytest.mark.parametrize(
    ("text", "options", "warning"),
    [
        ("# source,target\n1,2\n2,3\n", "--header yes", None),
        ("# left\tright\n1\t2\n2\t3\n", "--header yes", "a comment as header"),
        ("# u v\n1 2 {}\n2 3 {}\n", "--header yes", "a comment as header"),
        ("# roads, new\nleft,right\n1,2\n2,3\n", "--header yes", None),
        ("# all our roads\n2 1\n1 2\n2 3\n", "--header yes", "leave out --header yes"),
        ("#kind,x,y\n7,1,2\n7,2,3\n", "--columns x,y", None),
        ("# layer,source,target\n7,1,2\n8,2,3\n", "", None),
        ("#source,target\n1,2\n#off,2\n2,3\n", "--header yes", "taken for comments"),
    ],
)
def test_the_header_may_be_a_comment(cleave, text, options, warning):
    found, _, said = read(cleave, "g", text, *options.split())
    assert found == edges_of("1|2 2|3")
    assert warning in "".join(complaints(said)) if warning else not complaints(said)


RING = "".join(
    f"{a},{b}\n" for a, b in nx.cycle_graph("ash box elm fir oak tea yew bay".split()).edges
)


@pytest.mark.parametrize(
    ("top", "rows", "is_header", "warning"),
    [
        ("follower,followee", RING, True, "pass --header no"),
        ("giver taker", RING.replace(",", " "), True, "pass --header no"),
        ("Mentor,Pupil", RING, True, None),
        ("teacher,class", "Ann,7a\nAnn,7b\nBob,7a\nBob,7b\n", True, "pass --header no"),
        ("ivy,gum", RING * 300 + "gum,ash\n", False, "pass --header yes"),
        ("ivy,gum", "".join(f"a{i},b{i}\n" for i in range(9)), False, "pass --header yes"),
        ("ivy,gum", "ash,box\nbox,elm\nelm,ash\n", False, "pass --header yes"),
        ("ivy,gum,near", RING.replace("\n", ",near\n"), False, "pass --header yes"),
        ("x,y", RING, False, "pass --header yes"),
    ],
    ids=lambda value: str(value)[:14],
)
def test_words_that_never_come_again_are_a_header(cleave, top, rows, is_header, warning):
    found, _, said = read(cleave, "g", f"{top}\n{rows}")
    meant = rows.splitlines() if is_header else [top, *rows.splitlines()]
    assert found == {frozenset(re.split("[, ]", row)[:2]) for row in meant}
    assert warning in "".join(complaints(said)) if warning else not complaints(said)


@pytest.mark.parametrize(
    ("rows", "edges"),
    [
        ("2,1,3\n3,1,2\n4,3,1\n5,3,2\n", "2|1 3|1 4|3 5|3"),
        ("1,0,12\n2,0,1\n3,1,30\n4,2,2\n", "1|0 2|0 3|1 4|2"),
        ("1,,9\n2,1,4\n3,1,8\n4,2,1\n", "2|1 3|1 4|2"),
        ("17,10,10\n12,10,12\n11,12,17\n", "17|10 12|10 11|12"),
    ],
)
def test_a_tree_with_numbers_is_read_from_its_first_two_columns(cleave, rows, edges):
    assert read(cleave, "g", "employee,manager,years\n" + rows)[0] == edges_of(edges)


def test_a_row_index_that_could_be_a_tree_is_refused(cleave):
    assert "unclear which" in refusal(cleave, "edge,x,y\n" + numbered(NUMBERS, 1))
    assert "unclear which" in refusal(cleave, "edge,x,y\n0,2,3\n1,2,4\n2,3,4\n")


PAIRS = [tuple(int(v) + 1 for v in row.split(",")) for row in NUMBERS]


def each_edge(row):
    return "".join(row.format(u, v, i) + "\n" for i, (u, v) in enumerate(PAIRS))


def each_vertex(row):
    graph = nx.Graph(PAIRS)
    return "".join(row.format(v, " ".join(f"<{u}>" for u in graph[v])) + "\n" for v in graph)


METADATA = "<NUMBER OF ZONES> 6\n<NUMBER OF NODES> 6\n<NUMBER OF LINKS> 8\n<END OF METADATA>\n\n"
NO_TABLES = {
    "sndlib": "?SNDlib native format; type: network; version: 1.0\nNODES (\n"
    + each_vertex("  N{0} ( 1.5 {0}.25 )")
    + ")\nLINKS (\n"
    + each_edge("  L{2} ( N{0} N{1} ) 0.00 0.00 ( 40.00 1.00 )")
    + ")\n",
    "tntp": METADATA + "~ tail head capacity length ;\n" + each_edge("{0} {1} 250.5 6 ;"),
    "tntp trips": METADATA + each_edge("Origin {0}\n {1} : 10.0; {0} : 0.0;"),
    "rocketfuel": each_vertex("{0} @Perth,+Australia + bb\t(3) -> {1} =r{0}.net r0"),
    "rocketfuel with spaces": each_vertex("{0} @? + (3) -> {1} =r{0}.net r0"),
    "steinlib": "33D32945 STP File\nSECTION Graph\nNodes 6\nEdges 8\n"
    + each_edge("E {0} {1} 5")
    + "END\nSECTION Terminals\nT 1\nEND\n",
    "yaml": "edges:\n" + each_edge("  - source: {0}\n    target: {1}"),
    "tsplib": "NAME : six\nTYPE : HCP\nDIMENSION : 6\nEDGE_DATA_SECTION\n" + each_edge("{0} {1}"),
    "brite": "Topology: ( 6 Nodes, 8 Edges )\nModel (1 - RTWaxman): 6 10\nNodes: ( 6 )\n"
    + each_vertex("{0} 7{0} 12 2 2 -1 RT_NODE")
    + "Edges: ( 8 )\n"
    + each_edge("{2} {0} {1} 2.5 0.1 10.0 -1 -1 E_RT U"),
    "lemon": "@nodes\nlabel\n"
    + each_vertex("{0}")
    + "@arcs\n\t\tlabel\tcapacity\n"
    + each_edge("{0}\t{1}\t{2}\t16")
    + "@attributes\nsource 1\ntarget 6\n",
    "lemon with coordinates": "@nodes\nlabel coords title\n"
    + each_vertex('{0} (1{0},20) "node {0}"')
    + "@arcs\n    capacity\n"
    + each_edge("{0} {1} 16"),
    "lemon with many nodes": "@nodes\nlabel\n"
    + "".join(f"{v}\n" for v in range(2500))
    + "@edges\n -\n"
    + each_edge("{0} {1}"),
    "tulip": '(tlp "2.0"\n(nodes 1 2 3 4 5 6)\n' + each_edge("(edge {2} {0} {1})") + ")\n",
    "tulip with properties": '(tlp "2.3"\n(nb_nodes 6)\n;(nodes <node_id> <node_id> ...)\n'
    + "(nodes 1..6)\n(nb_edges 8)\n;(edge <edge_id> <source_id> <target_id>)\n"
    + each_edge("(edge {2} {0} {1})")
    + '(property 0 layout "viewLayout"\n'
    + each_vertex('(node {0} "({0},2,0)")')
    + ")\n)\n",
    "vna": "*Node data\nID gender age\n"
    + each_vertex("p{0} female 3{0}")
    + "*Tie data\nfrom to strength\n"
    + each_edge("p{0} p{1} 1"),
    "vna with commas": "*node data\nID, age\n"
    + each_vertex('"p{0}", 3{0}')
    + "*tie data\nfrom, to, strength\n"
    + each_edge('"p{0}", "p{1}", 1'),
    "vna with two columns": "*Node data\nID role\n"
    + each_vertex("p{0} clerk")
    + "*Tie data\nFROM TO\n"
    + each_edge("p{0} p{1}"),
    "ns-2": "set ns [new Simulator]\n"
    + each_vertex("set n{0} [$ns node]")
    + each_edge("$ns duplex-link $n{0} $n{1} 1Mb 10ms DropTail"),
    "ns-2 with traffic": "set ns [new Simulator]\nproc finish {} {\n  global ns\n  exit 0\n}\n"
    + "for {set i 1} {$i < 7} {incr i} {\n  set n($i) [$ns node]\n}\n"
    + each_edge("$ns duplex-link $n({0}) $n({1}) 1Mb 10ms DropTail")
    + 'set tcp [new Agent/TCP]\n$tcp set class_ 2\n$ns at 5.0 "finish"\n$ns run\n',
}


@pytest.mark.parametrize("name", NO_TABLES)
def test_a_file_that_is_no_table_is_refused(cleave, name):
    said = refusal(cleave, NO_TABLES[name])
    assert "no table" in said
    assert "quotes" not in said


@pytest.mark.parametrize(
    ("text", "edges", "lone"),
    [
        ("$AAPL ann 3\n$IBM ann 1\n$IBM bo 2\n", "$AAPL|ann $IBM|ann $IBM|bo", 0),
        ("$a $b 2\n$b $c\n$c $a\n", "$a|$b $b|$c $c|$a", 0),
        ("@ann @bo\n@bo @cy\n@di\n@ed\n@cy @ann\n", "@ann|@bo @bo|@cy @cy|@ann", 2),
        ("source a 3\na target 2\nsource target 1\n", "source|a a|target source|target", 0),
        ("1 art\n2 law\nbio\nzoo\n3 art\n", "1|art 2|law 3|art", 2),
        ("ann 1\nbo 2\ncy\ndi\ned 1\n", "ann|1 bo|2 ed|1", 2),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_table_may_resemble_code_or_sections(cleave, text, edges, lone):
    found, vertices, _ = read(cleave, "g", text)
    assert (found, vertices) == (edges_of(edges), len(frozenset().union(*found)) + lone)


@pytest.mark.parametrize("row", ["n{0};n{1},4", "{0},{1};4", "{0}|{1} 0.5", "n{0} n{1},7"])
def test_two_delimiters_in_a_row_are_refused(cleave, row):
    assert "two different delimiters" in refusal(cleave, each_edge(row))


@pytest.mark.parametrize("row", ["{0} {1} : 5 6 7", "{0},{1},a -> b", "{0} {1} met ( at ) school"])
def test_signs_beside_two_ends_leave_a_table_as_it_is(cleave, row):
    assert read(cleave, "g", each_edge(row))[0] == {frozenset(map(str, pair)) for pair in PAIRS}


def test_an_edge_may_have_the_names_of_a_commented_header(cleave):
    assert read(cleave, "g", "# u v\nu w\nu v\nv w\n")[0] == edges_of("u|w u|v v|w")
