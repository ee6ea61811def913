import bz2
import gzip
import lzma

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnfkit import InputError
from cnfkit.text import source
from cnfkit.text.integers import NotAnInteger, parse_integers
from cnfkit.text.source import Source

TEXT = "c Zürich – café\n\np edge 2 1\ne 1 2\n"  # noqa: RUF001
PACKERS = [gzip.compress, lzma.compress, bz2.compress]


def content(path):
    return Source(path).text()


@pytest.mark.parametrize("pack", [bytes, *PACKERS])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("read_size", [7, 1 << 18])
def test_every_way_of_saving_reads_alike(file, monkeypatch, pack, end, encoding, read_size):
    monkeypatch.setattr(source, "_READ_SIZE", read_size)
    assert content(file(pack(TEXT.replace("\n", end).encode(encoding)))) == TEXT


def test_blocks_are_whole_lines_with_their_numbers(file, monkeypatch):
    monkeypatch.setattr(source, "_READ_SIZE", 8)
    blocks = list(Source(file("a\nb\na long line\nc\nlast")).blocks())
    assert blocks == [(1, b"a\nb\n"), (3, b"a long line\n"), (4, b"c\n"), (5, b"last\n")]


@pytest.mark.parametrize("pack", PACKERS)
def test_compressed_data_that_is_cut_short_is_an_error(file, pack):
    with pytest.raises(InputError, match="damaged or cut short"):
        content(file(pack(TEXT.encode())[:-6]))


@pytest.mark.parametrize(
    ("data", "message"), [(b"PK\x03\x04", "zip archive"), (b"\xff\xfea\0b", "UTF-16")]
)
def test_what_cannot_be_decoded_is_named(file, data, message):
    with pytest.raises(InputError, match=message):
        content(file(data))


def test_a_missing_file_and_a_folder(tmp_path):
    for path in tmp_path / "absent", tmp_path:
        with pytest.raises(InputError, match="cannot be read"):
            content(path)


def test_an_endless_line_is_refused(file, monkeypatch):
    monkeypatch.setattr(source, "MAX_LINE_BYTES", 10)
    with pytest.raises(InputError, match="line 2: the line is longer"):
        content(file("a\n" + "b" * 11))


@given(st.text("-019 \n\t.+/:\0", max_size=12))
def test_integers_are_read_as_python_reads_them_or_refused(text):
    tokens = text.split()
    if all(token.removeprefix("-").isdigit() for token in tokens):
        assert parse_integers(text.encode()).tolist() == [int(token) for token in tokens]
    else:
        with pytest.raises(NotAnInteger) as caught:
            parse_integers(text.encode())
        assert (caught.value.lines_before, caught.value.token.decode()) == next(
            (number, token)
            for number, line in enumerate(text.split("\n"))
            for token in line.split()
            if not token.removeprefix("-").isdigit()
        )


@pytest.mark.parametrize("zeros", [0, 1, 30])
@pytest.mark.parametrize("size", [0, 10**18, 2**63 - 1, 2**63, 10**19, 2**64, 2**64 + 1])
def test_integers_are_exact_up_to_64_bits(size, zeros):
    digits = b"0" * zeros + b"%d" % size
    expected = [size, -size] if size < 2**63 else [2**63 - 1] * 2
    assert parse_integers(digits + b" -" + digits).tolist() == expected


@pytest.mark.parametrize("number", [2**64 + 1, -(2**64) - 1, -(2**63), 10**40])
def test_a_huge_integer_never_wraps_round_to_a_small_one(number):
    assert abs(parse_integers(b"%d" % number))[0] > 2**62


def test_a_compression_bomb_is_refused_but_a_small_file_that_packs_well_is_not(file):
    member = gzip.compress(b"\n" * (1 << 24))
    assert len(Source(file(member)).text()) == 1 << 24
    with pytest.raises(InputError, match="over 500 times its size"):
        list(Source(file(member * 100)).blocks())
