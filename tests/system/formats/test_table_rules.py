"""Each row is a file that one condition of the table reader exists for.

In a file, "/" ends a line. In a list of edges, "a|b" is an edge and "_" is a space.
"""

import pytest


def prepare(cleave, text, options):
    name = "g.csv" if options == ".csv" else "g"
    path = cleave.write(name, text.replace("/", "\n") + "\n")
    return path, [] if options == ".csv" else options.split()


def read(cleave, text, options):
    """The edges, and the lines that say how the file was read."""
    path, words = prepare(cleave, text, options)
    outcome = cleave.run("edge-color", path, "--vertices-per-process", 999, *words)
    return {frozenset(row[:2]) for row in outcome.rows}, outcome.stderr.splitlines()


def edges_of(text):
    return {frozenset(edge.replace("_", " ").split("|")) for edge in text.split()}


def first_two(text, delimiter):
    """The edges of a table that has nothing but edges, in its first two columns."""
    return " ".join("|".join(row.split(delimiter)[:2]).replace(" ", "_") for row in text.split("/"))


def plain(text, delimiter=","):
    return text, "", first_two(text, delimiter)


RING = "ash,box/box,elm/elm,fir/fir,oak/oak,tea/tea,yew/yew,bay/bay,ash"
NUMBERS = "1 2/1 3/1 4/2 3/2 6/3 5/4 5/5 6"
OF_RING, OF_NUMBERS = first_two(RING, ","), first_two(NUMBERS, " ")
PURCHASES = "/".join(f"user{u},item{i}" for u in range(4) for i in range(2))
WEIGHTED = NUMBERS.replace("/", " 9/") + " 9"

