"""Orders to start a search from, which are made from the shape of the graph alone.

Each runs the operations tile by tile, where a tile nearly fits the registers. No kind or size of
tile suits every program, so the caller draws many orders and keeps the cheapest.
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, count, zip_longest
from math import isqrt
from random import Random

from cnfkit.problems.regalloc.block import Block

# So many orders in a row cover the usual sizes of both kinds.
VARIETY = 10
# A value that more results than this read draws none of them together.
_MAX_SHARERS = 100


def drawn(block: Block, registers: int, random: Random) -> Iterator[list[int]]:
    """The likeliest orders first, and then ones with tiles of any size, without end."""
    side = max(isqrt(registers) - 1, 1)
    sizes = [(1, side * side), (1.5, 1), (0.5, side * side + side), (2, 2), (0.75, side + 1)]
    anyhow = ((2 ** random.uniform(-1.5, 1.5), random.randint(1, registers)) for _ in count())
    for scale, results in chain(sizes, anyhow):
        hub = random.choice([3, 4, 8, registers])
        yield _in_passes(block, _tiles_by_levels(block, int(scale * registers), hub), random)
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
    for group in _groups_by_overlap(reads, width):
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


@dataclass(eq=False)
class _Tile:
    operations: list[int] = field(default_factory=list)
    reads: list[int] = field(default_factory=list)  # The values that come from outside.


def _tiles_by_levels(block: Block, width: int, hub: int) -> list[list[int]]:
    """Tiles that each read at most `width` values, as in the passes of an FFT of a high radix.

    In a pass, each ready operation joins and merges the tiles of its operands, or else waits for
    the next pass. A value with more than `hub` readers, such as a coefficient, is not counted.
    """
    missing = [len(producers) for producers in block.producers]
    waiting = [operation for operation, count in enumerate(missing) if not count]
    tiles: list[_Tile] = []
    while waiting:
        owner: dict[int, _Tile] = {}
        ready, waiting = waiting, []
        for operation in ready:
            operands, result = block.operands[operation], block.inputs + operation
            joined = list(dict.fromkeys(owner[v] for v in operands if v in owner))
            fresh = [v for v in operands if v not in owner and len(block.readers[v]) <= hub]
            if joined and len(fresh) + sum(len(tile.reads) for tile in joined) > width:
                waiting.append(operation)
                continue
            tiles.append(_Tile([operation], fresh))
            *others, tile = sorted([tiles[-1], *joined], key=lambda tile: len(tile.operations))
            for other in others:
                made = (block.inputs + o for o in other.operations)
                owner |= dict.fromkeys([*other.reads, *made], tile)
                tile.operations += other.operations
                tile.reads += other.reads
                other.operations = []
            owner |= dict.fromkeys([*fresh, result], tile)
            for reader in block.readers[result]:
                missing[reader] -= 1
                if not missing[reader]:
                    ready.append(reader)
    return [tile.operations for tile in tiles if tile.operations]


def _groups_by_overlap(reads: Sequence[set[int]], width: int) -> Iterator[list[int]]:
    """The indices of the sets, in groups of `width` that have much in common.

    A value that few of the group read attracts the most, which makes the tiles of a matrix square.
    Each group starts with a set that overlaps the one before.
    """
    sharers = defaultdict(list)
    for index, values in enumerate(reads):
        for value in values:
            sharers[value].append(index)
    left, unvisited = set(range(len(reads))), iter(range(len(reads)))
    pull: dict[int, float] = {}
    while left:
        group: list[int] = []
        uses: Counter[int] = Counter()
        while left and len(group) < width:
            fresh = (index for index in unvisited if index in left)
            chosen = max(pull, key=pull.__getitem__) if pull else next(fresh)
            pull.pop(chosen, None)
            pull = pull if group else {}
            group.append(chosen)
            left.remove(chosen)
            for value in reads[chosen]:
                uses[value] += 1
                # A value's pull is 1 + 1 / uses.
                change = 2 if uses[value] == 1 else 1 / uses[value] - 1 / (uses[value] - 1)
                for index in sharers[value] if len(sharers[value]) <= _MAX_SHARERS else ():
                    if index in left:
                        pull[index] = pull.get(index, 0) + change
        yield group
