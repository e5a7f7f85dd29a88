"""Spreads a parameter sweep over a Dask cluster: how often does a line meet a quartic?

`Client("tcp://...")` in place of the local cluster takes it past one machine.
"""

from fractions import Fraction

from dask.distributed import Client, LocalCluster

import mptd


def crossings(height: Fraction) -> mptd.Solutions:
    """Dask already gives each worker a core, so one thread is enough."""
    return mptd.solve(["y = x^4 - 2*x^2", f"y = {height}"], real=True, threads=1)


def main() -> None:
    heights = [Fraction(n, 2) for n in range(-3, 3)]
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster) as client:
        answers = client.gather(client.map(crossings, heights))
    for height, solutions in zip(heights, answers, strict=True):
        print(height, [solution.multiplicity for solution in solutions])


if __name__ == "__main__":
    main()
