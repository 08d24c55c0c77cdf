import pytest

from tests.designs import codes
from tests.published import CASES, comparisons, result_of


@pytest.mark.parametrize("name", CASES)
def test_published_case(name):
    case, found = CASES[name], codes(result_of(name))
    assert [comparison for comparison in comparisons(name) if not comparison.agrees] == []
    assert found >= set(case.get("findings", []))
    assert not found & set(case.get("no_findings", []))