CLEAR = [
    # Delimiters
    plain('12" pipe,tee/12" pipe,cap'),
    plain('disk 5",box/disk 5",bag'),
    ('ann "Lee, A"/bob "Lee, A"', "", "ann|Lee,_A bob|Lee,_A"),
    ('"Lee, A" ann/"Lee, A" bob', "", "ann|Lee,_A bob|Lee,_A"),
    ("Room 12\tann/Room 14\tann", "", "Room_12|ann Room_14|ann"),
    ("Room 12,ann/Room 14,ann", "", "Room_12|ann Room_14|ann"),
    (":(\tsad face/:)\tsad face/:)\tgrin", "", ":(|sad_face :)|sad_face :)|grin"),
    ("Ann Lee\tart/Bo Kim\tart", "", "Ann_Lee|art Bo_Kim|art"),
    ("New York\t5/Rome\t5/San Jose\t7", "", "New_York|5 Rome|5 San_Jose|7"),
    ("1\t2\t7/1\t3\t8/3\t2\t7", "", "1|2 1|3 3|2"),
    ("b\tc/a b/c\ta/c\td", "", "a|b b|c c|a c|d"),
    ("1\t2/2\t3/3\t1/3 4\t", "", "1|2 2|3 3|1 3|4"),
    ("(0, 1);(0, 2);6/(0, 0);(0, 1);1", "", "(0,_1)|(0,_2) (0,_0)|(0,_1)"),
    ("(0, 0);(0, 1)/(0, 1);(1, 1)/(2, 2)/(3, 3)", "", "(0,_0)|(0,_1) (0,_1)|(1,_1)"),
    ("Old Oak Lane,Elm/Old Oak Lane,Fir Way", "", "Old_Oak_Lane|Elm Old_Oak_Lane|Fir_Way"),
    ("Roads/By me/Draft/from,to/a,b", "", "a|b"),
    ("from to/a,1 b,2/b,2 c,3", "", "a,1|b,2 b,2|c,3"),
    ("a,b c,1/e,b c,2", ".csv", "a|b_c e|b_c"),
    ("a b/b c", ".csv", "a|b b|c"),
    ("1 2\t5/3 4\t5", "--format tsv", "1_2|5 3_4|5"),
    ("sep=1,b/b,c/c,sep=1", "", "sep=1|b b|c c|sep=1"),
    ("Roads, new/By me, 2020/Draft, 2/from;to/a;b", "", "a|b"),
    (
        "x,y/0,(0, 0),(0, 1)/1,(0, 1),(1, 0)/2,(0, 0),(1, 0)",
        "--header yes",
        "(0,_0)|(0,_1) (0,_1)|(1,_0) (0,_0)|(1,_0)",
    ),
    # Comments and rules
    ("# our roads/# x y/1 2/2 3", "--columns x,y", "1|2 2|3"),
    ("# roads, new/giver,taker/ann,bob/bob,cyd", "--header yes", "ann|bob bob|cyd"),
    ("a b/b c/=====", "", "a|b b|c"),
    ("x  y/== ==/ab bc/bc cd", "", "ab|bc bc|cd"),
    ("|a|b|/|-|-|/|1|2|/|2|3|", "", "1|2 2|3"),
    ("#école #été/#été #île", "", "#école|#été #été|#île"),
    ("#a b/b #a/b c", "", "#a|b b|c"),
    ("#Nodes 3 Edges 2/1 2/2 3", "", "1|2 2|3"),
    ("#made today/1 2/2 3", "", "1|2 2|3"),
    ("from,to/C,#/D,#", "", "C|# D|#"),
    (
        "who tag/ann #art/bob #art/ann #law/bob #law",
        "--header yes",
        "ann|#art bob|#art ann|#law bob|#law",
    ),
    ("# id,start,end/1,1,2/2,3,4/3,2,4", "", "1|2 3|4 2|4"),
    ("# from,to,via/a,b,c/c,d,a/c,a,e", "--columns 1,3", "a|c c|e"),
    ("# source,target/a,b/b,c,5/c,a", "", "a|b b|c c|a"),
    ("% sym/% id from to/7 1 2/8 2 3", "--columns from,to", "1|2 2|3"),
    # Counts
    plain("4 1/2 1/3 1", " "),
    plain("6 7/" + NUMBERS, " "),
    plain("6 5 8/" + WEIGHTED, " "),
    ("6 6 5 8/" + WEIGHTED.replace("9", "9 9"), "", OF_NUMBERS),
    ("6 8/" + NUMBERS, "--header no", "6|8 " + OF_NUMBERS),
    ("from to/6 8/" + NUMBERS, "", "6|8 " + OF_NUMBERS),
    # Titles and headers
    ("Roads from A to B/1 2/2 3", "", "1|2 2|3"),
    ("source,target,note/a,b/b,c", "", "a|b b|c"),
    ("Roads/-----/from,to/a,b", "", "a|b"),
    ("Roads/x,y/1,2/2,3", "--header yes", "1|2 2|3"),
    ("x,y/1,2/2,3", "--header no --columns x,y", "1|2 2|3"),
    ("7 8 9//1 2/2 3/3 1/1 4/2 4", "", "7|8 1|2 2|3 3|1 1|4 2|4"),
    ('"from" "to"/"r1" "a" "b"/"r2" "b" "c"', "", "a|b b|c"),
    ('"from" "to" "km"/"r1" "a" "1" 2.5/"r2" "b" "1" 1.5', "", "a|1 b|1"),
    (
        " from to/" + "/".join(f"{i % 6} {row}" for i, row in enumerate(NUMBERS.split("/") * 2)),
        "",
        OF_NUMBERS,
    ),
    ("gene1,gene2,year/0,1,2001/0,2,2002/0,3,2001", "", "0|1 0|2 0|3"),
    ("x,y,weight/1,2,5/3,4,7/5,6,2", "", "1|2 3|4 5|6"),
    ("x,y,weight,team/1,2,25,25/3,4,27,27/1,4,22,22/4,2,25,25", "", "1|2 3|4 1|4 4|2"),
    ("key;from;to/e0;n0;n1/e1;n2;n3", "", "n0|n1 n2|n3"),
    ("id;start;end/1;0;5/2;0;4/3;1;5/4;1;3/5;2;3", "", "0|5 0|4 1|5 1|3 2|3"),
    ("x,y,value1,value2/1,2,5,6/2,3,7,8/3,1,5,9/1,4,9,11", "", "1|2 2|3 3|1 1|4"),
    ("from to kind/a b road 5/b c rail", "", "a|b b|c"),
    ("from,to/a,b,5/b,c,6", "", "a|b b|c"),
    plain("0 1/1 5/5 6", " "),
    (" 0 1/ 0 2/ 1 2", "", "0|1 0|2 1|2"),
    plain("n10,n11/" + "/".join(f"n{i},n{(i + 1) % 8}" for i in range(8))),
    ("n8,n9,5//n1,n2/n2,n3", "", "n8|n9 n1|n2 n2|n3"),
    ("source,rival/1,2/2,3", "", "1|2 2|3"),
    plain("2024-03-01,2024-03-02/2024-03-02,2024-03-05"),
    # Row indexes and other columns
    plain("v1.0,v1.1/v1.1,v1/v1,v2"),
    plain("3,a,x,5/8,b,y,3/7,b,x,3"),
    plain("1,a,x/1,b,x/1,c,y/3,a,z"),
    plain("2,a,5/0,a,6/1,b,5"),
    plain("2,8,x/0,7,y/1,7,z"),
    plain("2,7,5/0,8,6/1,7,6"),
    ("x\tnote\ty/a\t\tb/b\t\tc/c\t\ta", "--format tsv --header yes", "a|b b|c c|a"),
    ("1.0,2.0/2.0,3.0", "", "1.0|2.0 2.0|3.0"),
    ("1,2.0/2,3.0", "--bipartite", "1|2.0 2|3.0"),
    plain("v1,1.0/v2,1"),
    plain("1.0,v1/1,v2"),
    # Tables that resemble another shape
    plain("Ann Lee;art;1/Ann Lee;law/Bob Ray;art;2/Bob Ray;law", ";"),
    plain("ann;art;x/ann;7/bob;art;x/bob;9/cyd;5;x/cyd;art;y", ";"),
    plain("ann bob,art/bob cyd,law/dan,art"),
    plain("v1.0,v2/v2,v1/v1.0,7/v2,7"),
    plain("1 2/0 3/2 0", " "),
    plain("ann,Re: art/bob,Re: art/ann,Re: law"),
    plain("as1 2001:db8::/as2 2001:db8::/as1 2002::", " "),
    ("1,2/2,3/3,1/1,4/5,,/6,,", "", "1|2 2|3 3|1 1|4"),
    plain("ann;art;$5/ann;law;$7/bob;art;$5/bob;law", ";"),
    plain("ann;art;(new)/ann;law;(old)/bob;art;(new)/bob;law", ";"),
    plain("e,a/e,b/e,c"),
    plain("ann,art,1,2,3,p = 1/bob,art,1,2,3,p = 2/ann,law,1,2,3,p = 1/bob,law,1,2,3,p = 5"),
    plain("ann,art,x/bob,law,y/cyd,zoo,z/dan,art,w"),
    plain("a,b,1,2,3,4/a,c,1,2,3,4/a,d,5,6,7,8"),
    plain("Ann Lee,art/Lee Kim,law/Bob Ray,art"),
    plain("Ann Lee,art/Lee Kim,law/Kim Ray,art/Bob Fox,law/Cyd Doe,art/Dan Poe,law"),
    plain("ann 7 1/bob 7 2/cyd 7 1", " "),
    plain("0;2;6/0;3;7/0;1;3/0;4;5", ";"),
    plain("e,1,5/f,1,6/f,2,5/e,2,7"),
    plain("3,0,2/5,0,3/5,1,2/7,0,4"),
    plain("n1,n3,7/n1,n4,3/n0,n3,8/n0,n4,6"),
    plain("bob;art;p/bob;law;q/cyd;zoo;r", ";"),
    plain("ann,art,x/ann,law,y/bob,art,x/bob,law,y"),
    plain("ann,art,x/ann,law,y/bob,art,z/bob,law,"),
    plain("ann,bob,x/bob,cyd,y/cyd,bob,z/ann,cyd,w"),
    plain("3,0,5/0,2,3/1,2,4"),
    plain("4,0,0/2,0,1/0,4,1/2,4,0/1,4,1/1,2,0"),
    plain("2 1 3.0/1 3/4 3 2.0/3 2", " "),
    plain("a,b,c,d,e,f/a,c,b,d,e,f/b,c,d,e,f,a/c,d,a,b,e,f"),
    plain("ann;bo;art/bo;cy/cy;ann/cy;di", ";"),
    plain("a,x,k: 1,2,3,4/b,x,k: 1,2,3,4/a,y,k: 1,2,3,4/b,y,k: 5,2,3,4"),
]

