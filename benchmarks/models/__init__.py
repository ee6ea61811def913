"""Eight classic models: their data, and each written for cnfkit and for CPMpy."""
