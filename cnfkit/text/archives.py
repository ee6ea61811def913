"""Finding and reading the one data file in a zip or tar archive."""

import copy
import re
import stat
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from itertools import chain
from typing import IO, cast

from cnfkit.text.compression import decompressed
from cnfkit.text.streams import Stream, Unreadable, pieces_of

_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\._[^/]*$|(\.DS_Store|Thumbs\.db|desktop\.ini)$)")
_DOCUMENTATION = re.compile(
    r"read_?me|(licen[cs]e|copying|citation|changelog|(md5|sha[0-9]+)sums?)(\.txt)?$"
    r"|.*\.(md|rst|html?|pdf|bib|md5|sha[0-9]+)$",
    re.IGNORECASE,
)
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
# These are decompressed here, because zipfile does not limit their output.
_ZIP_METHODS = {zipfile.ZIP_BZIP2: "bzip2", zipfile.ZIP_LZMA: "lzma", 93: "zstd", 95: "xz"}
_ENCRYPTED, _HAS_END_MARK = 1, 2
_MOST_LISTED = 5
_MOST_ENTRIES = 10_000
_LONGEST_TAR_READ = 1 << 20


class _Role(IntEnum):
    CLUTTER = 0
    DOCUMENTATION = 1
    KONECT_NOTES = 2  # meta.*, ent.* and rel.* describe the network in out.*.
    DATA = 3


class _FilePicker:
    """Picks the data file from names that come one at a time."""

    def __init__(self) -> None:
        self._names: dict[_Role, list[str]] = {role: [] for role in _Role}
        self._best = _Role.CLUTTER

    def prefers(self, name: str) -> bool:
        """Record a file's name. Returns True if it is a better choice than all before it."""
        role = _role(name)
        self._names[role].append(name)
        if len(self._names[_Role.DATA]) > _MOST_LISTED:
            self.chosen_name()
        better, self._best = role > self._best, max(role, self._best)
        return better

    def chosen_name(self) -> str:
        """The chosen file's name without folders. Raises if there is none, or several."""
        if self._best is _Role.CLUTTER:
            raise Unreadable("the archive holds no file")
        names = self._names[self._best]
        if self._best is _Role.DATA and not _base(names[0]).startswith("out."):
            names = names + self._names[_Role.KONECT_NOTES]
        if len(names) > 1:
            listed = ", ".join(repr(name[-80:]) for name in names[:_MOST_LISTED])
            more = " and more" * (len(names) > _MOST_LISTED)
            raise Unreadable(
                f"the archive holds several files ({listed}{more}); unpack the one that you mean"
            )
        return _base(names[0])


class Zip:
    def __init__(self, file: IO[bytes]) -> None:
        with _reporting_damage("zip"):
            self._archive = zipfile.ZipFile(file)
        self.files = [
            member
            for member in self._archive.infolist()
            if not member.filename.endswith(("/", "\\"))
            and not stat.S_ISLNK(member.external_attr >> 16)
        ]

    @property
    def is_office_document(self) -> bool:
        return any(member.filename in _OFFICE_PARTS for member in self.files)

    def data_file(self) -> tuple[str, zipfile.ZipInfo]:
        """The data file's name without folders, and its entry."""
        picker = _FilePicker()
        preferred = [member for member in self.files if picker.prefers(member.filename)]
        return picker.chosen_name(), preferred[-1]

    def content(self, member: zipfile.ZipInfo) -> Iterator[bytes]:
        """Yield the file's bytes, and check them against its stated size and CRC."""
        if member.flag_bits & _ENCRYPTED:
            raise Unreadable("the zip archive is encrypted; unpack it first")
        size = checksum = 0
        with _reporting_damage("zip"):
            for piece in self._unchecked(member):
                size, checksum = size + len(piece), zlib.crc32(piece, checksum)
                if size > member.file_size:
                    break
                yield piece
            if (size, checksum) != (member.file_size, member.CRC):
                raise zipfile.BadZipFile

    def _unchecked(self, member: zipfile.ZipInfo) -> Iterator[bytes]:
        entry = copy.copy(member)
        if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            entry.file_size += 1  # Otherwise zipfile would silently drop any excess.
            return pieces_of(self._archive.open(entry))
        if (kind := _ZIP_METHODS.get(member.compress_type)) is None:
            method = "Deflate64" if member.compress_type == 9 else f"method {member.compress_type}"
            raise Unreadable(f"the zip archive is packed with {method}; unpack it first")
        entry.compress_type, entry.file_size = zipfile.ZIP_STORED, member.compress_size
        del entry.CRC
        packed, header = self._archive.open(entry), b""
        if kind == "lzma":
            length = -1 if member.flag_bits & _HAS_END_MARK else member.file_size
            header = packed.read(9)[4:] + struct.pack("<q", length)
        return decompressed(kind, Stream(chain([header], pieces_of(packed))))


class Tar:
    """An archive that is read once, from its start to its end."""

    def __init__(self, stream: Stream) -> None:
        self._file = _ForwardFile(stream)
        self._picker = _FilePicker()
        with _reporting_damage("tar"):
            self._archive = tarfile.TarFile(fileobj=cast(IO[bytes], self._file))

    def candidates(self) -> Iterator[tarfile.TarInfo]:
        """Each file that is the best choice so far. The last is the data file, if there is one."""
        with _reporting_damage("tar"):
            for count, member in enumerate(self._archive):
                if count == _MOST_ENTRIES:
                    raise Unreadable(f"the archive has over {count:,} entries; unpack it first")
                if member.isfile() and self._picker.prefers(member.name):
                    yield member
            # tarfile takes a damaged or missing header for the end of the archive.
            if not self._file.is_at_end_mark():
                raise tarfile.ReadError

    def content(self, member: tarfile.TarInfo) -> Iterator[bytes]:
        with _reporting_damage("tar"):
            yield from pieces_of(cast(IO[bytes], self._archive.extractfile(member)))

    def data_name(self) -> str:
        """The data file's name without folders, once all `candidates` have been seen."""
        return self._picker.chosen_name()


class _ForwardFile:
    """A forward-only file for tarfile. Reads are capped, so a bad header cannot fill the memory."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._last = b""
        self.tell = stream.tell

    def seekable(self) -> bool:
        return True

    def seek(self, position: int) -> None:
        while position != self.tell():
            if not self.read(min(position - self.tell(), _LONGEST_TAR_READ)):
                raise EOFError

    def read(self, size: int) -> bytes:
        if not 0 <= size <= _LONGEST_TAR_READ:
            raise tarfile.ReadError
        self._last = self._stream.read(size)
        return self._last

    def is_at_end_mark(self) -> bool:
        """Whether a block of zeros was read last, and only zeros follow."""
        return self._last == bytes(tarfile.BLOCKSIZE) and all(
            piece == bytes(len(piece)) for piece in pieces_of(self._stream)
        )


def _role(name: str) -> _Role:
    if _CLUTTER.search(name.replace("\\", "/")):
        return _Role.CLUTTER
    if _DOCUMENTATION.match(_base(name)):
        return _Role.DOCUMENTATION
    return _Role.KONECT_NOTES if _base(name).startswith(("meta.", "ent.", "rel.")) else _Role.DATA


def _base(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[2]


@contextmanager
def _reporting_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except (Unreadable, MemoryError):
        raise
    except Exception:  # On damaged input, tarfile and zipfile raise errors of a dozen classes.
        raise Unreadable(f"the {kind} archive is damaged or cut short") from None
