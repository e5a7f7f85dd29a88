"""Where polynomials meet and how many times.

>>> import mptd
>>> answer = mptd.decompose(["x^2 + y^2 = 1", "y = x^2 - 1"])
>>> answer.components[0].multiplicity, answer.components[0].polynomials
(2, ('x', 'y + 1'))

Polynomials come back as they went in: as strings, or as objects of SymPy, python-flint or Sage. A
float means its shortest decimal, so 0.1 is exactly 1/10.
"""

from . import _native
from ._arrays import from_coefficients
from ._batch import batch
from ._calls import (
    curve,
    decompose,
    explain,
    multiplicity,
    plot,
    resultant,
    solve,
    subresultants,
    verify,
)
from ._coordinate import Coordinate
from ._curve import Curve, Graph, Picture, Singularity, Vertex
from ._decomposition import Component, Count, Decomposition, Form, Verdict
from ._errors import Error, InputError, LimitError, Note, Timeout, UnsupportedError
from ._solutions import Multiplicity, Solution, Solutions
from ._symbolic import Branch, SymbolicSolutions

__version__ = _native.version()

__all__ = [
    "Branch",
    "Component",
    "Coordinate",
    "Count",
    "Curve",
    "Decomposition",
    "Error",
    "Form",
    "Graph",
    "InputError",
    "LimitError",
    "Multiplicity",
    "Note",
    "Picture",
    "Singularity",
    "Solution",
    "Solutions",
    "SymbolicSolutions",
    "Timeout",
    "UnsupportedError",
    "Verdict",
    "Vertex",
    "batch",
    "curve",
    "decompose",
    "explain",
    "from_coefficients",
    "multiplicity",
    "plot",
    "resultant",
    "solve",
    "subresultants",
    "verify",
]
