"""The paper's list scheduling (section 4), in n log n steps where the paper takes n² log n."""
