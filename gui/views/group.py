"""Works out the group on display once, for the Group and Matrix views."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from iterqc._charts.group import Group, gather
from iterqc._model.family import Family
from iterqc._model.trace import NO_NODES
from iterqc.gui.session import Session
from iterqc.gui.tasks import Job, Task, after_painting


class GroupWatcher(QObject):
    """Keeps `group` in step with the session, in the background."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.group: Group | None = None
        self._session = session
        self._members = NO_NODES
        self._family: Family | None = None
        self._task = Task(self)
        session.network_changed.connect(self._forget)
        session.run_changed.connect(self._follow)
        session.result_changed.connect(self._follow)

    def now(self) -> Group | None:
        """The group, without waiting for the background."""
        if self._task.busy:
            self._task.cancel()
            self._show(replace(gather(self._session.network, self._members), family=self._family))
        return self.group

    def placeholder(self) -> str:
        if self._task.busy or self._session.running:
            return ""
        return "There is no such group." if self._session.result else "Press Find to see the group."

    def _forget(self) -> None:
        self._members = NO_NODES
        self._task.cancel()
        self._show(None)

    def _follow(self) -> None:
        network, members = self._session.network, np.sort(self._session.members)
        family = self._session.style.family
        if not len(members):
            self._forget()
        elif family is not self._family or not np.array_equal(members, self._members):
            self._members, self._family = members, family

            def work(job: Job) -> Group:
                return replace(gather(network, members, job.stop), family=family)

            self._task.start(after_painting(network, work), self._show)

    def _show(self, group: Group | None) -> None:
        self.group = group
        self.changed.emit()
