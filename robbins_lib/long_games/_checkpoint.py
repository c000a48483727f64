"""The finished batches of a long run, in an SQLite file that survives a crash."""

import json
import os
import sqlite3
from collections.abc import Mapping
from pathlib import Path
from typing import Any

File = str | os.PathLike[str]

# Stands for the layout, and for the games and scores of each batch.
_FORMAT = 1
_TABLES = [
    "robbins (parameters TEXT)",
    "batches (number INTEGER PRIMARY KEY, result TEXT)",
]
_SQLITE_HEADER = b"SQLite format 3\0"
# A reader of the file holds up a save. Waiting is better than ending a long run.
_PATIENCE_SECONDS = 600


class Checkpoint:
    """Results by batch number. With no file they are kept in memory."""

    def __init__(self, file: File | None, parameters: Mapping[str, Any]) -> None:
        self._name = ":memory:" if file is None else _checked_file(file)
        self._store = sqlite3.connect(self._name, timeout=_PATIENCE_SECONDS)
        try:
            self._claim({"format": _FORMAT, **parameters})
        except BaseException:
            self.close()
            raise

    def finished(self) -> dict[int, Any]:
        rows = self._store.execute("SELECT number, result FROM batches")
        return {number: json.loads(result) for number, result in rows}

    def save(self, number: int, result: Any) -> None:
        try:
            with self._store:
                row = number, json.dumps(result)
                self._store.execute("INSERT OR IGNORE INTO batches VALUES (?, ?)", row)
        except sqlite3.Error as problem:
            raise OSError(
                f"checkpoint {self._name} could not be written: {problem}"
            ) from problem

    def close(self) -> None:
        self._store.close()

    def _claim(self, wanted: Mapping[str, Any]) -> None:
        """Mark an empty file as this run's, or check that it is this run's already."""
        run = self._store.execute
        try:
            with self._store:
                run("BEGIN IMMEDIATE")
                if not run("SELECT * FROM sqlite_master").fetchall():
                    for table in _TABLES:
                        run(f"CREATE TABLE {table}")
                    run("INSERT INTO robbins VALUES (?)", [json.dumps(wanted)])
                [[text]] = run("SELECT parameters FROM robbins")
                stored = json.loads(text)
                self.finished()
        except (sqlite3.Error, TypeError, ValueError) as problem:
            raise ValueError(
                f"checkpoint {self._name} is damaged, or is some other database "
                f"({problem}): name another file"
            ) from problem
        if differences := [
            f"{name} = {stored.get(name)}, not {wanted.get(name)}"
            for name in {**stored, **wanted}
            if stored.get(name) != wanted.get(name)
        ]:
            raise ValueError(
                f"checkpoint {self._name} belongs to a run with other parameters "
                f"({'; '.join(differences)}): repeat those, or name another file"
            )


def _checked_file(file: File) -> str:
    if not isinstance(file, str | os.PathLike):
        raise TypeError(f"checkpoint must be the name of a file, not {file!r}")
    # Absolute, since SQLite gives the name ":memory:" a meaning of its own.
    path = Path(file).expanduser().resolve()
    if not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
        raise ValueError(
            f"checkpoint must be in a folder that you can write to, not {path}"
        )
    if path.exists():
        if not (path.is_file() and os.access(path, os.R_OK | os.W_OK)):
            raise ValueError(
                f"checkpoint must be a file that you can write to, not {path}"
            )
        with path.open("rb") as opened:
            if opened.read(len(_SQLITE_HEADER)) not in (b"", _SQLITE_HEADER):
                raise ValueError(f"checkpoint {path} is another kind of file")
    return str(path)
