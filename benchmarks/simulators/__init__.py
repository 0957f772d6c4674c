"""The cases of all benchmarks: scenes, and the noise of each instrument over them."""
