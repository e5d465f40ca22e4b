import numpy as np
import pytest

from tests.core.limits.test_flows import DAYS, FLOWS, fitted, lowest_means
from tests.core.limits.test_lots import SKEWED


def test_a_search_for_seven_q_ten_fills_in_everything(user, unpainted):
    user.paste("Date\tFlow\n" + "".join(f"{day}\t{flow}\n" for day, flow in zip(DAYS, FLOWS, strict=True)))
    user.click("New analysis")
    user.find("Search for a test by name").insert("7q10")
    user.wait()
    user.click("A low flow such as 7Q10, from a daily record", "Show the result")
    expected = 10 ** fitted(np.array(lowest_means(DAYS, FLOWS))).ppf(0.1)
    assert user.outcome.result.level.estimate == pytest.approx(expected)


def test_a_sample_that_is_too_small_gets_a_button_for_the_model_that_fits(user, unpainted):
    user.paste("Lead\n" + "\n".join(map(str, SKEWED)))
    user.ask("Tolerance limits")
    user.click("Show the result")
    assert "needs at least 93 values" in user.reads
    user.click("Use the lognormal model")
    assert user.outcome.sentence.startswith("Under the lognormal model")
