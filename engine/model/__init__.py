"""The shop model, exact time, and the parts that instance files are made of."""
