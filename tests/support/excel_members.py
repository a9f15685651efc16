"""Stand-ins for the members of Excel that the model lacks, or has too loosely.

Each has the parameters of its page in Microsoft's VBA reference, and refuses what that page does not allow.
A refusal is also noted, since VBA's On Error can hide it.
"""

import re
from pathlib import Path

from pyopenvba.apps.excel import _io, _model
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import MemberSpec, VBAObject

from tests.support.excel_values import MISSING, to_python, to_vba

_LONGEST = 255  # a prompt, a filter, a description, or the text of the status bar
_FOLDER_PICKER, _LANGUAGE_OF_THE_INTERFACE, _EXCEL_LINKS = 4, 2, 1


def supply(name, getter, kind="property", parameters=(), of=_model.Application, setter=None):
    of._vba_members[name.lower()] = MemberSpec(name, kind, getter, setter, parameters=parameters)


class Thing(VBAObject):
    """An object of Office that the model lacks. A member may be a function of its arguments."""

    def __init__(self, **members):
        self.members = {name.lower(): value for name, value in members.items()}

    def vba_get(self, name, args=(), named=None):
        found = self.members[name.lower()]
        return to_vba(found(*map(to_python, args)) if callable(found) else found)

    def vba_set(self, name, value, *_, **__):
        assert not callable(self.members[name.lower()])
        self.members[name.lower()] = to_python(value)


