import ast
from functools import cache
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

from tests.support.workbooks import ROOT

PACKAGE = "xl_tradecredit"
VOCABULARY = {"errors", "shipped"}
ITEMS = {"solver", "models", "forecasting", "due_rules", "items", "problems", "results"}
PLANNED = {*ITEMS, "cells", "tables", "planning", "pipeline"}
MAY_IMPORT = {
    "solver": set(),
    "models": {"solver"},
    "forecasting": {"solver"},
    "files": {"cells"},
    "tables": {*ITEMS, "cells"},
    "planning": ITEMS,
    "pipeline": PLANNED,
    "excel": {*PLANNED, "files"},
    "recalculation": {"solver", "cells", "files", "tables", "excel"},
    "reports": {*PLANNED, "files"},
    "filling": {*PLANNED, "files"},
    "commands": {*PLANNED, "files", "excel", "recalculation", "reports", "filling"},
}
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / PACKAGE).rglob("*.py")
}


@cache
def imports(module):
    """The package's files that this one imports, inside functions too."""
    package, found = ".".join(FILES[module].relative_to(ROOT).parent.parts), set()
    for node in ast.walk(ast.parse(FILES[module].read_text("utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            named = (f"{source}.{alias.name}" for alias in node.names)
            found |= {name if name in FILES else source for name in named}
    return found & FILES.keys()


def layer(module):
    return module.removeprefix(PACKAGE).lstrip(".").partition(".")[0]


@pytest.mark.parametrize("name", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(name):
    imported = {
        layer(each) for module in FILES if layer(module) == name for each in imports(module)
    }
    assert imported
    assert imported <= {"", name, *VOCABULARY, *MAY_IMPORT[name]}


def test_no_files_import_each_other_in_a_circle():
    in_order = TopologicalSorter({module: imports(module) for module in FILES}).static_order()
    assert set(in_order) == FILES.keys()


def test_only_the_two_entrances_import_by_a_computed_name():
    """Anywhere else, that would hide a circle from the test above."""
    users = {
        module for module, path in FILES.items() if "import_module(" in path.read_text("utf-8")
    }
    assert {module for module in users if ".lite" not in module} == {PACKAGE, f"{PACKAGE}.cli"}


@pytest.mark.parametrize(
    ("folder", "unseen"),
    [
        ("apply", ("detect", "lexicon", "translations")),
        ("parse", ("detect", "apply", "table", "column", "setup")),
    ],
)
def test_following_a_setup_and_parsing_never_guess(folder, unseen):
    own = [module for module in FILES if module.startswith(f"{PACKAGE}.tables.{folder}")]
    imported = {each for module in own for each in imports(module) if ".tables." in each}
    assert imported
    assert not {each.split(".")[2] for each in imported} & set(unseen)
