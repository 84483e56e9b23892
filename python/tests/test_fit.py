"""Fits, checked on samples of our own."""

import signal
import threading
import time

import numpy as np
import pytest

import mip_formulary as mf

AXIS = np.linspace(1, 32, 2001)


@pytest.mark.parametrize(
    ("side", "low", "high"), [("both", -0.01, 0.01), ("under", -0.01, 0), ("over", 0, 0.01)]
)
def test_a_formula_is_met_on_its_side(side, low, high):
    f = mf.fit(np.log, [(1, 32)], tolerance=0.01, side=side)
    errors = f(AXIS) - np.log(AXIS)
    assert low - 1e-9 <= errors.min() <= errors.max() <= high + 1e-9
    assert f.deviations[0].error == pytest.approx(abs(errors).max(), rel=0.05)


def test_two_inputs_two_outputs_and_pins():
    def source(a, b):
        return a * b, np.sqrt(a + 1)

    f = mf.fit(source, [(0, 2), (1, 3)], tolerance="2%", output_tolerance={1: 0.01}, pin=[(1, 2)])
    a, b = np.random.default_rng(1).uniform([0, 1], [2, 3], (500, 2)).T
    assert (abs(f(a, b) - source(a, b)).max(axis=1) <= [0.12, 0.01]).all()
    assert f(1, 2) == pytest.approx(source(1, 2), abs=1e-12)


def test_a_budget_a_dense_function_and_points():
    assert mf.fit(np.square, [(0, 4)], budget=4).deviations[0].error == pytest.approx(0.125, 0.01)
    dense = mf.Piecewise.curve(AXIS, np.log)
    for f in (
        mf.fit(dense, tolerance=0.05, pin_ends=True),
        mf.fit_points([AXIS[::-1]], [np.log(AXIS[::-1])], tolerance=0.05, pin=[1]),
    ):
        assert f.cell_count < 8
        assert f(1) == 0
        assert abs(f(AXIS) - np.log(AXIS)).max() <= 0.05 + 1e-9


def test_an_exception_of_the_function_comes_through():
    with pytest.raises(ZeroDivisionError):
        mf.fit(lambda x: 1 / 0, [(0, 1)], tolerance=0.1)


def test_ctrl_c_from_another_thread_stops_a_fit_that_runs_no_python():
    # A shell starts a background job with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    axis = np.linspace(0, 9, 300)
    dense = mf.Piecewise.grid([axis, axis], lambda a, b: np.sin(a * b))
    cells_by_fraction = {}

    def interrupt():
        while not cells_by_fraction:
            time.sleep(0.001)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        # A callback written in Python would notice the signal by itself.
        mf.fit(dense, tolerance=0.01, progress=cells_by_fraction.__setitem__)
    assert max(cells_by_fraction) < 1


@pytest.mark.parametrize(
    ("message", "function", "request_"),
    [
        ("above 0", np.sin, {"tolerance": 0}),
        ("either a tolerance or a budget", np.sin, {}),
        ("side: .* under", np.sin, {"tolerance": 1, "side": "below"}),
        ("is NaN at", lambda x: np.where(x > 0.5, np.nan, x), {"tolerance": 1}),
        ("result has the shape", lambda x: np.append(x, 1), {"tolerance": 1}),
    ],
)
def test_bad_requests_are_named(message, function, request_):
    with pytest.raises(mf.Error, match=message):
        mf.fit(function, [(0, 1)], **request_)
