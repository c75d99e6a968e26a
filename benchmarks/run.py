"""Run the benchmarks, all or those named, and print a Markdown table for each."""

import sys
from importlib import import_module

BENCHMARKS = (
    "intervals",
    "shapes",
    "graphs",
    "covering",
    "methods",
    "roads",
    "siting",
    "declaring",
    "labelling",
    "proving",
    "limits",
    "certifying",
    "hunting",
    "refuting",
    "judging",
    "catching",
    "competing",
    "loading",
    "startup",
)


def main(names: list[str]) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"there is no benchmark {min(unknown)}: choose from {', '.join(BENCHMARKS)}")
    for name in names or BENCHMARKS:
        module = import_module(name)
        print(f"\n## {name.capitalize()}\n\n{module.__doc__}\n")
        print("| work | target | measured | met |\n|---|---|---|---|")
        for work, target, measured, met in module.rows():
            print(f"| {work} | {target} | {measured} | {'yes' if met else '**no**'} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
