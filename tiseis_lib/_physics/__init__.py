"""The physics, on numpy alone. Read it in this order: medium, phase, group, rays."""
