from fractions import Fraction

import pytest

from pardom.core.model.shapes import Disks, Rectangles, Squares

pytestmark = pytest.mark.usefixtures("either_path")


@pytest.mark.parametrize(
    "text",
    [
        "id,start,end\nZoë,0.5,2\nb,2,1000",
        "Start and end of shifts\n\nID,Begin,STOP\n\nZoë,0.5,2\n,,\n# a remark\nb,2,1e3\n",
        'note, right ,left,name\n"x,\ny", 2 , .5 , Zoë \n,+1000.0,"2", "b" \n',
        "sep=;\nid;start (m);end (m)\nZoë;0,5;2\nb;2;1.000,0\n",
        'id,start,end,\nZoë,0.5,2,\nb,2,"1,000",\n',
        "id\tlower_bound\tupper_bound\nZoë\t1/2\t2\nb\t2\t1 000\n",
        "id start end\nZoë  0.5  2\nb    2    1000\n",
    ],
)
def test_each_spelling_gives_the_clean_result(files, text):
    for extension in (".csv", ".txt"):
        read = files.read(extension, text)
        assert (list(read.starts), list(read.ends)) == ([0.5, 2], [2, 1000])
        assert (read.names, read.graph.m) == (["Zoë", "b"], 1)


@pytest.mark.parametrize(
    ("start", "end", "seconds"),
    [
        ("2024-02-01", "2024-02-13", 12 * 86_400),
        ("01/02/2024", "13/02/2024", 12 * 86_400),
        ("2/1/24", "2/13/24", 12 * 86_400),
        ("Thu 1st Feb. 2024", "13-FEB-24", 12 * 86_400),
        ("2024/2/13 0:00", "13.2.2024 24:00", 86_400),
        ("2/1/2024", "2/13/2024", 12 * 86_400),
        ("1 Feb 2024", '"February 13, 2024"', 12 * 86_400),
        ("2024-02-01T08:00:00", "2024-02-01T09:00:30", 3630),
        ("2024-02-01 08:00+01:00", "2024-02-01 08:00Z", 3600),
        ("12:30 AM", "1 pm", 45_000),
        ("8:00:00", "8:00:00.25", Fraction(1, 4)),
    ],
)
@pytest.mark.parametrize("header", ["start_date,end_date", "From,To"])
def test_dates_and_times(files, header, start, end, seconds):
    read = files.read(".csv", f"{header}\n{start},{end}\n")
    assert read.ends[0] - read.starts[0] == seconds


@pytest.mark.parametrize(
    "number",
    ["0.1", "0.30000000000000004", "0.30000000000000001", "9007199254740993", "1e400", "1e-400"],
)
def test_no_number_is_rounded_even_far_below_the_first_rows(files, number):
    for above in ("", "0,1\n" * 101, "0.5,1.5\n" * 101):
        read = files.read(".csv", f"start,end\n{above}0,{number}\n")
        assert read.ends[read.n - 1] == Fraction(number)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("start,end\n1,2\n\n5,4\n", 4, "end '4' is before its start"),
        ("start,end\n1,\n", 2, "end is empty"),
        ("start,end\n1\n", 2, "end is empty"),
        ("start,end\n1,2\nNaN,2\n", 3, "'NaN' is not a number"),
        *(
            ("start,end\n" + "0.5,1.5\n" * 101 + f"0,{cell}\n", 103, "end")
            for cell in ("inf", "nan", "True", "", "1.2.3")
        ),
        ("start,end\n1,5,2,5\n", 2, "decimal comma"),
        ('start,end\n1,"1,200"\n', 2, "thousands"),
        ("start;end\n1,5;2.5\n", 2, "decimal mark"),
        ('start,end,note\n1,2,"a\n3,4,b\n', 2, "quote"),
        ("id,start,end\na,1,2\nb,1,2\na,1,2\n", 4, "repeated from line 2"),
        ("id,start,end\n,1,2\n", 2, "id is empty"),
        ("id,start,end\na,1,2\nb,3,4\nTotal,4,6\n,,\n", 4, "may hold totals"),
        ("start,end\n01/02/2024,03/04/2024\n", 2, "day and month"),
        ("start,end\n13/02/2024,02/14/2024\n", 2, "exists"),
        ("start,end\n2023-02-29,2023-03-01\n", 2, "exists"),
        ("start,end\n01/02,01/01\n", 2, "not a number"),
        ("start,end\n2024-01-01 08:00Z,2024-01-01 09:00\n", 2, "time zone"),
        ("start,end\n22:00,06:00\n", 2, "before its start"),
        ("title\nname,Latitude,Longitude\na,1,2\n", 2, "metres"),
        ("x (m),y (km),radius\n1,2,3\n", 1, "one unit"),
        ("begin,left,end\n1,2,3\n", 1, "could each be"),
        ("from,to\n1,2\n", 1, "(--format edgelist), or intervals"),
        ("1,2\n3,4\n", 1, "intervals (--format csv)"),
        ("x,y\n1,2\n", 1, "--shape"),
        ("x,y,radius\n1,2,0\n", 2, "positive"),
        ("x_min,x_max,y_min,y_max\n0,1,0,1\n0,1,0,2\n", 3, "one height"),
    ],
)
def test_refusals(files, text, line, cause):
    files.refuses(".csv", text, line, cause)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("start,end\n", "no rows"),
    ],
)
def test_doubts_are_said(files, text, warning):
    files.read(".csv", text, warning)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,start,end\na,1,2\ntotal,7,8\n", "may hold totals"),
        ("start,start time,end\n2024-01-01,8:00,2024-01-02\n", "may keep rows apart"),
        ("x,y,z,radius\n1,2,3,4\n", "may keep rows apart"),
        ("start;end\n1;1.200\n", "may mark thousands"),
    ],
)
def test_a_doubt_that_may_change_the_answer_is_asked(files, text, cause):
    files.asks(".csv", text, cause, "csv")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Chr,start,end\n1,0,2\n1,2,3\nX,1,2\n1,4,5\n", {}),
        ("room,start,end\na,-.5,2\na,2,3\nb,1,2\na,10/3,5\n", {"group": "Room"}),
        ("a,0,2\na,2,3\nb,1,2\na,4,5\n", {"group": 1, "columns": (2, 3)}),
        ("day,start,end\nM,8:00,9:00\nM,9:00,9:30\nT,8:00,9:00\nM,9:40,9:50\n", {"group": "day"}),
        ("g,x,y,radius\na,0,0,9\na,10,0,1\nb,0,0,50\na,0,30,1\n", {"group": "g"}),
        ("start,duration\n0.1,0.2\n0.3,1\n2,0\n2.1,1\n", {}),
        ("start,duration (min)\n8:00,30\n8:30,10\n8:41,1\n9:00,5\n", {}),
        ("start,length\n8:00,0:30:00\n8:30,0:10:00\n8:41,0:01:00\n9:00,1:00:00\n", {}),
        ("start,end,in,out\n0,9,0,1\n0,9,1,2\n0,9,3,4\n0,9,5,6\n", {"columns": "in,out"}),
        ("at,duration\n0,1\n1,1\n3,1\n5,1\n", {"columns": "at,duration"}),
        ("0;0,5\n0,5;2\n3;4\n5;6\n", {"format": "csv"}),
    ],
)
def test_groups_durations_and_chosen_columns(files, text, options):
    read = files.read(".csv", text, **options)
    assert (read.n, read.graph.sorted_edges()) == (4, [[0, 1]])


