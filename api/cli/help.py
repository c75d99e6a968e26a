"""How commands describe themselves, and say what an option needs."""

from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from pardom.core.errors import InputError

# An option is in the first group that lists it. The others come first, as the command's own.
_GROUPS = {
    "Variants": "weight fixed total distance directed radius sites",
    "Reading the input": "format shape size line columns group name places sites-in "
    "geographic dates as-is drop-loops",
    "Running": "time-limit timeout stop-after keep-going seed jobs scheduler",
    "Output": "json pace certificate plot out junit corpus output to",
    "Help": "help",
}
# Where an option means something else.
_ELSEWHERE = {
    ("check", "format"): "Output",
    ("generate", "format"): "Output",
    ("judge", "format"): "Options",
}
_NEEDS = {"S": "a number of seconds, such as 300", "N": "a whole number"}
_NEEDS |= dict.fromkeys(["K", "R", "T", "D", "STEPS"], "a whole number")


class Command(TyperCommand):
    def _title_for(self, parameter: Any) -> str:
        if parameter.param_type_name == "argument":
            return "Arguments"
        flag = max(parameter.opts, key=len).lstrip("-")
        titles = (title for title, flags in _GROUPS.items() if flag in flags.split())
        return _ELSEWHERE.get((str(self.name), flag)) or next(titles, "Options")

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[Any]] = {title: [] for title in ("Arguments", "Options", *_GROUPS)}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                sections[self._title_for(parameter)].append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)

    def _refuse_repeats(self, ctx: Any, args: list[str]) -> None:
        """The last value would win, and the command would answer another question."""
        given: list[Any] = self.make_parser(ctx).parse_args(list(args))[2]
        for option in given:
            takes_one = not (option.multiple or getattr(option, "is_flag", False))
            asks = self._title_for(option) not in ("Running", "Output")
            if takes_one and asks and given.count(option) > 1:
                raise InputError(f"{option.opts[0]} is given twice, and takes one value")

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        self._refuse_repeats(ctx, args)
        try:
            return super().parse_args(ctx, args)
        except typer.BadParameter as error:
            option: Any = error.param
            if type(error) is not typer.BadParameter or option.metavar not in _NEEDS:
                raise
            raise InputError(f"{option.opts[0]} needs {_NEEDS[option.metavar]}") from None


class Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Each with the whole of its first paragraph."""
        rows = [
            (name, " ".join((command.help or "").partition("\n\n")[0].split()))
            for name, command in self.commands.items()
        ]
        with formatter.section("Commands"):
            formatter.write_dl(rows)
