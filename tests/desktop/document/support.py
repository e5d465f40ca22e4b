from desktop.document.document import Document
from desktop.document.forms.contents import fields_of, in_view, opened
from desktop.document.forms.fields import Field
from desktop.document.suggest import suggest
from desktop.files.reading import read_pasted
from nonparam_core import catalog
from nonparam_core.errors import NonparamError


def table_of(text):
    """Rows are separated by " / "."""
    return read_pasted(text.replace(" / ", "\n"))


class AtOnce:
    """Computes each result as soon as it is asked for, and remembers which were."""

    def __init__(self):
        self.started, self.dropped = [], []

    def start(self, key, work, finish):
        self.started.append(key)
        try:
            finish(work())
        except NonparamError as error:
            finish(error)

    def drop(self, key):
        self.dropped.append(key)


def document_of(text, runner=None):
    document = Document(runner or AtOnce())
    document.start(table_of(text), None)
    return document


def form_of(name, text):
    table = table_of(text)
    return opened(table, suggest(catalog.find(name), table))


def field(form, caption):
    return {one.caption: one for one in fields_of(form)}[caption]


def shown(form):
    return [part.caption if isinstance(part, Field) else part for part in in_view(form)]


def pick(form, caption, text):
    """Choose the first item of a list that starts with this text."""
    chosen = field(form, caption)
    return chosen.put(form, next(value for words, value in chosen.items if words.startswith(text)))


def put(form, caption, value):
    return field(form, caption).put(form, value)
