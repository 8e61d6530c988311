from specengine.maths.derivation import derivation

PLUGINS = {"accumulation", "capacity", "presorting", "regulation", "sectioning", "shunting"}


def test_the_showcase_uses_the_papers_plugins_together_without_a_warning(engine, specs):
    results = engine.run(specs / "showcase/showcase.station", strict=True)
    assert results.ok
    assert {block.kind.plugin for block in results.blocks} >= PLUGINS
    drawn_on = {value.path for value in derivation(results["dwell.total"])}
    assert {"cycle.roll", "finishing.time", "Alder.wagon_hours", "hump.trains", "2101.cuts"} <= drawn_on


def test_a_fact_stated_once_reaches_every_block_that_needs_it(engine, specs):
    before, after = (engine.run(specs / "showcase/showcase.station", set={"from_north": n}) for n in (14, 18))
    for path in ("entry.utilisation", "arrivals.utilisation", "hump.utilisation", "lead.utilisation", "Birch.flow"):
        assert after[path].number > before[path].number