DOUBTFUL = [
    ("6 6 8/" + WEIGHTED, "", OF_NUMBERS, "taken for counts"),
    ("3 3 2/1 2 5/2 3 5", "", "1|2 2|3", "taken for counts"),
    ("from,to/a,NA/b,x", "--bipartite", "a|NA b|x", "NA"),
    ("from,to/NA,x/b,x", "--bipartite", "NA|x b|x", "NA"),
    ("from,to/#off,x/a,b/b,c", "", "#off|x a|b b|c", "taken for edges"),
    ("a,b/b,c/c,a/3 rows/by me/a,d", "", "a|b b|c c|a a|d", "footer"),
    ("from to/a b/New York b/San Jose b", "", "a|b New|York San|Jose", "more words"),
    ("birch,ash/50575,ash/22177,birch", "", "birch|ash 50575|ash 22177|birch", "--header yes"),
    ("ivy,x/" + RING, "", "ivy|x " + OF_RING, "--header yes"),
    ("x,ivy/" + RING, "", "ivy|x " + OF_RING, "--header yes"),
    ("ivy,gum,tree/" + RING, "", "ivy|gum " + OF_RING, "torn"),
    ("Ann,Ben/cyd,dan/dan,eve", "", "Ann|Ben cyd|dan dan|eve", "--header yes"),
    ("MAP2,MAP3/cyd,dan/dan,eve", "", "MAP2|MAP3 cyd|dan dan|eve", "--header yes"),
    ("Anna,Emma/cyd,dan/dan,eve", "", "Anna|Emma cyd|dan dan|eve", "--header yes"),
    ("Anna,Jakb/cyd,dan/dan,eve", "", "Anna|Jakb cyd|dan dan|eve", "--header yes"),
    ("Lisa,Lise/cyd,dan/dan,eve", "", "Lisa|Lise cyd|dan dan|eve", "--header yes"),
    ("TP1,TP21/cyd,dan/dan,eve", "", "TP1|TP21 cyd|dan dan|eve", "--header yes"),
    ("giver taker/0 1 3/1 1 4/2 2 3", "", "1|3 1|4 2|3", "one field short"),
    ("from to/0 4 5/2 1 4/3 2 5", "", "0|4 2|1 3|2", "taken for vertices"),
    ("1 n1 n0 7/2 n2 n0 4/3 n3 n1 5", "", "n1|n0 n2|n0 n3|n1", "a row index"),
    ("1 n0 n3 5.9/2 n1 n2 2.6/3 n1 n3 5.4", "", "1|n0 2|n1 3|n1", "a row index"),
    ("1 2 1/3 4 4/5 6 5", "", "1|2 3|4 5|6", "share no labels"),
    ("1 3 4/7 1 3/9 2 3/5 1 2", "", "1|3 7|1 9|2 5|1", "share few labels"),
    ("1,1,0/2,2,0/3,3,2/4,5,3", "", "4|5", "a row index"),
    ("a,0.5,b/b,0.7,c/a,0.9,c", "", "a|b b|c a|c", "column 2 seems to hold fractions"),
    ("2024-03-01T10:00,a,b/2024-03-01T11:00,b,c", "", "a|b b|c", "times"),
    ("0 1 0 {'w': 1}/1 2 0 {'w': 7}/2 3 2 {'w': 2}/3 4 3 {'w': 1}", "", "0|1 1|2 2|3 3|4", "index"),
    ("a,0,1,2,1/b,3,1,1,0/c,1,1,0,4/d,2,2,2,2", "", "a|0 b|3 c|1 d|2", "matrix"),
    ("1,2,3,4,5,6/2,7,8,9,1,3/3,7,7,8,9,9/4,9,8,7,6,5", "", "1|2 2|7 3|7 4|9", "adjacency lists"),
    ("root,1000/" + NUMBERS.replace(" ", ","), "", "root|1000 " + OF_NUMBERS, "--header yes"),
    ("ann bob 5/1 2/2 3/3 1", "", "ann|bob 1|2 2|3 3|1", "--header yes"),
    (
        "from to/0 9 5/2 7 4/3 7 5/4 9 5/5 7 6/6 9 5/7 9 4/8 7 5",
        "",
        "0|9 2|7 3|7 4|9 5|7 6|9 7|9 8|7",
        "taken for vertices",
    ),
    ("1 ash box/2 ash 36/3 ash 37/4 ash 71", "", "1|ash 2|ash 3|ash 4|ash", "a row index"),
    ("id x y/1 0 3/2 0 2/3 1 2", "", "1|0 2|0 3|1", "a row index"),
    ("a,1,1,2/b,2,1,1/a,2,2,2/b,1,2,1/c,1,1,1", "", "a|1 b|2 a|2 b|1 c|1", "share no labels"),
    ("a,0,0,2/b,2,0,0/a,2,2,2/b,0,2,0/c,0,0,0", "", "a|0 b|2 a|2 b|0 c|0", "share no labels"),
    ("a,1,0/b,0,1/a,0,0/b,1,1/c,1,1", "", "a|1 b|0 a|0 b|1 c|1", "share no labels"),
    ("a,b,1,7,8/b,c,2,9,3/c,a,3,4,5/a,d,6,6,2/d,b,1,1,9/d", "", "a|b b|c c|a a|d d|b", "cut short"),
    ("4 4/e0 1 2/e1 1 4/e2 2 3/e3 3 4", "", "e0|1 e1|1 e2|2 e3|3", "share few labels"),
    ("0 1 2/1 1 4/2 1 5/3 1 6/4 2 5/5 2 4", "", "0|1 2|1 3|1 4|2 5|2", "a row index"),
    ("10.1 8/" + WEIGHTED, "", "10.1|8 " + OF_NUMBERS, "fractions"),
    ("6 8.5/" + WEIGHTED, "", "6|8.5 " + OF_NUMBERS, "fractions"),
    ("1,0,5/2,3,0", "", "1|0 2|3", "share no labels"),
    ("user,item/" + PURCHASES, "", first_two(PURCHASES, ","), "--header no"),
    (
        "user hashtag/" + "ann #art/bob #art/ann #law/bob #law/" * 2,
        "",
        "ann|#art bob|#art ann|#law bob|#law",
        "--header no",
    ),
    ("ash;TP1;TP2/box;elm;p/elm;box;q", "", "ash|TP1 box|elm", "--header yes"),
    (
        "1 5 6/2 0 4/3 2 7/4 0 6/5 2 4/6 2 3/7 0 5/8 1 2/9 0 1",
        "",
        "1|5 2|0 3|2 4|0 5|2 6|2 7|0 8|1 9|0",
        "a row index",
    ),
    ("1;2;7;8;9;1/1;3", "", "1|2 1|3", "share no labels"),
    ("1,pp,2/3,pp,4/5,pp,6", "", "1|pp 3|pp 5|pp", "their kind between"),
    ("0,1,2,3,4/1/2/3/4", "", "0|1", "adjacency lists"),
]

