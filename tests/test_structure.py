"""What the source must keep to, beyond what the linters check."""

import ast
from collections import Counter
from pathlib import Path

import georisk
from georisk.site.equipment.base import Equipment
from georisk.site.model import EQUIPMENT

PACKAGE = Path(georisk.__file__).parent
TREES = {
    file.relative_to(PACKAGE).as_posix(): ast.parse(file.read_text("utf-8")) for file in PACKAGE.rglob("*.py")
}


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []


def test_equipment_is_asked_what_it_is_like_and_never_what_class_it_is():
    def kinds(model):
        return {name for each in model.__subclasses__() for name in (each.__name__, *kinds(each))}

    types = kinds(Equipment)
    assert {each.__name__ for each in EQUIPMENT.values()} < types
    checks = [
        (file, name.id)
        for file, tree in TREES.items()
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("isinstance", "issubclass")
        for name in ast.walk(call.args[1])
        if isinstance(name, ast.Name) and name.id in types and not file.startswith("site/")
    ]
    assert checks == []
