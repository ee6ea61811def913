import bz2
import gzip
import io
import lzma
import os
import random
import struct
import tarfile
import zipfile
from functools import partial
from importlib import import_module

import pytest

import cnfkit
from cnfkit import InputError
from cnfkit.text import compression, source, unpacking
from cnfkit.text.output import open_output
from cnfkit.text.source import Source

zstd = import_module(compression._ZSTD)
TEXT = b"p cnf 2 2\n1 2 0\n-1 0\n"
legacy_lzma = partial(lzma.compress, format=lzma.FORMAT_ALONE, preset=0)
xz = partial(lzma.compress, preset=0)
COMPRESSORS = [gzip.compress, xz, legacy_lzma, bz2.compress, zstd.compress]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(files, flavour=tarfile.PAX_FORMAT):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w", format=flavour) as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            member.type = tarfile.DIRTYPE if name.endswith("/") else tarfile.REGTYPE
            archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


def oldest_tar(files):
    data = bytearray(tarred(files, tarfile.USTAR_FORMAT))
    data[257:512], data[148:156] = bytes(255), b" " * 8
    data[148:156] = b"%6o\0 " % sum(data[:512])
    return bytes(data)


def with_zip_field(data, offset, value, form="<I"):
    """The zip with a field of its last directory entry changed."""
    data = bytearray(data)
    struct.pack_into(form, data, data.rindex(b"PK\x01\x02") + offset, value)
    return bytes(data)


@pytest.fixture(params=["file", "pipe"])
def opened(request, file):
    pipes = []

    def through_pipe(data):
        reading, writing = os.pipe()
        pipes.append(reading)
        with open(writing, "wb") as stream:
            stream.write(data)
        return Source(f"/dev/fd/{reading}")

    yield through_pipe if request.param == "pipe" else lambda data: Source(file(data))
    for pipe in pipes:
        os.close(pipe)


@pytest.mark.parametrize("pack", COMPRESSORS)
def test_frames_are_joined_and_a_damaged_later_one_is_an_error(opened, pack):
    first, second = pack(TEXT[:9]), pack(TEXT[9:])
    assert opened(first + second + bytes(4)).content() == TEXT
    for damaged in second[:-3], second[:5] + bytes(12) + second[17:-3]:
        with pytest.raises(InputError, match="damaged or cut short"):
            opened(first + damaged).content()


def test_skippable_zstd_frames(opened):
    skipped = b"\x5a\x2a\x4d\x18\x03\0\0\0abc"
    assert opened(skipped + zstd.compress(TEXT) + skipped).content() == TEXT


@pytest.mark.parametrize("outer", [bytes, gzip.compress, zstd.compress])
@pytest.mark.parametrize("inner", [bytes, legacy_lzma])
@pytest.mark.parametrize(
    "archive",
    [
        *(partial(zipped, method=method) for method in (0, 8, 12, 14)),
        *(partial(tarred, flavour=flavour) for flavour in (0, 1, 2)),
        oldest_tar,
    ],
)
def test_an_archive_of_one_file(opened, outer, archive, inner):
    found = opened(outer(archive({"set/f.WCNF.lzma": inner(TEXT)})))
    assert (found.suffix, found.content(), found.inner_name) == (".wcnf", TEXT, "f.WCNF")


@pytest.mark.parametrize("archive", [zipped, tarred])
@pytest.mark.parametrize(
    ("name", "others"),
    [
        ("d/f.cnf", ["d/", "__MACOSX/d/._f.cnf", "d/._f.cnf", "d/.DS_Store"]),
        ("k/out.crime", ["k/README.crime", "k/meta.crime", "k/ent.crime.name", "k/rel.crime.role"]),
        ("x.mtx", ["readme.html", "LICENSE"]),
        ("meta.cnf", ["README"]),
        ("README", []),
        ("long" * 60, []),
    ],
)
def test_documentation_and_clutter_are_passed_over(file, archive, name, others):
    for order in [name, *others], [*others, name]:
        files = {each: TEXT * (each == name) for each in order}
        assert Source(file(archive(files))).content() == TEXT


@pytest.mark.parametrize("archive", [zipped, tarred])
@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["a.cnf", "README", "b.cnf"], r"several files \('a.cnf', 'b.cnf'\)"),
        (["a.cnf", "meta.cnf"], "several files"),
        (list("abcdefgh"), "'e' and more"),
        (["d/", "d/.DS_Store"], "holds no file"),
    ],
)
def test_nothing_is_read_unless_there_is_one_data_file(opened, archive, names, message):
    with pytest.raises(InputError, match=message):
        opened(archive(dict.fromkeys(names, b""))).start()


