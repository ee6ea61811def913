"""Random markets, written in every format and style, come back the same or are refused."""

import json
import pprint
import random
import textwrap
from typing import NamedTuple

import pytest
import yaml

from cnfkit import InputError, market_from, read_market

NAMES = "Ann|Bo Li|No|007|1.10|Zoë|O'Neil|on|1e3|C++|Room #3|a~b|St. Eve|name|list|x_y|12|null"
TITLES = [("residents", "hospitals"), ("Students", "Schools"), ("men", "women")]


class Sample(NamedTuple):
    """Each list is of ties. Everyone lists just those who list them."""

    residents: dict
    hospitals: dict
    capacities: dict

    @classmethod
    def drawn(cls, rng, *, numbered, couples):
        sizes = rng.randint(2, 5), rng.randint(1, 4)
        names = rng.sample(NAMES.split("|"), sum(sizes))
        people, posts = names[: sizes[0]], names[sizes[0] :]
        if numbered:
            people, posts = ([str(i + 1) for i in range(size)] for size in sizes)
        wishes = {name: [post for post in posts if rng.random() < 0.7] for name in people}
        hospitals = {h: tied(rng, [r for r in people if h in wishes[r]]) for h in posts}
        if couples and rng.random() < 0.3 and "C++" not in names:
            one, two = ([*wishes.pop(name), "-"] for name in people[:2])
            wishes[" + ".join(people[:2])] = [f"{a} + {b}" for a in one for b in two][:-1]
        capacities = {h: rng.randint(0, 3) for h in posts if rng.random() < 0.5}
        return cls({name: tied(rng, wish) for name, wish in wishes.items()}, hospitals, capacities)


def tied(rng, names):
    ties = []
    for name in rng.sample(names, len(names)):
        if not ties or rng.random() < 0.7:
            ties.append([])
        ties[-1].append(name)
    return ties


def as_named(sample, rng):
    rank = rng.choice([" > ", ", ", ">", " ≻ ", " → ", "; "])
    tie = rng.choice([" = ", "=", " ≈ "])
    title = rng.choice(["[{}]", "{}:", "{}", "## {}", "{} preferences:", "== {} =="])
    indent, text = rng.choice(["", "  "]), rng.choice(["", "# a comment\n\n"])
    for words, side, capacities in zip(
        rng.choice(TITLES), sample[:2], [{}, sample.capacities], strict=True
    ):
        text += title.format(words) + "\n"
        for name, ties in side.items():
            head = f"{name} ({capacities[name]})" if name in capacities else name
            line = f"{head}: {rank.join(map(tie.join, ties))}" + rng.choice(["", "", " # note"])
            text += textwrap.indent(line, indent) + rng.choice(["\n", "\n", "\n\n", "\n# aside\n"])
    return text


def as_document(sample, rng):
    titles, style = rng.choice(TITLES), rng.choice(["table", "nested", "records"])
    number = rng.choice([int, float, str])
    size, ranks = rng.choice(["capacity", "quota", "seats"]), rng.choice(["preferences", "ranking"])
    document = {}
    for title, side, capacities in zip(titles, sample[:2], [{}, sample.capacities], strict=True):
        lists = {name: [t[0] if len(t) == 1 else t for t in ties] for name, ties in side.items()}
        records = {name: {ranks: ties} for name, ties in lists.items()}
        for name, capacity in capacities.items():
            records[name][size] = number(capacity)
        listed = [{"name": name, **record} for name, record in records.items()]
        document[title] = {"table": lists, "nested": records, "records": listed}[style]
    if style == "table":
        document["capacities"] = {name: number(n) for name, n in sample.capacities.items()}
    if titles == TITLES[0] and rng.random() < 0.5:
        return dict(sorted(document.items()))
    return document


def as_json(sample, rng):
    indent, escaped = rng.choice([None, 2]), rng.random() < 0.5
    return json.dumps(as_document(sample, rng), indent=indent, ensure_ascii=escaped)


def as_yaml(sample, rng):
    return yaml.safe_dump(
        as_document(sample, rng),
        sort_keys=False,
        default_flow_style=rng.choice([True, False, None]),
        explicit_start=rng.random() < 0.3,
        allow_unicode=rng.random() < 0.5,
    )


def as_python(sample, rng):
    document = as_document(sample, rng)
    if rng.random() < 0.5:
        return pprint.pformat(document, sort_dicts=False)
    return "".join(f"{title} = {part}\n" for title, part in document.items())


def numbers(ties):
    return " ".join(tie[0] if len(tie) == 1 else f"({' '.join(tie)})" for tie in ties)


def as_hrt(sample, rng):
    lines = [f"{len(sample.residents)}{rng.choice([' ', chr(10)])}{len(sample.hospitals)}"]
    lines += [f"{r} {numbers(ties)}" for r, ties in sample.residents.items()]
    lines += [
        f"{h} {sample.capacities.get(h, 1)} {numbers(t)}" for h, t in sample.hospitals.items()
    ]
    return "\n".join(lines)


def as_smti(sample, rng):
    sample.capacities.clear()
    lines = [f"{name} {numbers(ties)}" for side in sample[:2] for name, ties in side.items()]
    return "\n".join([f"0\n{len(sample.residents)}\n{len(sample.hospitals)}", *lines])


def as_rcp(sample, rng):
    lines = [f"r {r} {numbers(ties)}" for r, ties in sample.residents.items()]
    for h, ties in sample.hospitals.items():
        lines.append(f"p {h} {sample.capacities.get(h, 1)} {numbers(ties)}")
    return "\n".join(lines)


ROUNDS = 150


@pytest.mark.parametrize("write", [as_named, as_json, as_yaml, as_python, as_hrt, as_smti, as_rcp])
@pytest.mark.filterwarnings("ignore:.*the capacities fit both sides")
def test_a_market_comes_back_the_same_or_is_refused(file, write):
    research, refused = write in (as_hrt, as_smti, as_rcp), 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        sample = Sample.drawn(rng, numbered=research or rng.random() < 0.3, couples=not research)
        text = write(sample, rng)
        saved = text.replace("\n", rng.choice(["\n", "\r\n"]))
        try:
            market = read_market(file(saved.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))))
        except InputError:
            refused += 1
        else:
            assert market == market_from(*sample), text
    assert refused <= ROUNDS // 20