REFUSED = [
    ("a,b c,d/e,f c,e", "", "spaces or by commas"),
    ("0,1 0,2 5/0,2 1,2 7", "", "spaces or by commas"),
    ("a,likes,b/b,knows,c/c,likes,a,2020/a,knows,d", "", "--columns 1,3"),
    ("1,2/2,3/3,1/Total,/Mean,", "", "no table"),
    ("6 9/" + WEIGHTED, "", "an edge or the counts"),
    ("from,to/1,2/3,4/1,000,5", "", "more columns than the header"),
    ("id,from,to/1,a,b/7/" + "2,b,c/" * 9, "", "columns 2 and 3 are empty"),
    ("# edges from to/1 2/2 3", "--columns from,to", "no header with the columns"),
    ("# x y/1 2/2 3", "--columns from,to", "no header with the columns"),
    ("x,to/1,2", "--columns from,to", "no header with the columns"),
    ("x,to/1,2", "--columns 1,to", "no header with the columns"),
    ("x,to/1,2", "--columns x,2", "no header with the columns"),
    ("1,2/2,3", "--columns ,2", "two names or two numbers"),
    ("1,2/2,3", "--columns 2,2", "two names or two numbers"),
    ("1,2/2,3", "--columns 0,1", "two names or two numbers"),
    ("1,2/2,3", "--columns 1,0", "two names or two numbers"),
    ("1,2,5/2,3,5", "--weights 0", "a column from 1"),
    ("1,2,5/2,3,5", "--weights 1", "not an end"),
    ("from,to,km/1,2,5/2,3,5", "--weights weight", "has no column"),
    ("kind gene1 gene2/road 1 2/rail 3 4/road 5 6", "", "unclear which columns"),
    ("id,boss,team/5,2,2/5,3,4/1,3,3/2,3,2/3,4,4", "", "unclear which columns"),
    ("Graph/1\t2\t3/0\t1/2/3\t4\t5/4/5", "", "adjacency lists"),
    ("(0, 0) (0, 1) (1, 0)/(0, 1) (0, 2)/(0, 2) (1, 0)/(1, 0)", "", "adjacency lists"),
    (
        "(0, 0);(1, 1);(0, 2)/(0, 1);(0, 2);(1, 0)/(0, 2);(1, 1)/(1, 0)/(1, 1)",
        "",
        "adjacency lists",
    ),
    (
        "set a [$ns node]/set b [$ns node]/set c [$ns node]/$ns duplex-link $a $b 1Mb",
        "",
        "no table",
    ),
]


