"""Crowdsmith's benchmark. `docs/figures.md` states the method."""
