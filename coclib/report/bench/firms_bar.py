"""The top of the workbench: the kept firms, and the means to add, name, download and remove one."""

from collections import Counter

import ipywidgets as widgets

from coclib.report.bench import uploads
from coclib.report.bench.current_firm import Desk
from coclib.report.bench.small_widgets import WRAP, Actions, Confirmed, button, download_links
from coclib.report.firm_file import SUFFIX, as_bytes, plain_name


class FirmsPanel:
    def __init__(self, desk: Desk, actions: Actions) -> None:
        self._desk, self._offered = desk, desk.opened
        wide = {"style": {"description_width": "75px"}, "layout": {"width": "380px"}}
        self.kept = widgets.Dropdown(description="Kept firms", **wide)
        self.name = widgets.Text(description="Name", continuous_update=False, **wide)
        self.upload = widgets.FileUpload(
            multiple=True, button_style="primary", layout={"width": "130px"}
        )
        self.download, self.link = button("Download firm"), widgets.HTML()
        self.remove = Confirmed("Remove firm", "Remove for good", self._question)
        self.note = widgets.HTML()
        rows = [[self.kept, self.upload], [self.name, self.download, self.remove.button]]
        self.box = widgets.VBox(
            [
                *(widgets.HBox(row, layout=WRAP) for row in rows),
                self.remove.asking,
                self.link,
                self.note,
            ]
        ).add_class("coclib-firms")
        actions.on_change(self.kept, desk.open, self.note)
        actions.on_change(self.name, desk.rename, self.note)
        actions.on_upload(self.upload, lambda files: uploads.take(desk, files), self.note)
        actions.on_click(self.download, self._offer, self.note)
        actions.on_click(self.remove.yes, desk.remove, self.note)

    def show(self) -> None:
        names, opened = self._desk.names(), self._desk.opened
        seen, options = Counter[str](), []
        for key, name in names.items():
            seen[name] += 1
            options.append((name if seen[name] == 1 else f"{name} ({seen[name]})", key))
        if list(self.kept.options) != options:
            self.kept.options = options
        self.kept.value = self._desk.key if self._desk.key in names else None
        self.name.value = opened.firm.name if opened else ""
        self.name.disabled = self.download.disabled = opened is None
        self.remove.button.disabled = self.kept.value is None
        self.remove.close()
        if opened is not self._offered:
            self.link.value, self._offered = "", None

    def _question(self) -> str:
        return f"Delete {self.kept.label}, with its kept files and assumptions?"

    def _offer(self) -> None:
        self._offered = self._desk.need()
        firm = self._offered.firm
        name = plain_name(firm.name.replace("/", "_").replace("\\", "_")) + SUFFIX
        self.link.value = "Click to save: " + download_links({name: as_bytes(firm)})
