"""Give integers and Booleans values that satisfy a model's constraints."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any

from cnfkit.core.problem import Solution
from cnfkit.core.sentence_problem import Assumed, Bound, SentenceProblem, assumptions
from cnfkit.modelling.grids import spelt
from cnfkit.problems.model.read.files import read_model
from cnfkit.support.errors import UsageError
from cnfkit.support.parameters import Argument, Option


class ConstraintModel(SentenceProblem):
    """`constraints` has expressions, in any nesting of lists, or is what `read_model` gave.

    The variables in `assume` have those values. If there is an objective, `k` is the value that a
    solution must reach.
    """

    name = "model"
    examples = (
        "instances/queens.py -D n=8 --solve",
        "instances/queens.py -D n=20 --int order -o queens.cnf",
        "instances/tour.py --solve --json",
    )
    how_to_optimise = "give the model an objective"

    def __init__(
        self, constraints: Any, assume: Mapping[str, int] | None = None, k: int | None = None
    ) -> None:
        super().__init__(constraints, assume, k=k)

    @classmethod
    def from_arguments(
        cls,
        file: Annotated[str, Argument(reads=True)],
        data: Annotated[Sequence[str], Argument("is .dzn or .json.", reads=True)] = (),
        define: Annotated[
            Sequence[str],
            Option("Set a parameter. May be repeated.", flags="-D", metavar="NAME=VALUE"),
        ] = (),
        assume: Assumed = (),
        k: Bound = None,
    ) -> "ConstraintModel":
        """Your own model, in Python, MiniZinc or FlatZinc.

        A .py file is run, and its function 'model' gets the parameters and returns the constraints.
        A .mzn file is flattened by the program minizinc. Any other file is read as FlatZinc.
        """
        pairs = [text.partition("=") for text in define]
        if not all(name.strip() and value.strip() for name, _, value in pairs):
            raise UsageError("-D takes a name and a value, as in -D n=8")
        sentence = read_model(file, *data, define={name.strip(): text for name, _, text in pairs})
        return cls(sentence, assumptions(assume, sentence.names), k)

    def assignments(self, solution: Solution) -> Iterator[str]:
        """The solution as a FlatZinc solver prints it."""
        for shown in self.sentence.shown or ():
            value = ", ".join(map(spelt, shown.flat(solution["values"][shown.name])))
            if shown.axes:
                ranges = "".join(f"{first}..{last}, " for first, last in shown.axes)
                value = f"array{len(shown.axes)}d({ranges}[{value}])"
            yield f"{shown.name} = {value};"
