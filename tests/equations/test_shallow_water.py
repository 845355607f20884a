"""Shallow water in 1D: the course's schemes, accuracy, and the ends of a channel."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fdlab
from fdlab import Depth, Dirichlet, Grid, Inflow, Neumann, Outflow, ShallowWater, Wall, solve
from fdlab.equations import method_table
from fdlab.exact import ShallowWaterRiemann
from swashes_output import swashes

G = 9.81
ORDERS = {method.name: method.order for method in method_table("shallow-water", 1)}
DAM = ShallowWaterRiemann(1, 0.5, position=0.5)
LINE = Grid((0, 1), 101)


def run(initial, grid=LINE, bed=None, **options):
    return solve(
        ShallowWater(bed=bed), grid, initial, **{"t_end": 0.1, "method": "muscl", **options}
    )


def pulse(x):
    return 1 + 0.01 * np.exp(-200 * (x - 0.5) ** 2)


def test_the_courses_worked_example():
    sol = run(
        [5, 5, 5, 2, 2],
        Grid((0, 2), 5),
        t_end=0.2,
        method="lax-friedrichs",
        boundary=Neumann(0),
        times="all",
    )
    assert_allclose(np.diff(sol.t)[:2], [0.0643, 0.0581], atol=5e-5)
    assert_allclose(sol["h"][2], [5, 3.8657, 3.8657, 3.1343, 3.5], atol=5e-5)
    assert_allclose(sol["u"][2], [0, 1.6073, 1.6073, 2.0373, 1.8910], atol=5e-5)


def test_maccormack_is_the_courses():
    def flux(q):
        q = np.pad(q, ((0, 0), (1, 1)), mode="reflect")
        return np.array([q[1], q[1] ** 2 / q[0] + G / 2 * q[0] ** 2])

    q, r = np.array([DAM(0, LINE.x)["h"], 0 * LINE.x]), 0.002 / LINE.dx
    for _ in range(100):  # long enough to reach both ends
        predictor = q - r * np.diff(flux(q))[:, 1:]
        q = (q + predictor) / 2 - r / 2 * np.diff(flux(predictor))[:, :-1]
    sol = run(DAM(0, LINE.x), t_end=0.2, dt=0.002, method="maccormack", boundary=Neumann(0))
    assert_allclose([sol["h"][-1], sol["hu"][-1]], q, atol=1e-11)


def test_muscl_on_the_courses_dam_break():
    grid = Grid((0, 1), 400)
    assert abs(run(DAM(0, grid.x), grid)["h"][-1] - DAM(0.1, grid.x)["h"]).mean() < 7e-4


@pytest.mark.parametrize(
    ("choice", "downstream", "method", "error"),
    [
        (1, 0.001, "lax-friedrichs", 0.01),
        (1, 0.001, "lax-wendroff", 0.006),
        (1, 0.001, "maccormack", 0.02),  # it leaves a false jump at the dam
        (1, 0.001, "hll", 0.01),
        (1, 0.001, "muscl", 0.002),
        (2, 0, "hll", 0.007),
        (2, 0, "muscl", 0.003),
    ],
)
def test_stokers_and_ritters_dam_breaks(choice, downstream, method, error):
    x, h, *_ = swashes(1, 3, 1, choice, 400)
    sol = run(np.where(x < 5, 0.005, downstream), Grid((x[0], x[-1]), 400), t_end=6, method=method)
    assert abs(sol["h"][-1] - h).sum() < error * h.sum()


@pytest.mark.parametrize(
    ("choice", "discharge", "depth", "method", "error"),
    [
        (1, 4.42, 2, "lax-friedrichs", 0.01),
        (1, 4.42, 2, "lax-wendroff", 2e-5),
        (1, 4.42, 2, "maccormack", 2e-5),
        (1, 4.42, 2, "hll", 0.003),
        (1, 4.42, 2, "muscl", 1e-4),
        (2, 1.53, 0.66, "muscl", 1e-3),  # it leaves supercritical, and the depth is let go
        (3, 0.18, 0.33, "muscl", 1e-3),  # a hydraulic jump
    ],
)
def test_steady_flow_over_a_bump(choice, discharge, depth, method, error):
    x, h, _, z, *_ = swashes(1, 1, 1, choice, 200)
    ends = {"left": Inflow(discharge), "right": Depth(depth)}
    start = {"h": depth - z, "hu": discharge if choice == 1 else 0}
    sol = run(start, Grid((x[0], x[-1]), 200), z, t_end=300, method=method, boundary=ends)
    assert abs(sol["h"][-1] - h).mean() < error


def tide(t, x):
    return 1 + 0.05 * np.sin(10 * t) ** 4


def surge(t, x):
    return 0.2 * np.sin(10 * t) ** 4


@pytest.mark.parametrize(
    "ends",
    [None, Wall(), {"left": Inflow(surge), "right": Depth(tide)}],
    ids=["periodic", "walls", "channel"],
)
@pytest.mark.parametrize("method", ORDERS)
def test_order_on_a_smooth_wave_over_a_bed(method, ends):
    def bed(x):
        return 0.1 * np.sin(np.pi * x) ** 4

    def depth(cells):
        grid = Grid((0, 1), cells + (ends is not None), periodic=ends is None)
        start = 1 + 0.05 * np.sin(np.pi * grid.x) ** 6 - bed(grid.x)
        return run(start, grid, bed, t_end=0.25, method=method, boundary=ends)["h"][-1]

    coarse, medium, fine = depth(200), depth(400)[::2], depth(800)[::4]
    order = np.log2(abs(coarse - medium).mean() / abs(medium - fine).mean())
    assert order == pytest.approx(ORDERS[method], abs=0.2)


@pytest.mark.parametrize("method", ORDERS)
def test_walls_keep_the_volume(method):
    sol = run(DAM(0, LINE.x), bed=lambda x: 0.1 * x, t_end=3, method=method, boundary=Wall())
    assert np.ptp(LINE.integrate(sol["h"])) < 1e-14
    assert not sol["hu"][:, [0, -1]].any()


@pytest.mark.parametrize("ends", [Wall(), Outflow(), Neumann(0), Depth(1)], ids=repr)
@pytest.mark.parametrize("method", ORDERS)
def test_every_method_keeps_a_lake_without_islands_still(method, ends):
    bed = 0.3 * np.sin(3 * np.pi * LINE.x)
    sol = run(1 - bed, bed=bed, t_end=1, method=method, boundary=ends)
    assert max(abs(sol["eta"] - 1).max(), abs(sol["hu"]).max()) < 1e-12


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("method", ORDERS)
def test_an_inflow_adds_its_discharge(method, side):
    ends = {"left": Wall(), "right": Wall(), side: Inflow(lambda t, x: 0.1 * t)}
    sol = run(1, t_end=2, method=method, boundary=ends)
    assert_allclose(LINE.integrate(sol["h"]), [1, 1.2], rtol=1e-13)


@pytest.mark.parametrize("bed", [None, lambda x: 0.2 * x], ids=["level", "sloping"])
@pytest.mark.parametrize("method", ORDERS)
def test_waves_flow_out(method, bed):
    sol = run(pulse(LINE.x) - (bed(LINE.x) if bed else 0), bed=bed, t_end=20, method=method)
    assert_allclose(sol["eta"][-1], 1, atol=2e-4)


@pytest.mark.parametrize("method", ORDERS)
def test_an_exact_solution_serves_as_boundary_data(method):
    sol = run(DAM(0, LINE.x), t_end=0.22, method=method, boundary=Dirichlet(DAM), dt=0.002)
    assert sol.norm(1, exact=DAM)[-1] < 0.01
    assert sol["hu"][-1, 0] == pytest.approx(DAM(0.22, 0)["hu"])


@pytest.mark.parametrize(
    "value", [[1, 0.5], lambda t, x: (1, 0.5), lambda t, x: {"h": 1, "hu": 0.5}]
)
def test_forms_of_dirichlet_data(value):
    sol = run(1, boundary={"left": Dirichlet(value)})
    assert (sol["h"][-1, 0], sol["hu"][-1, 0]) == (1, 0.5)


@pytest.mark.parametrize("ends", [(Inflow(0.3), Depth(0.9)), (Wall(), Outflow())])
@pytest.mark.parametrize("method", [name for name in ORDERS if name != "maccormack"])
def test_the_mirror_image(method, ends):
    h, z = pulse(LINE.x - 0.1), 0.1 * LINE.x**2
    one, other = (
        run(
            h[::k],
            bed=z[::k],
            t_end=0.5,
            method=method,
            boundary=dict(zip(("left", "right"), ends[::k], strict=True)),
        )
        for k in (1, -1)
    )
    assert_allclose([one["h"], one["hu"]], [other["h"][:, ::-1], -other["hu"][:, ::-1]], atol=1e-11)


@pytest.mark.parametrize(("method", "order"), [("muscl", 0), ("lax-wendroff", 1)])
def test_extrapolated_ends(method, order):
    sol = run(pulse, t_end=0.15, method=method, boundary=fdlab.Extrapolate(order))
    h = sol["h"][-1]
    assert h[0] > 1.003
    assert h[0] == pytest.approx(h[1] + order * (h[1] - h[2]), abs=1e-15)


def test_gravity_scales_time():
    weak = solve(ShallowWater(gravity=G / 4), LINE, pulse, t_end=0.2, method="muscl")
    assert_allclose(weak["h"], run(pulse)["h"], atol=1e-13)


def test_results_give_velocity_and_surface_level():
    sol = run({"h": lambda x: 2.0 * (x < 0.5), "hu": 1}, bed=lambda x: x, t_end=0)
    assert sol.fields == ("h", "hu")
    assert_array_equal(sol["u"][0], 0.5 * (LINE.x < 0.5))
    assert_array_equal(sol["eta"][0], sol["h"][0] + LINE.x)


def test_a_result_pickles():
    sol = run(pulse, bed=0.1 * LINE.x)
    assert_array_equal(pickle.loads(pickle.dumps(sol))["eta"], sol["eta"])


def test_one_warning_when_the_waves_outgrow_a_fixed_step():
    dt = 0.95 * LINE.dx / np.sqrt(G)
    with pytest.warns(fdlab.StabilityWarning, match=r"hll .* cfl <= 1 .* at t = 0\.00") as caught:
        assert run(DAM(0, LINE.x), method="hll", dt=dt).dt == dt
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"initial": lambda x: 0.5 - x}, ValueError, r"must not be negative, got -0.5 at x = 1;"),
        ({"initial": {"h": 1, "hv": 0}}, ValueError, "initial has no field 'hv'"),
        ({"initial": {"h": 1, "hu": np.inf}}, ValueError, r"initial\['hu'\] must be finite"),
        ({"bed": np.zeros(7)}, ValueError, r"bed must be one number or have shape \(101,\)"),
        ({"bed": "flat"}, TypeError, "bed must be a number"),
        ({"boundary": Depth(-1)}, ValueError, "depth on the left must not be negative"),
        ({"boundary": Depth(lambda t, x: 1 - 20 * t)}, ValueError, "must not be negative"),
        ({"boundary": Dirichlet([1, 0, 0])}, ValueError, r"must be a depth, or \(h, hu\)"),
        ({"boundary": Dirichlet(lambda t, x: {"u": 1})}, ValueError, "unknown field 'u'"),
        ({"boundary": Inflow(lambda t: 1)}, TypeError, r"must be a function f\(t, x\)"),
        ({"boundary": Depth(lambda t: 1)}, TypeError, r"must be a function f\(t, x\)"),
        ({"boundary": fdlab.Extrapolate(1)}, ValueError, "could make the depth negative"),
        ({"boundary": fdlab.Extrapolate(0), "bed": LINE.x}, ValueError, "the bed slopes there"),
        ({"boundary": fdlab.Sommerfeld()}, ValueError, "no boundary condition for ShallowWater"),
        ({"method": "upwind"}, ValueError, "Choose from: .* hll, muscl"),
    ],
)
def test_bad_input(options, error, message):
    with pytest.raises(error, match=message):
        run(**{"initial": 1, **options})


@pytest.mark.parametrize("gravity", [0, -9.81, np.nan, [9.81]])
def test_bad_gravity(gravity):
    with pytest.raises((ValueError, TypeError), match="gravity must"):
        ShallowWater(gravity)
