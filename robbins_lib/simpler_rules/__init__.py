"""For chapters 8 and 9: the best play by ranks alone, and with no memory."""
