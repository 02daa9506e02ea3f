"""One module a workload, with a function `run(scratch)`."""
