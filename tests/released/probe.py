"""Observe the interface of a cnfkit as its users do, knowing nothing of its layout.

`observe` runs this file as a program. It imports cnfkit once, and forks for each command line.
"""

import atexit
import gc
import hashlib
import inspect
import json
import os
import re
import shlex
import subprocess
import sys
import traceback
from enum import Enum
from functools import cache
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

CRASH = 70  # Python's own code for a traceback is 1, which would pass for an error message.

# Classes whose constructors take internal types, or belong to Python.
NOT_CONSTRUCTED = {"Encoded", "Status"}


def observe(root, inputs, section, subjects):
    """What the cnfkit in the folder `root` shows for each of the subjects of a section."""
    with TemporaryDirectory() as folder:
        for name, lines in inputs["files"].items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        paths = [root, *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
        if section == "plug-ins":
            paths.append(Path(folder, "site"))
        environment = {k: v for k, v in os.environ.items() if not k.startswith("CNFKIT_")}
        environment["PYTHONPATH"] = os.pathsep.join(os.path.abspath(p) for p in paths if p)
        environment["OPENBLAS_NUM_THREADS"] = "1"
        done = subprocess.run(
            [sys.executable, os.path.abspath(__file__)],
            input=json.dumps([inputs["setup"], section, subjects]).encode(),
            stdout=subprocess.PIPE,
            cwd=folder,
            env=environment,
            check=True,
        )
    return json.loads(done.stdout)


def run(line):
    """The exit code and the output of a command line. It may end in `< FILE` or `< terminal`."""
    line, _, source = line.partition(" < ")
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        stdin = os.openpty()[1] if source == "terminal" else os.open(source or os.devnull, 0)
        os.dup2(stdin, 0)
        os.dup2(writing, 1)
        print(f"$ cnfkit {line}", file=sys.stderr, flush=True)
        os._exit(_call_main(shlex.split(line)))
    os.close(writing)
    with open(reading, "rb") as stream:
        output = stream.read()
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), output


def _call_main(arguments):
    sys.argv, code = ["cnfkit", *arguments], 0
    try:
        from cnfkit.__main__ import main

        main()
    except SystemExit as ending:
        code = ending.code or 0
    except BaseException:
        traceback.print_exc()
        code = CRASH
    atexit._run_exitfuncs()
    sys.stdout.flush()
    return code


def exit_code(line):
    return run(line)[0]


def digest(line):
    code, output = run(line)
    return f"exit {code}" if code else hashlib.sha256(output).hexdigest()


def text(line):
    code, output = run(line)
    return f"exit {code}" if code else output.decode()


def json_keys(line):
    code, output = run(line)
    if code:
        return f"exit {code}"
    return sorted({key for row in output.splitlines() for key in _typed_keys(json.loads(row))})


def _typed_keys(value, path=""):
    """Each leaf as its path and its type, such as `.solution.pairs[][]: str`."""
    if isinstance(value, dict) and value:
        for key, item in value.items():
            yield from _typed_keys(item, f"{path}.{key}")
    elif isinstance(value, list) and value:
        for item in value:
            yield from _typed_keys(item, f"{path}[]")
    else:
        yield f"{path}: {'null' if value is None else type(value).__name__}"


def listed_names(topic):
    entries = json.loads(run(f"list {topic} --json")[1])
    return {e["name"]: {key: e[key] for key in ("aliases", "usage") if key in e} for e in entries}


@cache
def commands():
    import click

    from cnfkit.cli.main import cnfkit as group

    def within(name, context):
        yield name, context
        if isinstance(context.command, click.Group):
            for word in context.command.list_commands(context):
                inner = click.Context(context.command.get_command(context, word), context)
                yield from within(f"{name} {word}", inner)

    return dict(within("cnfkit", click.Context(group, **group.context_settings)))


