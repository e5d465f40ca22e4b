"""The tables of docs/choosing.md, from the wizard's tree."""

from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.chooser import START, Question, paths

_MARK = "<!-- From here on made by python -m scripts.generate. Change the catalog, not this part. -->"


def page(text: str) -> str:
    lines = [text.partition(_MARK)[0] + _MARK]
    for topic in START.answers:
        assert isinstance(topic.then, Question)
        lines += ["", f"## {topic.text}", "", "| Your case | For example | Take | Name |", "| --- | --- | --- | --- |"]
        for path in paths(topic.then):
            if isinstance(name := path[-1].then, str):
                case = ". ".join(reply.text for reply in path)
                lines.append(f"| {case} | {path[-1].example} | {ANALYSES[name].title} | `{name}` |")
    return "\n".join([*lines, ""])
