"""Loads a block from `formulary model --format json`, and maximises z1 - PRICE * x1 over it.

formulary model table.csv -o block.json && python3 solve_json.py block.json PRICE
"""

import json
import sys
from typing import Any

import highspy


def add_block(model: highspy.Highs, path: str) -> dict[str, Any]:
    """Adds a block to a highspy model, and returns its variables by name."""
    with open(path) as file:
        block = json.load(file)
    if block["version"] != 1 or block["sos2"]:
        raise ValueError("this recipe takes version 1, without native SOS2")

    def bounds(item: dict[str, Any]) -> tuple[float, float]:
        lower, upper = item["lower"], item["upper"]
        return -model.inf if lower is None else lower, model.inf if upper is None else upper

    variables = [
        (model.addIntegral if column["integer"] else model.addVariable)(*bounds(column))
        for column in block["columns"]
    ]
    for row in block["rows"]:
        indices = [variables[column].index for column in row["columns"]]
        model.addRow(*bounds(row), len(indices), indices, row["coefficients"])
    return {column["name"]: variable for column, variable in zip(block["columns"], variables)}


if __name__ == "__main__":
    model = highspy.Highs()
    model.silent()
    block = add_block(model, sys.argv[1])
    model.maximize(block["z1"] - float(sys.argv[2]) * block["x1"])
    if (status := model.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"HiGHS found no optimum: {model.modelStatusToString(status)}")
    print(f"x1 = {model.val(block['x1']):.6g}, z1 = {model.val(block['z1']):.6g}")
