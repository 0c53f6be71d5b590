"""The design and the figures of Huo and Zhao, "Minimizing Total Completion Time in Flowshop with
Availability Constraint on the First Machine". The keys are the longest times.
"""

MAX_TIMES = (10, 50, 100)
WINDOWS = {"quarter": (1, 2, 3, 4), "length_percent": (1, 20, 40, 60, 80, 100)}

# LB5 over each other bound: least, largest, mean and standard deviation.
TABLE_1 = {
    10: {
        "LB1": (1.018, 1.174, 1.080, 0.042),
        "LB2": (1.089, 3.410, 1.601, 0.485),
        "LB4": (1.018, 1.119, 1.069, 0.027),
    },
    50: {
        "LB1": (1.005, 1.301, 1.102, 0.084),
        "LB2": (1.072, 3.454, 1.692, 0.552),
        "LB4": (1.005, 1.151, 1.067, 0.038),
    },
    100: {
        "LB1": (1.005, 1.253, 1.089, 0.069),
        "LB2": (1.054, 3.351, 1.598, 0.486),
        "LB4": (1.005, 1.160, 1.064, 0.043),
    },
}

# LB5's gap: least, largest, mean and standard deviation.
TABLE_2 = {
    10: (0.001, 0.013, 0.001, 0.003),
    50: (0.002, 0.046, 0.014, 0.009),
    100: (0.002, 0.028, 0.012, 0.007),
}

# Nodes with the rules over nodes without: least, largest and mean.
TABLE_3 = {10: (0.002, 0.149, 0.027), 50: (0.011, 0.714, 0.117), 100: (0.004, 0.244, 0.069)}

SOLVED_OF_125 = {10: 88, 50: 28, 100: 19}
