import ast
from importlib.util import resolve_name

import pytest

from tests.support.workbooks import ROOT

MAY_IMPORT = {
    "models": set(),
    "files": set(),
    "planning": {"models"},
    "reports": {"models", "files", "planning"},
    "excel": {"models", "files", "planning"},
    "commands": {"models", "files", "planning", "reports", "excel"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_below_it(layer):
    imported = set()
    for path in (ROOT / "xl_tradecredit" / layer).rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parent.parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                name = resolve_name("." * node.level + (node.module or ""), package)
                imported.update(name.split(".")[1:2])
    assert imported & {*MAY_IMPORT, "cli"} == {layer, *MAY_IMPORT[layer]}
