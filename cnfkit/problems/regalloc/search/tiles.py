"""Partitioning the graph of operations into tiles that nearly fit the registers."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from cnfkit.problems.regalloc.block import Block

# A value that more results than this read draws none of them together.
_MAX_SHARERS = 100


@dataclass(eq=False)
class _Tile:
    operations: list[int] = field(default_factory=list)
    reads: list[int] = field(default_factory=list)  # The values that come from outside.


def by_levels(block: Block, width: int, hub: int) -> list[list[int]]:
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


def by_overlap(reads: Sequence[set[int]], width: int) -> Iterator[list[int]]:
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
            chosen = (
                max(pull, key=pull.__getitem__) if pull else next(i for i in unvisited if i in left)
            )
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
