"""A draft keeps all that was written, and never costs anyone their work."""

import io
import os
import random
import tomllib

import pytest
from PIL import Image

from georisk.api.editing import changes, plans
from georisk.api.editing.draft import ChangedMeanwhileError, Draft, entries_at
from georisk.errors import GeoriskError
from sample_sites import SITES

TEXT = '''\
# The depot.
format = 1  # never changes

# From the climate code.
[climate]
temperature_c = 35.0  # July
wind = [
  { from = "N", speed_m_s = 4, share = 0.5 },  # the worst
  { from = "S", speed_m_s = 4, share = 0.4 },
]

# ---- Park 1 ----

# Rebuilt last year.
[[bund]]
id = 'B1'
# height_m = 2

[[equipment]]
id = "T1"
note = """
[[bund]]
# no comment"""

[equipment.events.rupture]
frequency_per_year = 1e-6

# Park 2
[[bund]]
id = "B2"
'''


@pytest.fixture
def draft(tmp_path):
    (tmp_path / "site.toml").write_text(TEXT, "utf-8")
    return Draft(tmp_path)


@pytest.mark.parametrize(
    ("address", "value", "old", "new"),
    [
        (("climate", "temperature_c"), 37, "35.0  # July", "37  # July"),
        (("name",), 'a "b"', "changes\n", 'changes\nname = "a \\"b\\""\n'),
        (("climate", "wind", 0, "share"), 0.3, "0.5 },  # the worst", "0.3 },  # the worst"),
        (("bund", 1, "height_m"), 1.5, '"B2"\n', '"B2"\nheight_m = 1.5\n'),
        (("equipment", 0, "fill"), 0.9, 'comment"""\n', 'comment"""\nfill = 0.9\n'),
        (("limits", "social"), "relaxed", "0.4 },\n]\n", '0.4 },\n]\n\n[limits]\nsocial = "relaxed"\n'),
        (("equipment", 0, "events", "a.b"), {}, "1e-6\n", '1e-6\n\n[equipment.events."a.b"]\n'),
        (("bund", 0), None, "# Rebuilt last year.\n[[bund]]\nid = 'B1'\n# height_m = 2\n", ""),
        (("equipment", 0), None, TEXT[TEXT.index("\n[[equipment]]") : TEXT.index("\n# Park 2")], ""),
    ],
)
def test_a_change_touches_only_its_own_lines(draft, address, value, old, new):
    changes.set_value(draft, address, value)
    draft.save()
    assert TEXT.count(old) == 1
    assert draft.file.read_text("utf-8") == TEXT.replace(old, new)


def test_a_new_item_follows_the_last_of_its_kind(draft):
    assert changes.add_item(draft, changes.TOOLS["pump"]) == ("equipment", 1)
    assert draft.text == TEXT.replace("1e-6\n", '1e-6\n\n[[equipment]]\nid = "N1"\ntype = "pump"\n')


INLINE = """\
climate.temperature_c = 20
format = 1
climate.calm = 0.1
area = [{ id = "a" }, { id = "b" }]
worker = [{ id = "w", presence.a = 0.1 }]
[[building]]
id = "house"
room = [{ id = "hall", fire = { blocking_s = 60 } }]"""


def addresses_in(value, address=()):
    steps = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for step, each in steps:
        yield (*address, step), each
        yield from addresses_in(each, (*address, step))


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        INLINE,
        *((SITES / name / "site.toml").read_text("utf-8") for name in ("control-building", "lpg-station")),
    ],
    ids=["comments", "inline", "control-building", "lpg-station"],
)
def test_any_edits_are_taken_and_can_be_undone(tmp_path, text):
    """A draft refuses a change whose text tomllib does not read back as what was meant."""
    (tmp_path / "site.toml").write_text(text, "utf-8")
    draft, dice, texts = Draft(tmp_path), random.Random(1), []
    for step in range(40):
        texts.append(draft.text)
        address, value = dice.choice(list(addresses_in(draft.tables)))
        if dice.random() < 0.2:
            changes.set_value(draft, address, None)
        elif isinstance(value, dict):
            changes.set_value(draft, (*address, f"ключ {step}"), step)
        elif entries_at(draft.tables, address):
            changes.add_entry(draft, address)
        else:
            changes.set_value(draft, address, f"'\"\\ {step}")
        assert draft.text != texts[-1]
    last = draft.text
    for before in reversed(texts):
        draft.undo()
        assert draft.text == before
    assert (draft.can_undo, draft.is_changed) == (False, False)
    for _ in texts:
        draft.redo()
    assert draft.text == last


