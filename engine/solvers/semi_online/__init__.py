"""Jobs arrive one at a time, and the optimal makespan is known in advance (Yang and Lu)."""
