"""A made-up plugin that prints, brings a unit, and has a search that ends only when its input is zero."""

import time
from typing import Annotated

import specengine as se

print("A plugin may print.")
AXLE = se.BaseUnit("axle", "axle")
Axles = Annotated[se.Value, se.Quantity("n", se.unit("axle", AXLE), "Axles to count")]


@se.block("counter", "Axle counter")
class Counter(se.Block):
    axles: Axles

    @se.result(headline=True)
    def counted(self) -> Axles:
        return self.found

    @se.search
    def found(self):
        print("Searching.", flush=True)
        while self.axles.number:
            self.progress("Counting", 0, None)
            time.sleep(0.01)
        return self.axles


@se.hookimpl
def specengine_register(registry):
    registry.add(Counter)
