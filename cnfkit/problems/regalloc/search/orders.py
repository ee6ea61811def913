"""Orders to start a search from, which are made from the shape of the graph alone.

Each runs the operations tile by tile. No kind or size of tile suits every program, so the caller
draws many orders and keeps the cheapest.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import chain, count, zip_longest
from math import isqrt
from random import Random

from cnfkit.problems.regalloc.block import Block
from cnfkit.problems.regalloc.search import tiles

# So many orders in a row cover the usual sizes of both kinds.
VARIETY = 10


def drawn(block: Block, registers: int, random: Random) -> Iterator[list[int]]:
    """The likeliest orders first, and then ones with tiles of any size, without end."""
    side = max(isqrt(registers) - 1, 1)
    sizes = [(1, side * side), (1.5, 1), (0.5, side * side + side), (2, 2), (0.75, side + 1)]
    anyhow = ((2 ** random.uniform(-1.5, 1.5), random.randint(1, registers)) for _ in count())
    for scale, results in chain(sizes, anyhow):
        hub = random.choice([3, 4, 8, registers])
        yield _in_passes(block, tiles.by_levels(block, int(scale * registers), hub), random)
        yield _jammed(block, results, random)


def _in_passes(block: Block, parts: Sequence[Sequence[int]], random: Random) -> list[int]:
    """Depth first through the graph of the tiles, and through each tile."""
    tile_of = {operation: index for index, tile in enumerate(parts) for operation in tile}
    before = [sorted({tile_of[p] for o in tile for p in block.producers[o]}) for tile in parts]
    builder = _Builder(block)
    for index in _postorder(reversed(range(len(parts))), before, set()):
        tile = set(parts[index])
        last = [o for o in parts[index] if tile.isdisjoint(block.readers[block.inputs + o])]
        random.shuffle(last)
        builder.add(last, tile)
    return builder.order


def _jammed(block: Block, width: int, random: Random) -> list[int]:
    """Groups of `width` results that share operands, computed in step, as in unroll-and-jam."""
    builder, everything = _Builder(block), range(len(block.operands))
    results = [o for o in everything if not block.readers[block.inputs + o]]
    random.shuffle(results)
    # An operation on inputs alone is left until its reader needs it.
    seen = {o for o in everything if not block.producers[o]}.difference(results)
    cones = [list(_postorder([result], builder.deepest_first, seen)) for result in results]
    reads = [
        {v for o in cone for user in [o, *block.producers[o]] for v in block.operands[user]}
        for cone in cones
    ]
    for group in tiles.by_overlap(reads, width):
        rows = zip_longest(*(cones[index] for index in group))
        builder.add((o for row in rows for o in row if o is not None), everything)
    return builder.order


class _Builder:
    """An order in the making."""

    def __init__(self, block: Block) -> None:
        self.order: list[int] = []
        self._block = block
        self._done: set[int] = set()
        self._planned: set[int] = set()
        self._unread = [len(readers) for readers in block.readers]
        depths: list[int] = []
        for producers in block.producers:
            depths.append(1 + max((depths[p] for p in producers), default=0))
        self.deepest_first = [sorted(row, key=lambda p: -depths[p]) for row in block.producers]

    def add(self, wanted: Iterable[int], tile: Container[int]) -> None:
        """Append each operation after what it needs.

        One of the tile goes at once if it frees a register, and reads only what the tile has used.
        """
        block, unread = self._block, self._unread
        used: set[int] = set()
        for planned in _postorder(wanted, self.deepest_first, self._planned):
            stack = [planned]
            while stack:
                if (operation := stack.pop()) in self._done:
                    continue
                self._done.add(operation)
                self.order.append(operation)
                values = [*block.operands[operation], block.inputs + operation]
                used.update(values)
                for value in block.operands[operation]:
                    unread[value] -= 1
                stack += [
                    reader
                    for value in values
                    if unread[value] <= 2
                    for reader in block.readers[value]
                    if reader in tile
                    and used.issuperset(block.operands[reader])
                    and any(unread[v] == 1 for v in block.operands[reader])
                ]


def _postorder(
    roots: Iterable[int], before: Sequence[Sequence[int]], seen: set[int]
) -> Iterator[int]:
    """Depth-first search, which passes over the nodes that are `seen`, and adds to them."""
    stack = [(-1, iter(roots))]
    while stack:
        for node in stack[-1][1]:
            if node not in seen:
                seen.add(node)
                stack.append((node, iter(before[node])))
                break
        else:
            node, _ = stack.pop()
            if stack:
                yield node
