"""The list of modules, as cards that can be renamed and unfolded."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QListView, QMenu

from iterqc._analysis.listing import ListedModule
from iterqc._charts.style import Style
from iterqc._model.graph import Graph
from iterqc.gui.pages.card import FACE, PICTURE, Card, Face, Index
from iterqc.gui.pages.thumbnail import Thumbnails
from iterqc.gui.widgets.text import tooltip

_ROOT = QModelIndex()


class _CardsModel(QAbstractListModel):
    def __init__(self, view: "Cards") -> None:
        super().__init__(view)
        self._view = view

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._view.listed)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        view, roles = self._view, Qt.ItemDataRole
        at = view.listed[index.row()]
        if role in (roles.DisplayRole, roles.EditRole):
            return view.face(at).listed.name.text
        if role == roles.AccessibleTextRole:
            return str(view.face(at))
        if role == roles.ToolTipRole:
            return tooltip(str(view.face(at)))
        return view.face(at) if role == FACE else view.picture(at) if role == PICTURE else None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        """The name changes only once the session has it."""
        if (name := " ".join(value.split())) != self.data(index):
            self._view.renamed.emit(self._view.listed[index.row()], name)
        return True


class Cards(QListView):
    """Numbers in this interface are places in the Modules, whichever of them are `listed`."""

    chosen = Signal(int)
    renamed = Signal(int, str)
    """An empty name asks for the usual one."""

    def __init__(self, style: Style) -> None:
        super().__init__()
        self.listed: list[int] = []
        self._style, self._thumbnails = style, Thumbnails(None)
        self._modules: dict[int, ListedModule] = {}
        self._families: Mapping[int, Sequence[int]] = {}
        self._under: dict[int, int] = {}
        self._unfolded: set[int] = set()
        self._chosen: int | None = None
        self._model, self._card, self._quiet = _CardsModel(self), Card(self), False
        self.setAccessibleName("Modules")
        self.setModel(self._model)
        self.setItemDelegate(self._card)
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setUniformItemSizes(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setEditTriggers(QListView.EditTrigger.DoubleClicked)
        self.setMouseTracking(True)
        self.selectionModel().selectionChanged.connect(self._announce)

    def clear(self) -> None:
        """Before the modules of another list."""
        self._unfolded.clear()
        self.arrange({})
        self._modules, self._thumbnails = {}, Thumbnails(None)

    def set_modules(self, modules: Sequence[ListedModule], graph: Graph) -> None:
        """Those of one list, perhaps with other names or in another order than before."""
        self._modules, self._thumbnails.graph = {each.place: each for each in modules}, graph
        graded, tested = any(each.grade for each in modules), any(each.detail for each in modules)
        self._card.lines = 3 + (graded and tested)
        self._fit()

    def set_style(self, style: Style) -> None:
        self._style = style
        self.viewport().update()

    def arrange(self, families: Mapping[int, Sequence[int]]) -> None:
        """List these, each with the sub-complexes that are folded under it."""
        self._families = families
        self._under = {part: at for at, parts in families.items() for part in parts}
        listed = [
            each
            for at, parts in families.items()
            for each in ((at, *parts) if at in self._unfolded else (at,))
        ]
        if listed != self.listed:  # A reset would end the editing of a name.
            current = self._current
            self._model.beginResetModel()
            self.listed = listed
            self._model.endResetModel()
            self._select()
            self._point_at(None if self.selectedIndexes() else current)
        self.viewport().update()

    def choose(self, at: int | None) -> None:
        """Select a module, or none, without emitting `chosen`."""
        if at != self._chosen and at in self._under:
            self._unfolded.add(self._under[at])
            self.arrange(self._families)
        if at != self._chosen or not self.selectedIndexes():
            self._chosen = at
            self._select()

    def toggle(self, at: int) -> None:
        """Fold or unfold the sub-complexes of this one, and keep it where it is on the screen."""
        scrolled = self.verticalScrollBar().value()
        self._unfolded ^= {at}
        self.arrange(self._families)
        self._point_at(at)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def face(self, at: int) -> Face:
        module, parts = self._modules[at], len(self._families.get(at, ()))
        parent = self._under.get(at, module.inside[0] if module.inside else None)
        return Face(module, self._style.network.node_word, parts, at in self._unfolded, parent)

    def picture(self, at: int) -> Any:
        """A sub-complex has its parent's colour, as it has in the network."""
        side = round(self._card.side * self.devicePixelRatioF())
        return self._thumbnails.of(self._modules[at], self._under.get(at, at), self._style, side)

    def menu_for(self, index: QModelIndex) -> QMenu:
        menu, at = QMenu(self), self.listed[index.row()]
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Rename…\tF2", lambda: self._rename(at))
        if self._modules[at].name.basis == "user":
            menu.addAction("Use the usual name", lambda: self.renamed.emit(at, ""))
        if self._families.get(at):
            verb = "Fold away" if at in self._unfolded else "Show"
            menu.addAction(f"{verb} its sub-complexes\tSpace", lambda: self.toggle(at))
        # The list can change while the menu is open.
        self._model.modelReset.connect(menu.close)
        return menu

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        if (index := self.indexAt(event.pos()) if by_mouse else self.currentIndex()).isValid():
            self.menu_for(index).popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        at = self._current
        if at is not None and event.key() == Qt.Key.Key_F2:
            self._rename(at)
        elif at is not None and event.key() == Qt.Key.Key_Space and self._families.get(at):
            self.toggle(at)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._press_fold(event):
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._press_fold(event):
            super().mouseDoubleClickEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    @property
    def _current(self) -> int | None:
        return self.listed[self.currentIndex().row()] if self.currentIndex().isValid() else None

    def _point_at(self, at: int | None) -> None:
        """Give a card the keyboard, without selecting it."""
        if at is not None and at in self.listed:
            index, selection = self._model.index(self.listed.index(at)), self.selectionModel()
            selection.setCurrentIndex(index, selection.SelectionFlag.NoUpdate)

    def _press_fold(self, event: QMouseEvent) -> bool:
        point = event.position().toPoint()
        if (
            not (index := self.indexAt(point)).isValid()
            or event.button() != Qt.MouseButton.LeftButton
        ):
            return False
        at = self.listed[index.row()]
        if hit := self._card.fold_button(self.visualRect(index), self.face(at)).contains(point):
            self.toggle(at)
        return hit

    def _rename(self, at: int) -> None:
        self.edit(self._model.index(self.listed.index(at)))

    def _fit(self) -> None:
        wordy = any(each.grade or each.detail or each.family for each in self._modules.values())
        sample = (
            "99 of 99 hit · FDR 9.9e-99 · median +9.9" if wordy else "Mitochondrial ribosomal pr"
        )
        least = self.fontMetrics().horizontalAdvance(sample) + self._card.height + 8
        width = self.viewport().width() - 4
        self.setGridSize(QSize(width // max(width // least, 1), self._card.height))

    def _select(self) -> None:
        self._quiet = True
        if self._chosen is not None and self._chosen in self.listed:
            self.setCurrentIndex(self._model.index(self.listed.index(self._chosen)))
        else:
            self.clearSelection()
        self._quiet = False

    def _announce(self) -> None:
        if not self._quiet and (selected := self.selectedIndexes()):
            self.chosen.emit(self.listed[selected[0].row()])
