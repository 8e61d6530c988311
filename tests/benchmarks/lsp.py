"""How long an editor waits for `specengine lsp` on the showcase: from sending a message to having the answer.

python -m tests.benchmarks.lsp
"""

import asyncio
import statistics
import time
from pathlib import Path

from tests.tools.client import started

SPEC = Path(__file__).parents[2] / "specs" / "showcase" / "showcase.station"
OLD = "let train_size   = 57 wagons"
EDITS = 50
SECONDS_BETWEEN_KEYS = (0.15, 0.1, 0.2, 0.42, 0.15)
"""After the longest, the server is in the middle of checking a scenario."""
TARGET_MS = 100


async def timed(request, replacement, is_right):
    text, times = SPEC.read_text("utf-8"), []
    assert OLD in text
    for edit in range(EDITS):
        await asyncio.sleep(SECONDS_BETWEEN_KEYS[edit % len(SECONDS_BETWEEN_KEYS)])
        start = time.perf_counter()
        answer = await request(SPEC, text.replace(OLD, replacement.replace("N", str(50 + edit % 10))))
        times.append(1000 * (time.perf_counter() - start))
        assert is_right(answer), answer
    return statistics.median(times), statistics.quantiles(times, n=20)[-1], max(times)


def errors(diagnostics):
    return [diagnostic.code for diagnostic in diagnostics if diagnostic.severity == 1]


async def main():
    start = time.perf_counter()
    async with started() as editor:
        await editor.check(SPEC, SPEC.read_text("utf-8"))
        print(f"start to first diagnostics: {time.perf_counter() - start:.2f} s")
        cases = {
            "a number changes": (editor.check, "let train_size = N wagons", lambda found: not errors(found)),
            "an unknown name": (editor.check, f"{OLD}; let a = bN", lambda found: errors(found) == ["unknown-name"]),
            "a syntax error": (editor.check, f"{OLD}; let a = N +", lambda found: errors(found) == ["syntax"]),
            "an edit, then completion": (editor.complete, f"{OLD}; let a = N * hump.‸", lambda it: "capacity" in it),
            "an edit, then hover": (editor.hover, f"{OLD}; let a = N * hump.capa‸city", bool),
        }
        print(f"{f'ms, of {EDITS} edits':26}{'median':>8}{'95 %':>8}{'worst':>8}   (diagnostics: at most {TARGET_MS})")
        for name, case in cases.items():
            print(f"{name:26}" + "".join(f"{figure:8.0f}" for figure in await timed(*case)), flush=True)


if __name__ == "__main__":
    asyncio.run(main())
