"""What a case file cannot say about diagnostics: their order, and where their related places are."""


def test_errors_come_by_line_whenever_they_were_found(run):
    results = run("let a = 1 / 0\nlet b = 5 kmh\nrelocaton { }\nlet c = 2 2")
    assert [error.place.line for error in results.errors] == [1, 2, 3, 4]


def test_a_cycle_is_shown_edge_by_edge(run):
    (error,) = run("let a = b\nlet b = c\nlet c = a").errors
    assert [(place.line, str(edge)) for place, edge in error.related] == [
        (1, "`a` needs `b`"), (2, "`b` needs `c`"), (3, "`c` needs `a`"),
    ]  # fmt: skip
