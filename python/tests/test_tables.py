"""Tables from files and from pandas."""

import io
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import mip_formulary as mf

FIXTURES = Path(__file__).parents[2] / "tests" / "fixtures"
LONG = pd.DataFrame(
    {"unit": ["A", "A", "B's", "B's"], "mw": [0, 100, 10, 70], "cost": [0, 2400, 1 / 3, 1.234]}
)


@pytest.mark.parametrize("opened", [str, Path, lambda path: io.BytesIO(path.read_bytes())])
def test_a_file_gives_a_function_with_labels(opened):
    f = mf.read_table(opened(FIXTURES / "pump.csv"), inputs="flow_m3h", outputs=[2]).function
    assert f(40) == 9.5
    assert f.labels == ("flow_m3h", "head_bar")


def test_a_frame_keeps_every_digit_and_drops_row_numbers():
    for table in (
        mf.read_table(LONG, where={"unit": "B's"}),
        mf.read_table(LONG.loc[[2, 3], ["mw", "cost"]]),
        mf.read_table(LONG[2:].set_index("mw")["cost"]),
        mf.read_table(LONG.set_index(["unit", "mw"]), where={"unit": "B's"}),
        mf.read_table(pd.DataFrame(LONG.to_numpy()[2:, 1:])),
    ):
        assert table.function([10, 70]).tolist() == [1 / 3, 1.234]


def test_a_frame_may_be_a_matrix():
    frame = pd.DataFrame([[1, 2, 4], [3, 5, 9], [4, 7, 8]], [10, 20, 50], [0.5, 1.0, 2.0])
    for matrix in (frame, frame.rename_axis("speed"), frame.rename(columns=str)):
        f = mf.read_table(matrix).function
        np.testing.assert_array_equal(f(*np.ix_(frame.index, frame.columns)), frame)


def test_remedies_are_keyword_arguments_that_work():
    with pytest.raises(mf.Error, match=r"pass where=\{'unit': 'A'\}") as caught:
        mf.read_table(LONG)
    tables = [mf.read_table(LONG, **remedy) for remedy in caught.value.remedies]
    assert [table.function(70) for table in tables[:2]] == [1680, 1.234]


def test_a_warning_has_a_remedy_that_works():
    text = "flow,power\n10,8\n30,27\n35,\n45,41\n80,70\n"
    with pytest.warns(mf.Warning, match=r"pass gap=\[\(30.0, 45.0\)\]"):
        mf.read_table(io.StringIO(text))
    with pytest.raises(mf.Error, match="outside the domain"):
        mf.read_table(io.StringIO(text), gap=[(30.0, 45.0)]).function(35)


def test_slopes_and_known_inputs():
    prices = pd.Series([9, 7, 5], [0, 40, 90])
    tariff = mf.read_table(prices, values="slopes", start=10, extend=(0, 150)).function
    assert tariff(120) == 10 + 360 + 350 + 150
    cop = mf.read_table(FIXTURES / "cop.csv", layout="matrix", fix={2: 40}).function
    assert cop(5) == pytest.approx(3.5)


def test_a_table_is_fitted_under_its_labels():
    x = np.linspace(0, 3, 200)
    f = mf.fit(mf.read_table(pd.DataFrame({"load": x, "fuel": x**2})), tolerance="1%")
    assert (f.labels, f.cell_count) == (("load", "fuel"), 4)


def test_a_notebook_shows_a_picture_in_which_labels_stay_text():
    label = "<script>a & b</script>"
    table = mf.read_table(pd.DataFrame({label: [0, 1, 3], "cost": [2, 5, 4]}))
    picture = ElementTree.fromstring(table.function._repr_svg_())
    assert label in [text.strip() for text in picture.itertext()]
    assert "error" in mf.fit(table, budget=1).plot(table.function)
    assert mf.Piecewise.grid([[0, 1]] * 3, np.ones((2, 2, 2)))._repr_svg_() is None


def test_bad_sources_are_named(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"none\.csv"):
        mf.read_table(tmp_path / "none.csv")
    with pytest.raises(mf.Error, match=r"cop\.csv: sheet applies only to a workbook"):
        mf.read_table(FIXTURES / "cop.csv", sheet=1)
    with pytest.raises(TypeError, match="not list"):
        mf.read_table([1, 2])
