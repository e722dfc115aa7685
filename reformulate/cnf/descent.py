"""The search for ever better scenarios."""

from cctcsp.engines.run import Run
from cctcsp.model import Problem, Scenario
from reformulate.cnf.encoding import TimeEncoding, solving_form
from reformulate.cnf.formula import Model
from reformulate.cnf.solver.backend import Settings
from reformulate.cnf.solver.session import Session
from reformulate.null_form.form import NullForm

_WORTH_SHRINKING = 10_000
"""Variables times possible makespans. Below this, a new formula costs more than it saves."""

_TRIAL_SHARES = (8, 4, 2)
_TRIAL_CONFLICTS = 3_000


class Descent:
    """Bounds are assumptions, so the solver keeps what it has learnt from one to the next.

    The formula grows with the horizon, which is often many times the best makespan. So the first
    scenario is briefly sought in a part of it, and each halving of it starts a new formula.
    """

    def __init__(self, problem: Problem, settings: Settings, run: Run) -> None:
        self._problem, self._settings, self._run = problem, settings, run
        self._encoding: TimeEncoding
        self._session: Session | None = None
        self._best: Scenario

    def find(self, below: int | None) -> Scenario | None:
        """As `solve_by_tightening` asks."""
        model = self._first() if below is None else self._better(below)
        if model is None:
            return None
        self._best = self._encoding.scenario(model)
        return self._best

    def close(self) -> None:
        if self._session is not None:
            self._session.close()
            self._session = None

    def _first(self) -> Model | None:
        form = solving_form(self._problem, self._run.check)
        if makespans := _wide_makespans(form):
            for share in _TRIAL_SHARES:
                trial = self._start(self._form_below(makespans[len(makespans) // share]))
                if model := trial.solve([], _TRIAL_CONFLICTS):
                    return model
        return self._start(form).solve([])

    def _better(self, below: int) -> Model | None:
        assert self._session is not None
        session, makespans = self._session, _wide_makespans(self._encoding.form)
        reached = max((end for _, end in self._best.events.values()), default=0)
        if makespans and reached < makespans[len(makespans) // 2]:
            session = self._start(self._form_below(reached))
        return session.solve(self._encoding.objective_below(below))

    def _form_below(self, makespan: int) -> NullForm:
        return solving_form(self._problem, self._run.check, makespan)

    def _start(self, form: NullForm) -> Session:
        self.close()
        self._encoding = TimeEncoding(self._problem, form, self._run.check)
        self._session = Session(self._encoding.formula, self._settings, self._run)
        return self._session


def _wide_makespans(form: NullForm) -> range | None:
    """The possible makespans, if that is the objective and they are many."""
    if form.makespan is None:
        return None
    values = form.variables[form.makespan].values
    wide = values.size * len(form.variables) > _WORTH_SHRINKING and values.size > _TRIAL_SHARES[0]
    return range(values.min, values.max + 1) if wide else None
