"""For chapters 11 and 12: five draws, and values and proved bounds on a grid."""