def name(value):
    return str(value)[:14]


@pytest.mark.parametrize(("text", "options", "edges"), CLEAR, ids=name)
def test_a_clear_table_gets_no_warning(cleave, text, options, edges):
    found, said = read(cleave, text, options)
    assert found == edges_of(edges)
    assert not [line for line in said if line.startswith("warning")]


@pytest.mark.parametrize(("text", "options", "edges", "doubt"), DOUBTFUL, ids=name)
def test_a_doubtful_table_gets_one_warning(cleave, text, options, edges, doubt):
    found, said = read(cleave, text, options)
    assert found == edges_of(edges)
    assert [doubt in line for line in said if line.startswith("warning")] == [True]


@pytest.mark.parametrize(("text", "options", "cause"), REFUSED, ids=name)
def test_a_refusal_names_its_cause(cleave, text, options, cause):
    path, words = prepare(cleave, text, options)
    outcome = cleave("info", path, *words)
    assert outcome.status == 2
    assert cause in outcome.stderr


@pytest.mark.parametrize(
    ("text", "options", "line"),
    [
        ("from,to/,d/a,b", "", 'first edge "a" - "b"'),
        ("# run1 run2/1 2/2 3", "", "spaces, no header"),
        (
            'a,b/b,c/"Lee, A"/"Bo Kim"/New\u00a0York,/c,d/d,e/e,f',
            "",
            "read as a vertex and no edge: 3",
        ),
        ("from,to,type,note/a,b,Directed,-/b,c,Directed,-", "", "is directed"),
        ("type,from,to/Directed,a,b/Directed,b,c", "", "is directed"),
        ("1 2 5/2 3 7", "--columns 2,1", "--weights 3 gives them"),
    ],
    ids=name,
)
def test_info_says_what_was_read(cleave, text, options, line):
    path, words = prepare(cleave, text, options)
    said = cleave("info", path, *words).stdout
    assert line in said
    assert "warning" not in said
