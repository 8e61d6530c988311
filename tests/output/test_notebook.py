import specengine


def test_three_lines_of_python_and_maths_in_jupyter(specs):
    results = specengine.run(specs / "regulation.station")
    assert str(results["example.move_cost"]) == "787.5 rub"
    assert results["example.move_cost"]._repr_latex_() == (
        r"$\displaystyle C_{\text{m}} = e_{\text{m}} \cdot L \cdot k = 150 \cdot 3.5 \cdot 1.5 = 787.5\ \text{rub}$"
    )
    assert r"\frac{" in results.explain("example.break_even_time")._repr_markdown_()
    assert "send" in results._repr_markdown_()


def test_names_stay_text(run):
    results = run('let "<b>$y$" = 2 * 3')
    assert "<b>" not in results.explain('"<b>$y$"')._repr_markdown_()
    assert results['"<b>$y$"']._repr_latex_().replace(r"\$", "").count("$") == 2
