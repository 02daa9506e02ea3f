"""Drivers that make other tools do a workload as a process of their own."""
