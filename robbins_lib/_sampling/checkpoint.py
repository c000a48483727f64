"""The finished batches of a long run, in an SQLite file that survives a crash."""

import json
import os
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

from .._base.checks import described

File = str | os.PathLike[str]
Results = dict[int, Any]

# Stands for the layout, and for the games and scores of each batch.
_FORMAT_VERSION = 1
_TABLES = [
    "robbins (parameters TEXT)",
    "batches (number INTEGER PRIMARY KEY, result TEXT)",
]
_DISK_FAULTS = sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN
# How long to wait for a lock. Ctrl-C cannot reach SQLite meanwhile, so it is short.
_PATIENCE_SECONDS = 15


class Checkpoint:
    """Results by batch number. With no file they are kept in memory."""

    def __init__(self, file: File | None, parameters: Mapping[str, Any]) -> None:
        self._name = ":memory:" if file is None else _checked_file(file)
        self._store = sqlite3.connect(self._name, timeout=_PATIENCE_SECONDS)
        try:
            self.results = self._claim({"format": _FORMAT_VERSION, **parameters})
        except BaseException:
            self.close()
            raise

    def save(self, number: int, result: Any) -> None:
        row = number, json.dumps(result)
        insert = "INSERT OR IGNORE INTO batches VALUES (?, ?)"
        try:
            with self._transaction():
                self._store.execute(insert, row)
        except sqlite3.Error as problem:
            raise OSError(
                f"checkpoint {self._name} could not be written: {problem}"
            ) from problem
        self.results[number] = json.loads(row[1])

    def close(self) -> None:
        self._store.close()

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        try:
            with self._store:
                yield
        except sqlite3.OperationalError as problem:
            # The higher bits only say in what way it is busy.
            if problem.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY:
                raise
            raise TimeoutError(
                f"checkpoint {self._name} is locked by another program: "
                "close it there, and repeat the call"
            ) from None

    def _contents(self, wanted: Mapping[str, Any]) -> tuple[dict[str, Any], Results]:
        run = self._store.execute

        def is_empty() -> bool:
            return not run("SELECT * FROM sqlite_master").fetchall()

        # Only an empty file is locked for writing, so a reader holds up no other.
        if is_empty() and run("BEGIN IMMEDIATE") and is_empty():
            for table in _TABLES:
                run(f"CREATE TABLE {table}")
            run("INSERT INTO robbins VALUES (?)", [json.dumps(wanted)])
        [[text]] = run("SELECT parameters FROM robbins")
        rows = run("SELECT number, result FROM batches").fetchall()
        return dict(json.loads(text)), {i: json.loads(result) for i, result in rows}

    def _claim(self, wanted: Mapping[str, Any]) -> Results:
        """Mark an empty file as this run's, or check that it is this run's already."""
        try:
            with self._transaction():
                stored, results = self._contents(wanted)
        except (sqlite3.Error, TypeError, ValueError) as problem:
            if getattr(problem, "sqlite_errorcode", 0) & 0xFF in _DISK_FAULTS:
                raise OSError(
                    f"checkpoint {self._name} could not be opened: {problem}"
                ) from problem
            raise ValueError(
                f"checkpoint {self._name} is damaged, or is another kind of file "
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
        return dict(results)


def _checked_file(file: File) -> str:
    """It must not open the file: closing it would drop all of this process's locks."""
    if not isinstance(file, str | os.PathLike):
        raise TypeError(f"checkpoint must be the name of a file, not {described(file)}")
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
        # SQLite rejects any other foreign file, but takes this size for an empty one.
        if path.stat().st_size == 1:
            raise ValueError(f"checkpoint {path} is another kind of file")
    for beside in Path(f"{path}-journal"), Path(f"{path}-wal"):
        if beside.exists() and not _is_database(path):
            raise ValueError(
                f"checkpoint {path} is no database, and SQLite would delete {beside} "
                "as its own: name another file"
            )
    return str(path)


def _is_database(path: Path) -> bool:
    """If told that a file is immutable, SQLite touches none beside it."""
    address = f"file:{quote(str(path))}?mode=ro&immutable=1"
    try:
        with closing(sqlite3.connect(address, uri=True)) as probe:
            probe.execute("PRAGMA schema_version")
    except sqlite3.Error as problem:
        # A crash can leave one corrupt, until its journal is played back.
        return problem.sqlite_errorcode == sqlite3.SQLITE_CORRUPT
    return True
