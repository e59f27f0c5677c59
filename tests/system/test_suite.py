"""The rules that the tests themselves keep."""

import ast

from harness import REPO

TESTS = REPO / "tests"


def imported_names(source):
    """Each part of each name that the source imports, or imports from."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for name in [getattr(node, "module", None) or "", *(a.name for a in node.names)]:
                yield from name.split(".")


def test_every_form_of_import_is_seen():
    source = "import a.b\nfrom c import d\ndef f():\n    from . import e"
    assert set(imported_names(source)) >= set("abcde")


def test_no_module_imports_a_test_module():
    """Code that two modules share belongs in tests/support."""
    modules = [*TESTS.glob("system/**/*.py"), *TESTS.glob("support/*.py")]
    test_modules = {path.stem for path in TESTS.glob("system/**/*.py")}
    assert "test_suite" in test_modules
    offences = [
        f"{path.relative_to(REPO)} imports {name}"
        for path in modules
        for name in test_modules.intersection(imported_names(path.read_text()))
    ]
    assert offences == []


def test_the_quick_list_names_tests_that_exist():
    lines = (TESTS / "system/quick.txt").read_text().splitlines()
    entries = [line.partition("::") for line in lines if line and not line.startswith("#")]
    assert entries
    for module, _, function in entries:
        source = (TESTS / "system" / module).read_text()
        assert not function or f"def {function}(" in source, f"{module} has no {function}"
