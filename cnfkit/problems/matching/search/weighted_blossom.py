"""A heaviest matching by Edmonds's primal-dual algorithm, with the duals that prove it heaviest.

One alternating tree grows at a time, and a heap holds the moments at which its changing duals make
something happen. So on a sparse graph, a search seldom looks far from its root. networkx changes
every dual in every step, and keeps the duals to itself.

Duals are doubled, which keeps them whole: an edge is tight if they add up to twice its weight.
"""

from dataclasses import dataclass, field, replace
from heapq import heappop, heappush
from itertools import count

import numpy as np

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units

_NONE = -1
# A label is also the rate at which the duals of a blossom's vertices change.
_EVEN, _FREE, _ODD = -1, 0, 1
# Of the events at one time, those that only grow the tree come first, since they are the cheapest.
_LATE = 1 << 60
_Edge = tuple[int, int]
_OddSets = list[tuple[int, list[int]]]  # The dual of each, and its vertices.


def heaviest_matching(graph: Graph, weights: Units) -> tuple[list[_Edge], list[int], _OddSets]:
    """A matching, a dual for each vertex, and the odd sets."""
    return _Search(graph, weights).solve()


def greedy_matching(graph: Graph, weights: Units) -> list[_Edge]:
    matched, edges = set[int](), []
    for u, v in graph.edges[np.argsort(-weights, kind="stable")[: (weights > 0).sum()]].tolist():
        if u not in matched and v not in matched:
            matched.update((u, v))
            edges.append((u, v))
    return sorted(edges)


