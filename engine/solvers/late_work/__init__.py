"""Two machines, and the least weighted late work (Błażewicz, Pesch, Sterna and Werner)."""
