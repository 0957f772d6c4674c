"""The paper's experiments, and the accuracy of its solver."""