def dual_bound(graph: Graph, weights: Units, duals: list[int], odd_sets: _OddSets) -> int:
    """A weight that no matching exceeds, for any duals: what they fail to cover is added."""
    sets_of: list[set[int]] = [set() for _ in duals]
    for number, (_, vertices) in enumerate(odd_sets):
        for vertex in vertices:
            sets_of[vertex].add(number)
    total = sum(map(abs, duals)) + sum(abs(z) * (len(vertices) // 2) for z, vertices in odd_sets)
    for (u, v), weight in zip(graph.edges.tolist(), weights.tolist(), strict=True):
        if (lack := 2 * weight - duals[u] - duals[v]) > 0:
            total += max(lack - sum(odd_sets[number][0] for number in sets_of[u] & sets_of[v]), 0)
    return total // 2


@dataclass(eq=False, slots=True)
class _Blossom:
    """A vertex; or an odd cycle of `children`, of which the first holds the base.

    `links[i]` leads from child i to the next. `entry` leads here from the parent in the tree.
    """

    base: int
    children: list["_Blossom"] = field(default_factory=list)
    links: list[_Edge] = field(default_factory=list)
    parent: "_Blossom | None" = None
    size: int = 1
    dual: int = 0
    label: int = _FREE
    entry: _Edge = (_NONE, _NONE)

    def nested(self) -> list["_Blossom"]:
        """Itself, and all blossoms within it."""
        found = [self]
        for blossom in found:
            found += blossom.children
        return found

    def vertices(self) -> list[int]:
        return [b.base for b in self.nested() if not b.children] if self.children else [self.base]


class _Search:
    """While a tree grows, the duals in it are stored as they would have been at its time 0."""

    def __init__(self, graph: Graph, weights: Units) -> None:
        self._arcs: list[list[tuple[int, int]]] = [[] for _ in range(graph.order)]
        self._duals = [0] * graph.order
        gaining = np.column_stack([graph.edges, weights])[weights > 0]
        for u, v, weight in gaining.tolist():
            for end, other in (u, v), (v, u):
                self._arcs[end].append((other, 2 * weight))
                self._duals[end] = max(self._duals[end], weight)
        self._mate = [_NONE] * graph.order
        self._leaves = [_Blossom(vertex) for vertex in range(graph.order)]
        self._top = self._leaves.copy()
        self._labelled: list[_Blossom] = []
        # An event has its time, its place in the queue, two ends, and their edge's weight.
        self._events: list[tuple[int, int, int, int, int]] = []
        self._places = count()
        self._ending = 0, _NONE, _NONE  # The first event that would end the search.
        self._time = 0

    def solve(self) -> tuple[list[_Edge], list[int], _OddSets]:
        """Match each vertex, or bring its dual to 0."""
        for root in range(len(self._mate)):
            if self._mate[root] == _NONE and self._duals[root]:
                self._grow(root)
        tops = dict.fromkeys(top for top in self._top if top.children)
        odd_sets = [(b.dual, b.vertices()) for top in tops for b in top.nested() if b.dual]
        return [(u, v) for u, v in enumerate(self._mate) if u < v], self._duals, odd_sets

    def _grow(self, root: int) -> None:
        top, events = self._top, self._events
        self._time, self._ending = 0, (self._duals[root], root, _NONE)
        self._make_even(top[root], (_NONE, root))
        while events and events[0][0] < self._ending[0]:
            self._time, _, u, v, weight = heappop(events)
            if v == _NONE:
                if top[u].label == _ODD and top[u].children and top[u].dual == 2 * self._time:
                    self._expand(top[u])
            elif top[u] is top[v] or top[v].label == _ODD or self._slack(u, v, weight):
                continue  # Things have changed since the event was scheduled.
            elif top[v].label == _EVEN:
                self._shrink(u, v)
            else:
                base = top[v].base
                self._make_odd(top[v], (u, v))
                self._make_even(top[self._mate[base]], (base, self._mate[base]))
        self._time, u, v = self._ending
        if v != _NONE:
            self._rematch(v, u)
        self._flip_path(u, v)
        for blossom in self._labelled:
            self._relabel(blossom, _FREE)
        self._dissolve(self._labelled)
        self._labelled.clear()
        events.clear()

    def _dissolve(self, blossoms: list[_Blossom]) -> None:
        """A blossom without a dual would only be in the way of later trees."""
        for blossom in blossoms:
            if blossom.children and not blossom.dual and self._top[blossom.base] is blossom:
                blossoms += self._open(blossom)

    def _slack(self, u: int, v: int, weight: int) -> int:
        labels = self._top[u].label + self._top[v].label
        return self._duals[u] + self._duals[v] + labels * self._time - weight

    def _relabel(self, blossom: _Blossom, label: int) -> None:
        if shift := (blossom.label - label) * self._time:
            for vertex in blossom.vertices():
                self._duals[vertex] += shift
            blossom.dual -= 2 * shift * bool(blossom.children)
        if blossom.label == _FREE and label != _FREE:
            self._labelled.append(blossom)
        blossom.label = label

    def _make_odd(self, blossom: _Blossom, entry: _Edge) -> None:
        self._relabel(blossom, _ODD)
        blossom.entry = entry
        if blossom.children:
            heappush(self._events, (blossom.dual // 2, _LATE, blossom.base, _NONE, 0))

    def _make_even(self, blossom: _Blossom, entry: _Edge) -> None:
        self._relabel(blossom, _EVEN)
        blossom.entry = entry
        for vertex in blossom.vertices():
            self._schedule(vertex, self._arcs[vertex])

    def _schedule(self, u: int, arcs: list[tuple[int, int]]) -> None:
        """Note when the dual of the even vertex u reaches 0, and when these arcs become tight."""
        duals, top, own = self._duals, self._top, self._duals[u]
        ending = min(self._ending, (own, u, _NONE))
        for v, weight in arcs:
            time, other = own + duals[v] - weight, top[v]
            if other.label == _EVEN:
                if time < 2 * ending[0] and other is not top[u]:
                    heappush(self._events, (time // 2, _LATE + next(self._places), u, v, weight))
            elif time <= ending[0] and other.label == _FREE:
                if self._mate[other.base] == _NONE:
                    ending = time, u, v
                else:
                    heappush(self._events, (time, next(self._places), u, v, weight))
        self._ending = ending

    def _shrink(self, u: int, v: int) -> None:
        """The edge closes an odd cycle in the tree, which becomes an even blossom."""
        down, up = self._paths_to_common_ancestor(u, v)
        ancestor = down.pop()
        children = [ancestor, *reversed(down), *up]
        links = [b.entry for b in reversed(down)] + [(u, v)] + [b.entry[::-1] for b in up]
        were_odd = [w for child in children if child.label == _ODD for w in child.vertices()]
        for child in children:
            self._relabel(child, _EVEN)
            child.dual += 2 * self._time * bool(child.children)
            child.label = _FREE
        blossom = self._enclose(children, links)
        blossom.dual, blossom.label = -2 * self._time, _EVEN
        self._labelled.append(blossom)
        for vertex in were_odd:
            self._schedule(vertex, self._arcs[vertex])

    def _enclose(self, children: list[_Blossom], links: list[_Edge]) -> _Blossom:
        """The new blossom takes over the object of its largest child, whose `_top` can stay."""
        outer, first = max(children, key=lambda child: child.size), children[0]
        inner = replace(outer) if outer.children else None
        if inner:
            children[children.index(outer)] = inner
            for child in inner.children:
                child.parent = inner
        else:
            outer = _Blossom(first.base)
        outer.base, outer.entry = first.base, first.entry
        outer.children, outer.links, outer.size = children, links, sum(c.size for c in children)
        for child in children:
            child.parent = outer
            for vertex in () if child is inner else child.vertices():
                self._top[vertex] = outer
        return outer

    def _paths_to_common_ancestor(self, u: int, v: int) -> tuple[list[_Blossom], list[_Blossom]]:
        """The blossoms from each vertex upwards. Only the first path includes the ancestor."""
        paths = [self._top[u]], [self._top[v]]
        seen = {self._top[u], self._top[v]}
        while True:
            for path in paths:
                if (above := path[-1].entry[0]) != _NONE:
                    path.append(ancestor := self._top[above])
                    if ancestor in seen:
                        down, up = paths
                        return down[: down.index(ancestor) + 1], up[: up.index(ancestor)]
                    seen.add(ancestor)

    def _expand(self, blossom: _Blossom) -> None:
        """The odd blossom's dual is 0. The even path through it stays in the tree."""
        links, entry = blossom.links, blossom.entry
        children = self._open(blossom)
        for child in children:  # They start out odd, so a large one that stays so costs nothing.
            child.dual += 2 * self._time * bool(child.children)
            child.label = _ODD
        self._labelled += children
        index = children.index(self._top[entry[1]])
        if index % 2:
            path = [*children[index:], children[0]]
            entries = [entry, *links[index:]]
        else:
            path = children[index::-1]
            entries = [entry, *(link[::-1] for link in reversed(links[:index]))]
        on_path = set(path)
        freed = [child for child in children if child not in on_path]
        for child in freed:
            self._relabel(child, _FREE)
        for child, link in zip(path[::2], entries[::2], strict=True):
            self._make_odd(child, link)
        for child, link in zip(path[1::2], entries[1::2], strict=True):
            self._make_even(child, link)
        for v in (v for child in freed for v in child.vertices()):
            for u, weight in self._arcs[v]:
                if self._top[u].label == _EVEN:
                    self._schedule(u, [(v, weight)])

    def _open(self, blossom: _Blossom) -> list[_Blossom]:
        """The reverse of `_enclose`. Returns the children, which are now outermost."""
        children = blossom.children
        largest = max(children, key=lambda child: child.size)
        blossom.label = _FREE
        if largest.children:
            children[children.index(largest)] = blossom
            blossom.base, blossom.size, blossom.dual = largest.base, largest.size, largest.dual
            blossom.children, blossom.links = largest.children, largest.links
            for child in largest.children:
                child.parent = blossom
        for child in children:
            child.parent = None
            for vertex in () if child is blossom else child.vertices():
                self._top[vertex] = child
        return children

    def _flip_path(self, u: int, partner: int) -> None:
        """Match the even vertex u to `partner`, and flip the path from u to the root."""
        while True:
            above = self._top[u].entry[0]
            self._rematch(u, partner)
            if above == _NONE:
                return
            u, partner = self._top[above].entry
            self._rematch(partner, u)

    def _rematch(self, vertex: int, partner: int) -> None:
        """Make the vertex the base of all blossoms around it, and give it this partner."""
        self._mate[vertex] = partner
        waiting = [(vertex, self._top[vertex])]
        for base, outermost in waiting:
            child = self._leaves[base]
            while child is not outermost and (blossom := child.parent):
                children, links = blossom.children, blossom.links
                index, size = children.index(child), len(children)
                for i in range(index + 1, size, 2) if index % 2 else range(0, index, 2):
                    u, v = links[i]
                    self._mate[u], self._mate[v] = v, u
                    waiting += (u, children[i]), (v, children[(i + 1) % size])
                blossom.children = children[index:] + children[:index]
                blossom.links = links[index:] + links[:index]
                blossom.base, child = base, blossom
