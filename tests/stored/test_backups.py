import json
import sqlite3
from contextlib import closing
from zipfile import ZipFile

from tests.gearrating.processes import Installation
from tests.stored.test_releases import RELEASES, upgraded

BACKUP = RELEASES[-1] / "backup.zip"


def refusal(site, *arguments):
    finished = site.run(*map(str, arguments))
    assert (finished.returncode, "Traceback" in finished.stderr) == (1, False)
    return finished.stderr


def altered(target, name, change):
    with ZipFile(BACKUP) as source, ZipFile(target, "w") as copy:
        for member in source.namelist():
            copy.writestr(member, change(source.read(member)) if member == name else source.read(member))
    return target


def test_a_backup_waits_for_no_writer_and_nothing_is_overwritten(tmp_path):
    site, target = upgraded(RELEASES[-1], tmp_path), tmp_path / "backup.zip"
    with closing(sqlite3.connect(tmp_path / "data/gearrating.sqlite3")) as writer:
        writer.execute("UPDATE auth_user SET email = 'uncommitted'")
        site.manage("backup", str(target))
    with ZipFile(target) as archive:
        assert b"uncommitted" not in archive.read("auth.user.jsonl")
    assert target.stat().st_mode & 0o077 == 0
    assert "exists" in refusal(site, "backup", target)
    assert "in use" in refusal(site, "restore", target)


def test_a_bad_backup_restores_nothing(tmp_path):
    site, bad = Installation(tmp_path), tmp_path / "bad.zip"
    assert "is empty" in refusal(site, "backup", bad)
    assert not bad.exists()
    bad.write_bytes(BACKUP.read_bytes()[:-500])
    assert "damaged" in refusal(site, "restore", bad)
    later = altered(
        bad, "manifest.json", lambda text: json.dumps(json.loads(text) | {"migrations": [["projects", "9"]]})
    )
    assert "later release" in refusal(site, "restore", later)
    assert "0 of 1 rows" in refusal(site, "restore", altered(bad, "projects.comment.jsonl", lambda _: b""))
    site.manage("restore", str(BACKUP))  # which it would refuse if a row had stayed
