"""A station to put questions to: any value by its path, and what it becomes when an input is changed."""

from __future__ import annotations

from specengine.base.diagnostics import SpecError
from specengine.engine import members, overrides, references
from specengine.engine.on_demand import OnDemand
from specengine.engine.scope import FailedError
from specengine.maths.values import NotComputedError, Value
from specengine.spec.syntax.parser import parse_path


class Evaluation(OnDemand):
    """One station under one set of overrides. Ask it for a path, and only what that needs is worked out.

    Without `searches`, results that wait for one are absent. With `tracking`, `assign` may change an input, and only
    what depends on it is worked out again.
    """

    _outcome_of = staticmethod(members.work_out)

    def __getitem__(self, path: str) -> Value:
        """The value at a path. Raises SpecError if there is none, saying why."""
        try:
            return references.value_at(self.station, parse_path(path))
        except FailedError as failed:
            raise self.error_behind(failed) from None
        except NotComputedError as absence:
            raise references.not_computed(path, absence.lack) from None
        except SpecError as error:
            error.diagnostic = error.diagnostic._replace(place=None)
            raise

    def english_path(self, path: str) -> str:
        """A path as results have it, whether it is given in English or in the spec's own language."""
        return str(references.in_english(self.station, parse_path(path.strip())))

    def error_behind(self, failed: FailedError) -> SpecError:
        """A failure's own cause or, where that was found in reading the spec, the first error."""
        errors = (found for found in (*self.spec.diagnostics, *self.diagnostics) if found.severity == "error")
        return SpecError.of(failed.cause or next(errors))

    def assign(self, path: str, value: Value | str) -> None:
        """Override an input, or state a result, as `--set` does. Text is read as the station language."""
        for key in overrides.assign(self, path, value):
            self._forget(key)