def test_a_change_that_fails_leaves_nothing_behind(draft):
    def change_two_things():
        with draft.changing() as change:
            change.put(("name",), "half")
            change.put(("format", "inside"), 1)

    with pytest.raises(GeoriskError, match="Nothing was changed"):
        change_two_things()
    assert (draft.text, draft.tables, draft.can_undo) == (TEXT, tomllib.loads(TEXT), False)


def test_what_names_an_item_follows_its_new_name(tmp_path):
    (tmp_path / "site.toml").write_text(INLINE, "utf-8")
    draft = Draft(tmp_path)
    changes.set_value(draft, ("area", 0, "id"), "yard")
    assert draft.tables["worker"][0]["presence"] == {"yard": 0.1}
    # A name that is taken must not move the worker to another area.
    changes.set_value(draft, ("area", 0, "id"), "b")
    assert draft.tables["worker"][0]["presence"] == {"yard": 0.1}


def test_a_rooms_new_name_changes_nothing_else(tmp_path):
    text = (SITES / "control-building" / "site.toml").read_text("utf-8")
    text = text.replace(
        "others_blocking_s = { c", "# control-room = 1\nreaches = ['control-room']\nwalking_s = { c"
    )
    (tmp_path / "site.toml").write_text(text, "utf-8")
    changes.set_value(draft := Draft(tmp_path), ("building", 0, "room", 0, "id"), "hall")
    expected = text.replace("'control-room'", '"hall"').replace("control-room", "hall")
    assert draft.text == expected.replace("# hall", "# control-room")


def test_renaming_the_room_of_a_copy_leaves_the_worker_in_the_original(tmp_path):
    text = f'{INLINE}\n[[building]]\nid = "copy"\nroom = [{{ id = "hall" }}]'.replace(
        "presence.a", "presence.hall"
    )
    (tmp_path / "site.toml").write_text(text, "utf-8")
    changes.set_value(draft := Draft(tmp_path), ("building", 1, "room", 0, "id"), "store")
    assert draft.tables["worker"][0]["presence"] == {"hall": 0.1}


def test_comments_at_the_end_outlive_the_last_item(tmp_path):
    end = '\n# Next year:\n# [[bund]]\n# id = "B3"\n'
    (tmp_path / "site.toml").write_text(TEXT + end, "utf-8")
    changes.set_value(draft := Draft(tmp_path), ("bund", 1, "height_m"), 2)
    assert draft.text == f"{TEXT}height_m = 2\n{end}"
    changes.set_value(draft, ("bund", 1), None)
    assert draft.text == TEXT[: TEXT.index("\n# Park 2")] + end


def test_a_byte_order_mark_stays_and_one_stray_line_end_does_not_spread(tmp_path):
    (tmp_path / "site.toml").write_bytes(TEXT.replace("\n", "\r\n", 1).encode("utf-8-sig"))
    changes.set_value(draft := Draft(tmp_path), ("climate", "temperature_c"), 36)
    draft.save()
    assert draft.file.read_bytes() == TEXT.replace("35.0", "36").encode("utf-8-sig")


def test_a_windows_file_keeps_its_line_ends_and_its_words(tmp_path):
    file = tmp_path / "завод.toml"
    file.write_bytes("# Нефтебаза у реки\r\nformat = 1\r\n".encode("cp1251"))
    draft = Draft(file)
    changes.set_value(draft, ("name",), "Склад №1")
    draft.save()
    assert file.read_bytes() == '# Нефтебаза у реки\r\nformat = 1\r\nname = "Склад №1"\r\n'.encode()


