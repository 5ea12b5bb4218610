"""Which tests reach a planted fault, and in what order to try them."""

import ast
import json
import re
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

import coverage
import pytest
from mutation_trials import PYTEST


class Surveyor:
    """A pytest plugin that notes how long each test takes, and which lines it runs."""

    def __init__(self, packages):
        include = [f"{Path(package).resolve()}/*" for package in packages]
        self.coverage = coverage.Coverage(data_file=None, include=include)
        self.seconds = Counter()

    def pytest_runtest_logstart(self, nodeid):
        self.coverage.switch_context(nodeid)

    def pytest_runtest_logreport(self, report):
        self.seconds[report.nodeid] += report.duration

    def write(self, tests, path):
        self.coverage.start()
        status = pytest.main([*PYTEST, *tests], [self])
        self.coverage.stop()
        data = self.coverage.get_data()
        lines = {
            str(Path(file).relative_to(Path.cwd())): data.contexts_by_lineno(file)
            for file in data.measured_files()
        }
        path.write_text(json.dumps({"seconds": self.seconds, "lines": lines}))
        return status


def words(lines):
    return set(re.findall("[a-z0-9]+", " ".join(lines).lower()))


@cache
def words_of_tests(file):
    source = Path(file).read_text()
    lines, found = source.splitlines(), {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef):
            start = min(each.lineno for each in (node, *node.decorator_list))
            found[f"{file}::{node.name}"] = words(lines[start - 1 : node.end_lineno])
    return found


def function_of(test):
    return test.partition("[")[0]


class Survey:
    def __init__(self, path):
        written = json.loads(path.read_text())
        self.seconds, self.lines = written["seconds"], written["lines"]
        self.users = {
            file: set().union(*lines.values()) - {""} for file, lines in self.lines.items()
        }
        self.readers = set(self.seconds).difference(*self.users.values())
        self.catches = defaultdict(list)
        self.speakers = defaultdict(list)
        for file in {test.partition("::")[0] for test in self.seconds}:
            for function, used in words_of_tests(file).items():
                for word in used:
                    self.speakers[word].append(function)

    def learn(self, outcome):
        if outcome.caught_by and not outcome.is_endless:
            self.catches[outcome.mutant.file].append((outcome.mutant.line, outcome.caught_by))

    def tests_for(self, mutant):
        """Those that caught the nearest faults come first."""
        nearest = sorted(self.catches[mutant.file], key=lambda catch: abs(catch[0] - mutant.line))
        reaching = dict.fromkeys(self.by_promise(self.reaching(mutant), mutant))
        proven = list(dict.fromkeys(test for _, test in nearest if test in reaching))
        return [(test, self.seconds[test]) for test in dict.fromkeys([*proven[:8], *reaching])]

    def reaching(self, mutant):
        """A line that one test runs at most, such as a table, may serve its whole package.

        So may it serve a test that runs no line at all, as one that only reads the table.
        """
        on_line = self.lines.get(mutant.file, {}).get(str(mutant.line), [])
        if len(on_line) > 1:
            return set(on_line) - {""}
        folder = str(Path(mutant.file).parent)
        return self.readers.union(*(t for file, t in self.users.items() if file.startswith(folder)))

    def by_promise(self, tests, mutant):
        """First the quick, and those that share rare words with the faulty line or its file name.

        A case also counts the time of its test's quicker cases, so that tests take turns.
        """
        lines = Path(mutant.file).read_text().splitlines()[max(mutant.line - 2, 0) : mutant.line]
        kinship = Counter()
        for word in words([*lines, Path(mutant.file).stem]):
            for function in self.speakers[word]:
                kinship[function] += 1 / len(self.speakers[word])
        in_file, spent, cost = self.users.get(mutant.file, ()), Counter(), {}
        for test in sorted(tests, key=lambda test: (self.seconds[test], test)):
            function = function_of(test)
            spent[function] += self.seconds[test] + 0.01
            cost[test] = (
                spent[function] / (0.01 + kinship[function]) / (4 if test in in_file else 1)
            )
        return sorted(cost, key=cost.get)
