"""The system dependence graph and the walks over it."""
