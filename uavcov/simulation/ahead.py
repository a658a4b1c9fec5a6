"""Compile the simulators ahead of their first use."""


def compile_engines() -> None:
    """Get both simulators ready now, so that any wait does not come in the middle of work."""
    from . import company_run, fleet_run  # numba loads here, not on import

    company_run.load_engine()
    fleet_run.load_engine()
