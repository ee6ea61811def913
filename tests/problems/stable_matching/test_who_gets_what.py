"""Among equally good allocations, a seed must keep choosing the same one."""

from random import Random

import pytest

import cnfkit
from cnfkit import StableMatching, market_from

# By seed, objective and whether there are supervisors: each student's course, or - for none.
POSTS = {
    (0, "size", False): "DEDHEBJJDAGFIDIKA-ADCHKIC-GAF-GBABGGHIKK",
    (1, "size", False): "ADDGHDKGABDACIKJEFCBBHACEDGHCHHICFGBAIJI",
    (2, "size", False): "EBBGFAGIAEFGFCIKDDGHIDJDCEGACBKLABEFAJKH",
    (3, "residents", False): "BFADICICADGFHJGJBEBEHGKJCBADEJKKEDCGCHFA",
    (4, "egalitarian", False): "CDAEGBKKAEDAIJCLCBBCFDJFECGBHGKKEBGEFIHH",
    (5, "hospitals", False): "BFGHGAKJABGCECFBDDAAGCHIEDEFBEHLDCAFCFGJ",
    (0, "size", True): "DEDHEBJJDAFFIDIKA-ADCHKIB------B----HIKK",
    (1, "size", True): "BDDGHDKLAE-ACIKJ---BBH-IE-FHHHKJ-FGB-IJI",
    (2, "size", True): "E-BF---I-EFGFCIK-DGHIHJDCEGACBKLA-EF-JK-",
    (3, "residents", True): "EFADICIJAFGFHJKJC-B-HGKLEE-H-IKKECCGGIJL",
    (4, "egalitarian", True): "BD-AFEKK-EDAIJCL--FHFDJ-ECCCHGKKE-GE-IHL",
    (5, "hospitals", True): "CAG-H-KJ-BGFAJFKDEF-GCIICFE-EEKLD-FHC-HJ",
}


def tight_market(seed, supervised):
    """Forty students. Of their four choices, two neighbours are tied."""
    random, courses, lists = Random(seed), "ABCDEFGHIJKL", {}
    for student in range(40):
        choices = random.sample(courses[: 5 + student % 8], 4)
        tie = student % 3
        lists[f"s{student}"] = [*choices[:tie], choices[tie : tie + 2], *choices[tie + 2 :]]
    quotas = {"supervisors": {"Kay": (7, [*"ABC"]), "Lu": (5, [*"DG"])}} if supervised else {}
    return market_from(lists, capacities={c: random.randint(2, 5) for c in courses}, **quotas)


def posts(seed, objective, supervised):
    market = tight_market(seed, supervised)
    result = cnfkit.solve(StableMatching(market, prefer=objective), seed=seed, jobs=1)
    course = dict(result.solution["pairs"])
    return "".join(course.get(student, "-") for student in market.residents)


@pytest.mark.filterwarnings("ignore:--objective")
@pytest.mark.parametrize("case", POSTS, ids=str)
def test_who_gets_which_post(case):
    assert posts(*case) == POSTS[case]
