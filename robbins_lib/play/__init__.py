"""For chapters 1, 7 and 10: answers for any history, rules, and scoring by play."""
