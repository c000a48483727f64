import matplotlib
from hypothesis import settings

matplotlib.use("Agg")

# No deadline: the first example pays for the derivation.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60
)
settings.load_profile("seeded")