@pytest.mark.parametrize(
    ("text", "options", "line", "cause"),
    [
        ("start,duration\n1,-1\n", {}, 2, "negative"),
        ("start,duration\n8:00,30\n", {}, 1, "has no unit"),
        ("start (h),duration (min)\n8,30\n", {}, 1, "one unit"),
        ("start,end\n1,2\n", {"group": "room"}, 1, "no columns are 'room'"),
        ("start,end\n1,2\n", {"group": "end"}, 1, "coordinates"),
        ("room,start,end\n,1,2\n", {"group": "room"}, 2, "is empty"),
        ("a,b\n1,2\n", {"columns": "a,c"}, 1, "no columns are 'c'"),
    ],
)
def test_refusals_of_options(files, text, options, line, cause):
    files.refuses(".csv", text, line, cause, **options)


def test_the_header_decides_the_shape(files):
    def same(text, expected, **options):
        assert repr(files.read(".csv", text, **options)) == repr(expected)

    same("x,y\n1,2\n", Squares([1], [2], 3), shape="square", size=3)
    same("x,y\n1,2\n", Disks([1], [2], 3), shape="disk", size=3)
    same("y,x,diameter\n2,1,3\n", Disks([1], [2], 3))
    same("x,y,radius\n1,2,0.1\n3,4,0.35\n", Disks([1, 3], [2, 4], [0.2, 0.7]))
    same("x_min,x_max,y_min,y_max\n0,1,0.1,0.3\n", Rectangles([0], [1], [0.1], 0.2))
    files.refuses(".csv", "x,y,radius\n1,2,3\n", 2, "contradicts --size", size=3)


@pytest.mark.parametrize(
    "text",
    [
        "chr1\t0\t10\nchr1\t10\t20\nchr1\t19\t30\nchr2\t0\t30",
        "Track name=a\nbrowser hide all\n# x\nchr1 0 10\nchr1 10 20\n\nchr1 19 30\nchr2 0 30\n",
        "chrom\tstart\tend\n1\t0\t10\tx\n1\t10\t20\tx\n1\t19\t30\tx\ntrack\t0\t30\tx\n",
        '"c"\t0\t1e+01\n"c"\t10.0\t20\nc\t19\t30\n"d"\t0\t30\n',
        "chr1\t0\t10\nchr1\t10\t20\n\ufeffchr1\t19\t30\nchr2\t0\t30\n",
    ],
)
def test_bed_is_half_open_on_separate_chromosomes(files, text):
    read = files.read(".bed", text)
    assert (read.n, read.graph.sorted_edges(), read.names) == (4, [[1, 2]], None)


def test_bed_names_and_doubts(files):
    assert files.read("", "chr1\t0\t5\ta b\nchr1\t0\t5\tc\n").names == ["a b", "c"]
    assert files.read(".bed", "c\t0\t5\nc\t5\t5\nc\t4\t6\n", "no length").graph.m == 2
    assert files.asks(".bed", "chr1\t0\t5\nChr1\t0\t5\n", "may be one", "bed").graph.m == 0


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("c\t5\t4", "before its start"),
        ("c\t-1\t4", "negative"),
        ("c\t1\t2.000", "whole number"),
        ("c\t1\tNaN", "whole number"),
        ("c\t1", "expected a chromosome"),
    ],
)
def test_bed_refusals(files, row, cause):
    files.refuses(".bed", f"track name=a\nc\t0\t1\n{row}\n", 3, cause)
