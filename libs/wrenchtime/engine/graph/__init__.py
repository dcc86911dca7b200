"""The search that can plan any site: tasks linked on each resource, retimed only where a change reaches."""