def test_a_file_that_has_changed_is_not_overwritten(draft):
    changes.set_value(draft, ("name",), "mine")
    mine, times = draft.text, draft.file.stat()
    draft.file.write_text(theirs := TEXT.replace("35.0", "36.0"), "utf-8")
    os.utime(draft.file, ns=(times.st_atime_ns, times.st_mtime_ns))
    with pytest.raises(ChangedMeanwhileError):
        draft.save()
    assert draft.save_copy().read_text("utf-8") == mine
    assert draft.file.read_text("utf-8") == theirs
    draft.reload()
    assert (draft.text, draft.is_saved) == (theirs, True)
    draft.undo()
    assert draft.text == mine


def test_a_file_that_has_appeared_is_not_overwritten(tmp_path):
    draft = Draft(tmp_path)
    draft.file.write_text(TEXT, "utf-8")
    with pytest.raises(ChangedMeanwhileError):
        draft.save()


def test_a_save_that_fails_leaves_the_old_file(draft, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    changes.set_value(draft, ("name",), "mine")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(GeoriskError, match="cannot be written: No space"):
        draft.save()
    assert [each.read_text("utf-8") for each in draft.file.parent.iterdir()] == [TEXT]
    assert draft.is_changed


def test_a_link_stays_a_link_and_permissions_stay(draft, tmp_path):
    draft.file.chmod(0o640)
    (link := tmp_path / "link.toml").symlink_to(draft.file)
    linked = Draft(link)
    changes.set_value(linked, ("name",), "mine")
    linked.save()
    assert link.is_symlink()
    assert (draft.file.stat().st_mode & 0o777, draft.file.read_text("utf-8")) == (0o640, linked.text)


def test_a_file_that_is_no_toml_is_refused_with_its_line(tmp_path):
    (tmp_path / "site.toml").write_text("format = 1\ncalm = 0,1\n", "utf-8")
    with pytest.raises(GeoriskError, match='"calm = 0,1" is not valid TOML'):
        Draft(tmp_path)


def png(colour="white"):
    Image.new("RGB", (400, 300), colour).save(content := io.BytesIO(), "PNG")
    return content.getvalue()


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        ("../../up.png", "up.png"),
        ("C:\\scans\\План 2.PNG", "План 2.png"),
        (".hidden.png", "hidden.png"),
        ("..png", "plan.png"),
        ("nul.png", "plan.png"),
        ("a:b\x00<c>.png", "a_b_c.png"),
    ],
)
def test_an_upload_lands_in_the_sites_folder(tmp_path, sent, kept):
    draft = Draft(tmp_path / "a" / "site")
    plans.put_plan(draft, plans.Scan.of_upload(sent, png()), [(0, 0), (100, 0)], [(0, 0), (50, 0)])
    assert [each for each in tmp_path.rglob("*") if each.is_file()] == [tmp_path / "a" / "site" / kept]
    assert draft.tables["plan"]["path"] == kept


def test_an_upload_must_be_a_plan():
    with pytest.raises(GeoriskError, match="must be a PNG"):
        plans.Scan.of_upload("site.toml", png())
    with pytest.raises(GeoriskError, match=r"scan\.png: it is no PNG"):
        plans.Scan.of_upload("scan.png", b"<script>")


def test_an_upload_overwrites_nothing_and_follows_no_link(tmp_path):
    (folder := tmp_path / "site").mkdir()
    (folder / "plan.png").write_bytes(png("black"))
    (folder / "plan-2.png").symlink_to(tmp_path / "outside.png")
    draft = Draft(folder)
    for _ in range(2):
        plans.put_plan(draft, plans.Scan.of_upload("plan.png", png()), [(0, 0), (100, 0)], [(0, 0), (50, 0)])
        assert draft.tables["plan"]["path"] == "plan-3.png"
    assert (folder / "plan.png").read_bytes() == png("black")
    assert not (tmp_path / "outside.png").exists()


def test_only_a_new_site_takes_the_language_that_is_asked_for(tmp_path):
    assert Draft(tmp_path, "ru").say.code == "ru"
    Draft(tmp_path).save()
    assert Draft(tmp_path, "ru").say.code == "en"
