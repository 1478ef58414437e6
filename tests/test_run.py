"""What run.py installs, with the installers replaced by a record of their commands."""

import subprocess
from types import SimpleNamespace

import pytest

import run


@pytest.fixture
def installer(monkeypatch, tmp_path):
    record = SimpleNamespace(commands=[], refuses=lambda command: False, pip_settings=b"")

    def succeeds(*command, silently=False):
        record.commands.append(" ".join(command[2:]))
        return not record.refuses(record.commands[-1])

    monkeypatch.delenv("CALANUS_UNPINNED", raising=False)
    monkeypatch.setattr(run, "VENV", tmp_path)
    monkeypatch.setattr(run, "succeeds", succeeds)
    monkeypatch.setattr(run, "create_environment", lambda: None)
    monkeypatch.setattr(run, "call", lambda *_, **__: 0)
    monkeypatch.setattr(run.os, "environ", dict(run.os.environ))
    monkeypatch.setattr(
        subprocess, "run", lambda *_, **__: SimpleNamespace(stdout=record.pip_settings)
    )
    return record


@pytest.mark.parametrize(
    ("command", "extra"),
    [("book", "book"), ("lab", "lab"), ("assignments", "course"), ("grade", "course")],
)
def test_a_command_installs_only_what_it_needs_and_only_once(installer, command, extra):
    run.main(command)
    assert installer.commands[-1].endswith(f".[{extra}]")
    assert "--constraint" in installer.commands[-1]
    installer.commands.clear()
    run.main(command)
    assert installer.commands == []


def test_pip_installs_the_pins_when_uv_cannot(installer, capsys):
    installer.refuses = lambda command: command.startswith("uv")
    run.main()
    assert installer.commands[-1].startswith("pip") and "--constraint" in installer.commands[-1]
    assert "ranges" not in capsys.readouterr().err


def test_a_users_own_index_is_not_bypassed(installer):
    installer.pip_settings = b"global.index-url='file:///mirror'"
    run.main()
    assert [command.split()[0] for command in installer.commands] == ["pip"]


def test_a_pin_without_a_wheel_falls_back_to_the_ranges_and_says_so(installer, capsys):
    installer.refuses = lambda command: "--constraint" in command
    assert run.main() == 0
    assert "--prefer-binary" in installer.commands[-1]
    assert "ranges in pyproject.toml" in capsys.readouterr().err


def test_a_failed_installation_is_tried_again(installer):
    installer.refuses = lambda command: True
    for _ in range(2):
        with pytest.raises(SystemExit, match="installation failed"):
            run.main()
