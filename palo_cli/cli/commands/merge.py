from palo_cli.cli.inputs import Input
from palo_cli.cli.options import OptionalFiles
from palo_cli.cli.outputs import Output
from palo_cli.cli.terminal import inform


def command(reading: Input, writing: Output, files: OptionalFiles = None) -> None:
    """Make one ontology of the files and their imports; with no file, of the bundled eight.

    Example: palo merge -o palo.ttl
    """
    from palo_cli.reasoning.merging import merge, summary

    with reading.open(files or (), pal=reading.pal or not files) as dataset:
        writing.write_tuples(dataset.space, merge(dataset))
        for line in summary(dataset):
            inform(line)
