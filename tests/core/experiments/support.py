from nonparam_core.catalog import ANALYSES
from nonparam_core.requests.outcome import run


def outcome(name, **given):
    return run(ANALYSES[name], given)


def warned(found):
    return [check.title for check in found.warnings]