class Desktop:
    """What surrounds the workbooks: the dialogs, the timer and the browser.

    `chosen` is the user's answer in a dialog for a file or folder, and `typed` in an input box. False cancels.
    """

    def __init__(self, model):
        self._model, self.language, self.chosen, self.typed = model, 1033, False, False
        self._with_macros, self.window = model.workbook, 1
        self.caller = vba.VBAErrorValue(2023)
        self.refused, self.prompts, self.help, self.timers, self.browsed, self.statuses = [], [], [], [], [], []
        self.links, self.changed_links, self.urls = [], [], {}
        self.take_over()

    def take_over(self):
        """Members belong to the model's classes, so of several desktops only one can answer at a time."""
        for name, value in (("Hwnd", self.window), ("OperatingSystem", "Windows (64-bit) NT 10.00")):
            supply(name, lambda _, value=value: to_vba(value))
        supply("Caller", lambda _: self.caller)
        supply("LanguageSettings", lambda _: Thing(LanguageID=self._language))
        supply("StatusBar", lambda app: app.status_bar, setter=lambda app, value: self._set_status_bar(app, value))
        supply("EnableCancelKey", None, setter=lambda _, key: self._need(int(key) in (0, 1, 2), "XlEnableCancelKey"))
        supply("FullName", self._full_name, of=_model.Workbook)
        _model.Application._vba_members["run"] = MemberSpec("Run", "method", self._run, varargs=True)
        self._method("OnTime", self._on_time, "EarliestTime Procedure LatestTime Schedule")
        self._method("InputBox", self._input_box, "Prompt Title Default Left Top HelpFile HelpContextID Type")
        self._method("FileDialog", self._file_dialog, "fileDialogType")
        self._method("GetOpenFilename", self._open_name, "FileFilter FilterIndex Title ButtonText MultiSelect")
        self._method("GetSaveAsFilename", self._save_name, "InitialFilename FileFilter FilterIndex Title ButtonText")
        options = "Macro Description HasMenu MenuText HasShortcutKey ShortcutKey Category StatusBar HelpContextID"
        self._method("MacroOptions", self._macro_options, f"{options} HelpFile ArgumentDescriptions")
        self._method("SaveCopyAs", self._save_copy, "Filename", _model.Workbook)
        self._method("FollowHyperlink", self._follow, "Address SubAddress NewWindow", _model.Workbook)
        self._method("LinkSources", self._link_sources, "Type", _model.Workbook)
        self._method("ChangeLink", self._change_link, "Name NewName Type", _model.Workbook)

    def _method(self, name, function, parameters, of=_model.Application):
        def call(owner, *given):
            values = [each if isinstance(each, vba.VBADate) else to_python(each) for each in given]
            return to_vba(function(owner, *(None if each == MISSING else each for each in values)))

        supply(name, call, "method", tuple(parameters.split()), of)

    def _need(self, is_allowed, what):
        if not is_allowed:
            self.refused.append(what)
            raise vba.error(1004, what)

    def _need_text(self, text, what):
        self._need(isinstance(text, str) and 0 < len(text) <= _LONGEST, f"{what} must be 1 to 255 characters: {text!r}")

    def _procedure(self, macro):
        """Several open files may have it, so we must always name ours."""
        found = re.fullmatch(r"'((?:[^']|'')+)'!(\w+)", macro)
        self._need(found and found[1].replace("''", "'") == self._with_macros.name, f"no open file has {macro}")
        procedure, _ = self._model.interpreter.find_procedure(found[2])
        self._need(procedure, f"there is no macro {macro}")
        return procedure

    def _language(self, app_language):
        self._need(app_language == _LANGUAGE_OF_THE_INTERFACE, "MsoAppLanguageID")
        return self.language

    def _set_status_bar(self, app, value):
        if value is not False:
            self._need_text(value, "StatusBar")
            self.statuses.append(value)
        app.status_bar = value

    def _full_name(self, book):
        return self.urls.get(book.name) or str(Path(book.path, book.name))

    def _run(self, _, macro, *arguments):
        self._need(len(arguments) <= 30, "Run takes 30 arguments")
        return self._model.interpreter.run(self._procedure(macro).name, list(arguments))

    def _on_time(self, _, earliest, macro, _latest, schedule):
        self._need(isinstance(earliest, vba.VBADate), "EarliestTime must be a time")
        procedure = self._procedure(macro)
        self._need(not procedure.params, "OnTime passes no argument")
        if schedule is False:
            self._need((earliest, procedure.name) in self.timers, "no such timer was set")
            self.timers.remove((earliest, procedure.name))
        else:
            self.timers.append((earliest, procedure.name))

    def _input_box(self, _, prompt, *__):
        self._need_text(prompt, "Prompt")
        self.prompts.append(prompt)
        return self.typed

    def _file_dialog(self, _, kind):
        self._need(kind == _FOLDER_PICKER, "only the folder picker is modelled")

        def selected(index):
            self._need(self.chosen and index == 1, "SelectedItems has no such item")
            return self.chosen

        return Thing(Title="", Show=-1 if self.chosen else 0, SelectedItems=selected)

    def _patterns(self, file_filter):
        """It is pairs of a description and of wildcards, all parted by commas."""
        self._need_text(file_filter, "FileFilter")
        parts = file_filter.split(",")
        self._need(len(parts) % 2 == 0, f"FileFilter must be pairs: {file_filter}")
        patterns = [each.strip() for part in parts[1::2] for each in part.split(";")]
        self._need(all(re.fullmatch(r"\*\.(\w+|\*)", each) for each in patterns), f"no wildcard in {file_filter}")
        return patterns

    def _open_name(self, _, file_filter, *__):
        patterns = self._patterns(file_filter)
        self._need(not self.chosen or any(map(Path(self.chosen).match, patterns)), f"{self.chosen} is not listed")
        return self.chosen

    def _save_name(self, app, initial, file_filter, *_):
        """Excel leaves the name blank if its extension is not the filter's."""
        self._need(
            any(map(Path(initial).match, self._patterns(file_filter))), "InitialFilename does not fit the filter"
        )
        return self._open_name(app, file_filter)

    def _macro_options(self, app, macro, description, *rest):
        procedure, hints = self._procedure(macro), rest[-1]
        self._need(app.active_book is not None, "Cannot edit a macro on a hidden workbook")
        self._need(len(hints) == len(procedure.params), "ArgumentDescriptions must have one for each argument")
        for text in (description, *hints):
            self._need_text(text, "A description")
        self.help.append((macro, description, hints))

    def _save_copy(self, book, filename):
        """It never changes the format, so any other extension makes a file that will not open."""
        path = Path(filename)
        self._need(path.parent.is_dir() and path.suffix == Path(book.name).suffix, f"cannot save a copy as {path}")
        _io.save_workbook(book, path)

    def _follow(self, _, address, *__):
        if "#" in address or not Path(address).is_file():  # what follows a # is taken for a place in the document
            raise vba.error(-2147221014, "Cannot open the specified file.")
        self.browsed.append(Path(address))

    def _link_sources(self, _, kind):
        self._need(kind == _EXCEL_LINKS, "XlLink")
        return self.links or None

    def _change_link(self, _, name, new_name, kind):
        self._need(name in self.links and Path(new_name).is_file() and kind == _EXCEL_LINKS, "no such link or file")
        self.changed_links.append((name, new_name))
