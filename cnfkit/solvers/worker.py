"""The child process that hosts an embedded solver, and the messages that it exchanges.

A solver library cannot be interrupted, and may abort or crash. In a process of its own it can
simply be killed. The worker imports no NumPy, so that it starts quickly.
"""

import gc
import os
import struct
import sys
from array import array
from collections.abc import Callable
from enum import IntEnum
from importlib import import_module
from typing import IO, Any

from cnfkit.solvers.engines import Undecided
from cnfkit.solvers.loading import each_clause
from cnfkit.support.errors import SolverError

_HEAD = struct.Struct("=BQ")


class Message(IntEnum):
    """The kinds of message. A payload is an array of 32-bit integers, unless noted below."""

    # To the worker.
    CLAUSES = 0  # Each ended by 0. There is no reply.
    SOLVE = 1  # A limit on conflicts or 0, and then the assumptions.
    MINIMISE = 2  # In 64 bits: the number of variables, and each soft literal with its weight.
    RESUME = 3
    COUNT = 4  # The variables to count the assignments of.
    RESET = 12  # Forget every clause, and begin with a new engine. There is no reply.
    CORE = 13  # It asks for the assumptions that the last refutation used.
    SAMPLE = 14  # How many samples are still wanted, and then the variables to assign.
    # From the worker.
    MODEL = 5
    UNSATISFIABLE = 6
    UNDECIDED = 7
    BOUND = 8  # A proved cost, in decimal. The worker then waits for RESUME.
    FACTS = 9  # Statistics in JSON, sent before the answer. The worker then waits for RESUME.
    COUNTED = 10  # The number of models, in hexadecimal.
    REFUSED = 11  # An error message that says why the engine cannot take the clauses.
    FAILED = 15  # The assumptions that CORE asks for.


def send(stream: IO[bytes], message: Message, payload: bytes = b"") -> None:
    stream.write(_HEAD.pack(message, len(payload)))
    stream.write(payload)
    stream.flush()


def receive(stream: IO[bytes]) -> tuple[Message, bytes]:
    message, size = _HEAD.unpack(_read(stream, _HEAD.size))
    return Message(message), _read(stream, size)


def main() -> None:
    """The arguments are the engine, written "module:class", the solver's name and a seed."""
    # Replies get a descriptor of their own, since a solver may print on standard output.
    with open(os.dup(1), "wb") as replies:
        os.dup2(2, 1)
        gc.disable()  # The clauses are millions of lists with no cycles to collect.
        if hasattr(sys, "set_int_max_str_digits"):
            sys.set_int_max_str_digits(0)  # Ganak hands over its count in decimal.
        reference, name, seed = sys.argv[1:4]
        module, _, attribute = reference.partition(":")
        while True:
            _serve(getattr(import_module(module), attribute)(name, int(seed)), replies)
            gc.collect(0)


def _serve(engine: Any, replies: IO[bytes]) -> None:
    """Answer messages until one asks for a new engine."""

    def tell(message: Message, payload: bytes) -> None:
        send(replies, message, payload)
        receive(sys.stdin.buffer)

    refusal = b""
    while True:
        message, payload = receive(sys.stdin.buffer)
        if message is Message.RESET:
            return
        if message is Message.CLAUSES and getattr(engine, "add_chunk", None):
            engine.add_chunk(payload)
        elif message is Message.CLAUSES:
            try:
                engine.add(() if refusal else each_clause(payload))
            except SolverError as error:
                refusal = str(error).encode()
        elif refusal:
            send(replies, Message.REFUSED, refusal)
        else:
            numbers = array("q" if message is Message.MINIMISE else "i", payload).tolist()
            reply = _answer(
                engine, message, numbers, lambda cost: tell(Message.BOUND, b"%d" % cost)
            )
            if facts := getattr(engine, "facts", None):
                import json

                tell(Message.FACTS, json.dumps(facts).encode())
            send(replies, *reply)


def _answer(
    engine: Any, message: Message, numbers: list[int], proved: Callable[[int], None]
) -> tuple[Message, bytes]:
    if message is Message.COUNT:
        return Message.COUNTED, b"%x" % engine.count(numbers)
    if message is Message.CORE:
        return Message.FAILED, array("i", engine.core()).tobytes()
    try:
        if message is Message.SAMPLE:
            model = engine.sample(numbers[1:], numbers[0])
        elif message is Message.MINIMISE:
            model = engine.minimise(numbers[0], numbers[1::2], numbers[2::2], proved)
        elif numbers[0]:
            model = engine.solve_within(numbers[1:], numbers[0])
        else:
            model = engine.solve(numbers[1:])
    except Undecided:
        return Message.UNDECIDED, b""
    if model is None:
        return Message.UNSATISFIABLE, b""
    return Message.MODEL, array("i", model).tobytes()


def _read(stream: IO[bytes], size: int) -> bytes:
    data = stream.read(size)
    if len(data) < size:
        raise EOFError
    return data