TWO_FILES = tarred({"a": TEXT, "b": TEXT})
ZIP = zipped({"a": TEXT})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (TWO_FILES[:520], "tar archive is damaged"),
        (TWO_FILES[:1024], "tar archive is damaged"),
        (TWO_FILES[:1024] + b"?" + TWO_FILES[1025:], "tar archive is damaged"),
        (tarred({"a": TEXT}) * 2, "tar archive is damaged"),
        (gzip.compress(tarred({"a": TEXT}))[:-8] + bytes(8), "gzip data is damaged"),
        (ZIP[:-30], "zip archive is damaged"),
        (with_zip_field(ZIP, 16, 0), "zip archive is damaged"),
        (with_zip_field(zipped({"a": TEXT}, zipfile.ZIP_BZIP2), 24, 5), "zip archive is damaged"),
        (with_zip_field(ZIP, 8, 1, "<H"), "encrypted"),
        (with_zip_field(ZIP, 10, 9, "<H"), "Deflate64"),
        (with_zip_field(ZIP, 24, 1 << 30), "over 500 times its size"),
        (b"]\0\0\0\x80" + legacy_lzma(TEXT)[5:], "too much memory"),
        (b"\x28\xb5\x2f\xfd\0\xa8\x01\0\0", "too much memory"),
        (b"7z\xbc\xaf\x27\x1c", "7z"),
        (b"Rar!\x1a\x07\0", "rar"),
        (b"\x04\x22\x4d\x18", "lz4"),
        (gzip.compress(b"\x1f\x9d\x90"), r"\.Z"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_unpacked_gets_one_message(opened, data, message):
    with pytest.raises(InputError, match=message):
        opened(data).start()


@pytest.mark.parametrize("text", ["BZh a\n", "BZh9 b\n", "]\n", "PK 1\n", "x" * 257 + "ustar  \n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_text_that_begins_like_a_signature_is_text(file, text, encoding):
    assert Source(file((text * 9).encode(encoding))).text() == text * 9


@pytest.mark.parametrize("mark", ["[Content_Types].xml", "mimetype"])
def test_an_office_document_stays_packed_if_it_is_small(opened, mark):
    document = zipped({mark: b"", "sheet.xml": TEXT})
    assert opened(document).content() == document
    assert opened(tarred({"book.xlsx": document})).content() == document
    with pytest.raises(InputError, match="more than 128 MB"):
        opened(with_zip_field(document, 24, 1 << 28)).start()
    with pytest.raises(InputError, match="damaged"):
        opened(with_zip_field(document, 24, 5)).start()


def test_an_oversized_member_is_refused_by_its_header(file):
    member = tarfile.TarInfo("huge")
    member.size = source.MAX_BYTES + 1
    with pytest.raises(InputError, match="more than 8,192 MB"):
        Source(file(member.tobuf())).start()


def test_a_nested_bomb_is_measured_against_the_outermost_file(file, monkeypatch):
    monkeypatch.setattr(unpacking, "_ALWAYS_ALLOWED", 1 << 20)
    mild = gzip.compress(random.Random(0).randbytes(100) + bytes(20_000)) * 100
    assert len(Source(file(mild)).content()) == 2_010_000
    for data in gzip.compress(mild), zipped({"a": mild}), xz(tarred({"a": mild})):
        with pytest.raises(InputError, match="over 500 times its size"):
            Source(file(data)).content()


def test_nesting_is_bounded(file):
    data = TEXT
    for _ in range(unpacking.MAX_LAYERS):
        data = gzip.compress(data)
    assert Source(file(data)).content() == TEXT
    with pytest.raises(InputError, match="times over"):
        Source(file(gzip.compress(data))).content()


@pytest.mark.parametrize(("suffix", "unpack"), [(".zst", zstd), (".lzma", lzma)])
def test_a_suffix_compresses_the_output(tmp_path, suffix, unpack):
    path = tmp_path / f"f.cnf{suffix}"
    with open_output(path) as stream:
        stream.write(TEXT)
    assert unpack.decompress(path.read_bytes()) == Source(path).content() == TEXT
    assert Source(path).suffix == ".cnf"


def test_the_name_within_an_archive_marks_a_wcnf(file):
    encoded = cnfkit.read_cnf(file(zipped({"f.wcnf": b"3 1 0\n2 -1 0\n"}), "f.zip"))
    assert encoded.input == {"format": "wcnf", "variables": 1, "clauses": 2}