def command(name):
    """Arguments go by position and options by spelling, since users never see click's names."""
    if (context := commands().get(name)) is None:
        return None
    arguments, options, required = [], {}, []
    for parameter in context.command.get_params(context):
        facts = _parameter(parameter, context)
        if parameter.param_type_name == "argument":
            arguments.append(facts)
            spellings = [f"argument {len(arguments)}"]
        else:
            spellings = parameter.opts + parameter.secondary_opts
        for spelling in spellings:
            synonyms = parameter.opts if spelling in parameter.opts else parameter.secondary_opts
            others = sorted(s for s in synonyms if s != spelling and s.startswith("-"))
            options[spelling] = facts | ({"same as": others} if others else {})
        if parameter.required:
            required.append(max(spellings, key=len))
    return options | {"required": required}


def _parameter(parameter, context):
    if getattr(parameter, "is_flag", False):
        return {"takes": "nothing"}
    facts = {"takes": "a value"}
    if parameter.multiple or parameter.nargs == -1:
        facts["repeatable"] = True
    offered = [item.value for item in parameter.shell_complete(context, "") if item.type == "plain"]
    if offered:
        facts["choices"] = sorted(offered)
    # A default that is settled later shows in the formulas and the results.
    default = parameter.get_default(context)
    if isinstance(default, int | float | str) and default != "":
        facts["default"] = str(default)
    return facts


def public_name(path):
    """A name of `cnfkit.__all__`, or a method such as `Graph.from_edges`."""
    import cnfkit

    name, _, member = path.partition(".")
    if name not in cnfkit.__all__:
        return None
    value = getattr(cnfkit, name)
    if member:
        owners = [owner for owner in value.__mro__ if owner is not object]
        if not any(member in vars(owner) for owner in owners):
            return None
        return {} if member.startswith("__") else _signature(getattr(value, member))
    if not inspect.isclass(value):
        return _signature(value) if callable(value) else {"type": type(value).__name__}
    bases = [b for b in value.__mro__[1:-1] if b.__module__ in ("builtins", "enum")]
    bases += [b for b in value.__mro__[1:] if b.__name__ in cnfkit.__all__]
    facts = {"derives from": sorted(base.__name__ for base in bases)}
    if issubclass(value, Enum):
        facts["values"] = {entry.name: entry.value for entry in value}
    if name not in NOT_CONSTRUCTED and inspect.isfunction(value.__init__):
        facts |= _signature(value)
    return facts


def _signature(function):
    parameters, required = {}, []
    found = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, p in enumerate(found, 1):
        name = {p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind, p.name)
        facts = parameters[name] = {}
        if p.kind <= p.VAR_POSITIONAL:
            facts["position"] = position
        if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY):
            facts["keyword"] = True
        if p.default is p.empty:
            required += [name] if name == p.name else []
        elif not re.match(r"<|'cnfkit\.", repr(p.default)):  # A function, or an internal path.
            facts["default"] = repr(p.default)
    return {"parameters": parameters, "required": required}


def python_value(expression):
    import cnfkit

    try:
        return repr(eval(expression, {name: getattr(cnfkit, name) for name in cnfkit.__all__}))
    except cnfkit.CnfkitError as error:
        public = (kind.__name__ for kind in type(error).__mro__ if kind.__name__ in cnfkit.__all__)
        return f"raises {next(public)}"
    except Exception as error:
        return f"crashes with {error!r}"


SECTIONS = {
    "commands": command,
    "exit codes": exit_code,
    "formulas": digest,
    "json keys": json_keys,
    "listed names": listed_names,
    "plug-ins": text,
    "public names": public_name,
    "python values": python_value,
    "text": text,
}


def main():
    import cnfkit

    setup, section, subjects = json.load(sys.stdin)
    # What is imported here need not be imported again after each fork.
    for module in "difflib", "importlib.metadata", "numpy.ma", "numpy.random":
        import_module(module)
    for name in cnfkit.__all__:
        getattr(cnfkit, name)
    names = list(commands())
    gc.freeze()
    for line in setup:
        assert exit_code(line) == 0, line
    if subjects is None:
        subjects = names if section == "commands" else cnfkit.__all__
    json.dump({subject: SECTIONS[section](subject) for subject in subjects}, sys.stdout)


if __name__ == "__main__":
    main()
