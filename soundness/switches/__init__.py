"""Compiles a program once with many mutations, each behind a switch that is set at run time.

    program = SwitchedProgram(subject, runner, find_sites(subject), subject.criteria)
    call = program.calls(criterion, ("5",))[2]       # the third call of the criterion's function
    call.values, call.sites                          # what it printed, and the sites that it ran
    program.run(criterion, call, call.sites[:1])     # the same call, with one mutation on

A switch can be on for the whole run, or during one call only. A call includes its callees, but not
a nested call of the same function, what that calls, or another thread.
"""

from soundness.switches.program import Call, Outcome, SwitchedProgram
from soundness.switches.sites import Site, find_sites, sites_within

__all__ = ["Call", "Outcome", "Site", "SwitchedProgram", "find_sites", "sites_within"]
