"""Sizes a heat pump in linopy from its maker's table, and schedules it for a winter's day.

The table gives heat and electricity over the outside temperature and the compressor's speed. A
store and an electric rod stand beside the pump. The data are made up.
"""

from pathlib import Path

import linopy
import numpy as np
import pandas as pd

import mip_formulary as mf

HOURS = 2  # in a period
PERIODS = pd.RangeIndex(0, 24, HOURS, name="hour")
OUTSIDE = pd.Series(-2 - 6 * np.cos((PERIODS - 4) * np.pi / 12), PERIODS)  # °C
DEMAND = 0.3 * (18 - OUTSIDE)  # kW
PRICE = pd.Series([22, 20, 21, 34, 52, 30, 24, 25, 38, 95, 41, 26], PERIODS) / 100  # €/kWh
RENT = 0.35  # € a day for each kW of rated output
STORE = 20  # kWh


def plan() -> tuple[float, pd.DataFrame]:
    """The best rated output in kW, and the schedule."""
    table = Path(__file__).with_suffix(".csv")
    pump = mf.read_table(table, outputs=["heat", "electricity"]).function

    model = linopy.Model()
    size = model.add_variables(lower=0, name="size")
    on = model.add_variables(coords=[PERIODS], binary=True, name="on")
    drive, heat, electricity, rod = (
        model.add_variables(lower=0, coords=[PERIODS], name=name)
        for name in ("drive", "heat", "electricity", "rod")
    )
    stored = model.add_variables(0, STORE, coords=[PERIODS], name="stored")

    # The temperature is known, which leaves a curve for each period. Its input grows with the
    # size as its outputs do, so `drive` is the size times the speed.
    pump.plan_fixed(["outside"], switch=True, capacity=20).add_to_linopy(
        model, inputs=[drive], outputs=[heat, electricity], switch=on, size=size, fixed=[OUTSIDE]
    )
    model.add_constraints(HOURS * (heat + rod) - stored + stored.roll(hour=1) == HOURS * DEMAND)
    model.add_objective(RENT * size + ((electricity + rod) * PRICE * HOURS).sum())
    model.solve("highs", io_api="direct", output_flag=False)

    best = size.solution.item()
    schedule = model.solution[["on", "heat", "electricity", "rod", "stored"]].to_dataframe()
    return best, schedule.assign(speed=drive.solution / best, outside=OUTSIDE, price=PRICE)


if __name__ == "__main__":
    best, schedule = plan()
    print(f"{schedule.round(2)}\n\nThe best heat pump is rated at {best:.1f} kW.")
