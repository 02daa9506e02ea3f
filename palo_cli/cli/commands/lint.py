import typer

from palo_cli.cli.inputs import Input
from palo_cli.cli.options import Files
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import inform
from palo_cli.model.wording import counted, printable, source_excerpt


def command(files: Files, reading: Input, writing: Output) -> None:
    """Check ontologies and data.

    Example: palo lint examples/lisa.tuples
    """
    from palo_cli.lint.linter import lint

    with reading.open(files) as dataset:
        findings = lint(dataset, reading.load_options())
    blocks = [
        [
            f"{each.level}[{each.check}]: {printable(each.message)}",
            *source_excerpt(each.position, each.help),
        ]
        for each in findings
    ]
    writing.write_text("".join("\n".join(block) + "\n\n" for block in blocks))
    inform(counted(len(findings), "finding"))
    if any(finding.level == "error" for finding in findings):
        raise typer.Exit(1)
